"""Kinds of measurement in which phases coexist."""
