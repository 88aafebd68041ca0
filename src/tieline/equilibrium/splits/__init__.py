"""Tie lines, three-phase points and azeotropes, with their slopes, from the phases' fugacities alone."""
