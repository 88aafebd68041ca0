"""Results as files: tables, figures and self-contained HTML."""
