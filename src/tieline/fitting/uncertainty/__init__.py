"""What the data leave open: standard errors, intervals and bands."""
