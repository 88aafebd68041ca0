"""What is known of pure compounds: names, constants, correlations and reference equations."""
