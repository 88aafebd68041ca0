"""Models against data that they were not fitted to, and results against what was published."""


rule predict:
    """Models at the points of a table or a grid."""
    input:
        needs,
    output:
        points="results/{study}/predictions/{name}/points.csv",
        deviations="results/{study}/predictions/{name}/deviations.csv",
    params:
        settings=settings,
    log:
        "results/{study}/logs/{name}.log",
    resources:
        mem_mb=1000,
        runtime=10,
    run:
        run_step(wildcards, log)


rule diagram:
    """Critical lines, types, isotherms and isobars."""
    input:
        needs,
    output:
        curves="results/{study}/diagrams/{name}/curves.csv",
        summary="results/{study}/diagrams/{name}/summary.csv",
    params:
        settings=settings,
    log:
        "results/{study}/logs/{name}.log",
    resources:
        mem_mb=1000,
        runtime=10,
    run:
        run_step(wildcards, log)


rule compare:
    """Fits ranked by their error on held-out data."""
    input:
        needs,
    output:
        ranking="results/{study}/comparisons/{name}/ranking.csv",
        page="results/{study}/comparisons/{name}/report.html",
    params:
        settings=settings,
    log:
        "results/{study}/logs/{name}.log",
    resources:
        mem_mb=1500,
        runtime=30,
    run:
        run_step(wildcards, log)


def claimed_files(wildcards):
    plan = PLANS[wildcards.study]
    steps = {name for names in plan.claim_needs for name in names} - set(plan.missing)
    return [str(path) for name in sorted(steps) for path in plan.outputs(name)]


rule claims:
    """A study's published numbers beside the computed ones."""
    input:
        claimed_files,
    output:
        table=report("results/{study}/claims.csv", category="{study}", subcategory="claims", labels={"table": "claims"}),
        record="results/{study}/claims.json",
    params:
        settings=whole_study,
    log:
        "results/{study}/logs/_claims.log",
    resources:
        mem_mb=500,
        runtime=5,
    run:
        work(log, "--action", "claims", "--", wildcards.study)


rule check:
    """Fails if a claim's verdict or value is not the one that its study pins."""
    localrule: True
    input:
        expand("results/{study}/claims.json", study=PLANS),
    params:
        studies=list(PLANS),
    resources:
        mem_mb=500,
        runtime=5,
    run:
        work(log, "--action", "check", "--", *params.studies)
