"""Campaigns: a list of models fitted to each of many binaries, and one summary."""
