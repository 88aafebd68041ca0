"""Equations for one pure fluid."""
