"""Equations of state as CasADi expressions. `registry.FAMILIES` lists those that a model file can name."""
