"""Fit equations of state to measured data."""
