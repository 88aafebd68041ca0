"""Tables generated from reference equations and correlations, in place of a file."""
