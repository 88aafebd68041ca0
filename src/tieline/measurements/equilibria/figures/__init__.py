"""Figures of measured phase equilibria, with a model upon them."""
