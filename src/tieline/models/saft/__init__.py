"""Equations built on Wertheim's theory of association."""
