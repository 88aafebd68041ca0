"""Regression."""


rule fit:
    """One fit, with its figures and report."""
    input:
        needs,
    output:
        parameters="results/{study}/fits/{name}/parameters.json",
        points="results/{study}/fits/{name}/points.csv",
        deviations="results/{study}/fits/{name}/deviations.csv",
        page=report("results/{study}/fits/{name}/report.html", category="{study}", subcategory="fits", labels={"fit": "{name}"}),
    params:
        settings=settings,
    log:
        "results/{study}/logs/{name}.log",
    resources:
        mem_mb=1500,
        runtime=30,
    run:
        run_step(wildcards, log)


rule series:
    """Parameters of a homologous series as lines in the molar mass."""
    input:
        needs,
    output:
        parameters="results/{study}/series/{name}/parameters.json",
        lines="results/{study}/series/{name}/lines.csv",
    params:
        settings=settings,
    log:
        "results/{study}/logs/{name}.log",
    resources:
        mem_mb=1000,
        runtime=5,
    run:
        run_step(wildcards, log)
