# snakemake --workflow-profile profiles/slurm
# The project's folder, its Python environment and the kernel cache must be visible from the nodes.
executor: slurm
jobs: 100
latency-wait: 30
rerun-incomplete: true
keep-going: true
show-failed-logs: true
# Every rule states its own memory and run time. Add your cluster's names here if it needs them:
# default-resources:
#   slurm_account: ...
#   slurm_partition: ...
# Where Slurm keeps no accounts (`sacct` says so), Snakemake waits for ever without this line:
# slurm-status-command: squeue
