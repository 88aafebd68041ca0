cores: all
# A run that was killed leaves its lock and its unfinished jobs behind. Every file is written atomically,
# so the next run can simply carry on.
nolock: true
rerun-incomplete: true
show-failed-logs: true
# A job only hands its step to a worker, and needs no Snakemake of its own. Nor does it need an optimal schedule.
force-use-threads: true
scheduler: greedy
