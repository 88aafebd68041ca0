"""Rebuilds every study in config/studies. docs/workflow.md lists the targets."""


include: "workflow/rules/common.smk"
include: "workflow/rules/ingest.smk"
include: "workflow/rules/fit.smk"
include: "workflow/rules/validate.smk"
include: "workflow/rules/report.smk"
include: "workflow/rules/campaign.smk"


onstart:
    tieline_workflow.sweep()
    if CONFIG.progress:
        global PROGRESS
        steps = sum(not job.is_norun for job in workflow.dag.needrun_jobs())
        PROGRESS = tqdm(total=steps, unit="step", mininterval=0.5 if sys.stderr.isatty() else 20, smoothing=0)


onsuccess:
    PROGRESS.close()


onerror:
    PROGRESS.close()


rule all:
    default_target: True
    localrule: True
    input:
        "results/index.html",
        "results/claims.csv",
        # Snakemake would not replace a deleted file that only finished steps need.
        [path for study in PLANS for path in files_of(study)],
        expand("results/{study}/{file}", study=PLANS, file=["report.html", "claims.csv", "claims.json"]),
