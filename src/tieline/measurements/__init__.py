"""The kinds of measurement: a file for each, and a line in `registry`."""
