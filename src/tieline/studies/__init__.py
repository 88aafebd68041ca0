"""Studies, which are data: their schema, their steps, and single fits from the command line or Python."""
