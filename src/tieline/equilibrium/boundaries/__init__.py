"""Bubble, dew and saturation points."""
