"""Data into canonical tables."""

from tieline.reading.thermoml.fetch import cache_path

DOIS = {str(cache_path(doi)): doi for plan in PLANS.values() for name in plan.study.data for _, doi in plan.dois(name)}

if CONFIG.fetch and DOIS:

    rule fetch:
        """Download one ThermoML file from NIST. This rule exists only when asked for."""
        localrule: True
        output:
            str(cache_path("10.1000/any").parent / "{file}"),
        params:
            doi=lambda wildcards, output: DOIS[output[0]],
        log:
            "results/logs/fetch/{file}.log",
        resources:
            mem_mb=500,
            runtime=5,
        shell:
            "{PYTHON} -m tieline fetch -- {params.doi:q} > {log:q} 2>&1"


rule ingest:
    input:
        needs,
    output:
        rows="data/processed/{study}/{name}.csv",
        about="data/processed/{study}/{name}.json",
    params:
        settings=settings,
    log:
        "results/{study}/logs/{name}.log",
    resources:
        mem_mb=1000,
        runtime=5,
    run:
        run_step(wildcards, log)
