"""The figures of a fit, and the one place where figures are drawn."""
