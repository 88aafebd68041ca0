"""A model's phase diagrams, each with its table, its figure and its summary."""
