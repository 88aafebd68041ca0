"""Studies, which are data: their schema and their steps."""
