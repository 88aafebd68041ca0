"""Checks of the data and of a result. They flag and warn, and never change either."""
