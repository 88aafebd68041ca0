"""Regression of a model's parameters to measurements, and what the result can be trusted for."""
