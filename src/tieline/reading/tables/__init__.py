"""Tables in text files and workbooks, from their cells to canonical columns."""
