"""Many systems, each fitted with a list of models. Only on request: `snakemake campaigns`."""

from functools import cache
from pathlib import Path

from tieline.campaigns.plan import CampaignPlan, is_graded

with plainly():
    CAMPAIGNS = tieline_workflow.names_in(tieline_workflow.CAMPAIGNS)
    GRADED = [name for name in CAMPAIGNS if is_graded(tieline_workflow.CAMPAIGNS / f"{name}.yaml")]
UNGRADED = [name for name in CAMPAIGNS if name not in GRADED]

SUMMARY = ["report.html", "fits.csv", "points.csv", "classes.csv", "classes.md", "classes.tex"]
MARKS = ["marks.csv", "properties.csv", "groups.csv", "held_out.csv", "common.csv", "marks.png", "marks.pdf"]
CAMPAIGN_JOB = f"{PYTHON} -m tieline.campaigns {shlex.join(LITERATURE)}"
CAMPAIGN_FILES = "-- config/campaigns/{wildcards.campaign:q}.yaml results/campaigns/{wildcards.campaign:q} 2> {log:q}"


wildcard_constraints:
    campaign="|".join(map(re.escape, CAMPAIGNS)) or "none",
    model=r"[A-Za-z]\w*",
    job=r"\d+",


@cache
@plainly()
def campaign(name):
    """Checked only when it is asked for, so that a campaign without its data does not stop the studies."""
    from tieline.api.shorthand import model_words

    plan = CampaignPlan(tieline_workflow.CAMPAIGNS / f"{name}.yaml", Path("results/campaigns", name), CONFIG.literature)
    for key in ("systems", "data"):
        if not plan.file(key).is_file():
            raise plan.error(f"there is no file {plan.file(key)}.", key)
    for model, candidate in plan.campaign.models.items():
        try:
            model_words(candidate.model)
        except InputError as error:
            raise plan.error(error.cause, "models", model, hint=error.hint) from None
    return plan


rule campaign_fit:
    """One model on a share of the systems, so that start-up is paid once for many fits."""
    input:
        systems=lambda wildcards: str(campaign(wildcards.campaign).file("systems")),
        data=lambda wildcards: str(campaign(wildcards.campaign).file("data")),
        given=lambda wildcards: list(map(str, campaign(wildcards.campaign).values_files(wildcards.model))),
    output:
        fits="results/campaigns/{campaign}/{model}/{job}.fits.csv",
        points="results/campaigns/{campaign}/{model}/{job}.points.csv",
    params:
        settings=lambda wildcards: campaign(wildcards.campaign).fingerprint(wildcards.model),
    log:
        "results/campaigns/{campaign}/logs/{model}.{job}.log",
    resources:
        mem_mb=1500,
        runtime=60,
    shell:
        "{CAMPAIGN_JOB} --model {wildcards.model} --job {wildcards.job} " + CAMPAIGN_FILES


rule campaign_summary:
    input:
        lambda wildcards: [str(path) for table in ("fits", "points") for path in campaign(wildcards.campaign).parts(table)],
    output:
        expand("results/campaigns/{{campaign}}/{file}", file=SUMMARY),
    wildcard_constraints:
        campaign="|".join(map(re.escape, UNGRADED)) or "none",
    params:
        settings=lambda wildcards: campaign(wildcards.campaign).fingerprint(),
    log:
        "results/campaigns/{campaign}/logs/summary.log",
    resources:
        mem_mb=2000,
        runtime=10,
    shell:
        "{CAMPAIGN_JOB} " + CAMPAIGN_FILES


use rule campaign_summary as campaign_marks with:
    output:
        expand("results/campaigns/{{campaign}}/{file}", file=SUMMARY + MARKS),
    wildcard_constraints:
        campaign="|".join(map(re.escape, GRADED)) or "none",


rule campaigns:
    localrule: True
    input:
        expand("results/campaigns/{campaign}/{file}", campaign=CAMPAIGNS, file=SUMMARY),
