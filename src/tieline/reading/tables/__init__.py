"""Text and JSON to columns under headings."""
