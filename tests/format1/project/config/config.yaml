# The studies to build, by their file names in config/studies. Empty means all of them.
studies: []

# A folder of measurements that cannot be redistributed. If null, TIELINE_LITERATURE names it.
literature: null

# Whether to download the studies' DOIs from NIST where that folder is missing.
fetch: false
