"""Cubic equations, each composed of a form, an alpha function and a mixing rule."""
