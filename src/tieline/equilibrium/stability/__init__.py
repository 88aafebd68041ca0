"""Whether a state would rather split."""
