"""Columns under headings to the canonical table."""
