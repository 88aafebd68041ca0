"""Solvers over batches of points. They know no model, need no guess, and give each point a status.

Arrays have the points along their last axis, and units are SI.
"""
