"""The figures of a fit, as plain data. `plots` draws them."""
