"""Kinds of measurement that are a property of one phase, or of mixing."""
