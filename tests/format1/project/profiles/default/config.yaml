cores: all
# A run that was killed leaves its lock and its unfinished jobs behind. Every file is written atomically,
# so the next run can simply carry on.
nolock: true
rerun-incomplete: true
show-failed-logs: true
