"""Rebuilds every study in config/studies. docs/workflow.md lists the targets."""


configfile: "config/config.yaml"


include: "workflow/rules/common.smk"
include: "workflow/rules/ingest.smk"
include: "workflow/rules/fit.smk"
include: "workflow/rules/validate.smk"
include: "workflow/rules/report.smk"
include: "workflow/rules/campaign.smk"


rule all:
    default_target: True
    localrule: True
    input:
        "results/index.html",
        "results/claims.csv",
