"""Tables, figures and pages."""


rule table:
    """One table, as CSV, Markdown and LaTeX."""
    input:
        needs,
    output:
        csv=report("results/{study}/tables/{name}.csv", category="{study}", subcategory="tables", labels={"table": "{name}"}),
        markdown="results/{study}/tables/{name}.md",
        latex="results/{study}/tables/{name}.tex",
    params:
        settings=settings,
    log:
        "results/{study}/logs/{name}.log",
    resources:
        mem_mb=500,
        runtime=5,
    run:
        run_step(wildcards, log)


rule figure:
    """One figure, as PNG and PDF."""
    input:
        needs,
    output:
        png=report("results/{study}/figures/{name}.png", category="{study}", subcategory="figures", labels={"figure": "{name}"}),
        pdf="results/{study}/figures/{name}.pdf",
    params:
        settings=settings,
    log:
        "results/{study}/logs/{name}.log",
    resources:
        mem_mb=1000,
        runtime=5,
    run:
        run_step(wildcards, log)


rule study_report:
    input:
        lambda wildcards: files_of(wildcards.study),
        claims="results/{study}/claims.json",
    output:
        page="results/{study}/report.html",
    params:
        settings=whole_study,
    log:
        "results/{study}/logs/_report.log",
    resources:
        mem_mb=1000,
        runtime=5,
    run:
        work(log, "--action", "report", "--", wildcards.study)


rule index:
    """The page that leads to every study, and the ledger of all their claims."""
    input:
        pages=expand("results/{study}/report.html", study=PLANS),
        claims=expand("results/{study}/claims.json", study=PLANS),
    output:
        page="results/index.html",
        ledger="results/claims.csv",
    params:
        studies=list(PLANS),
    log:
        "results/logs/index.log",
    resources:
        mem_mb=500,
        runtime=5,
    run:
        work(log, "--action", "index", "--", *params.studies)
