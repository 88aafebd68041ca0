"""Integrals inside expressions."""

from collections.abc import Callable

import numpy as np

from tieline.kernels import Expr


def mean(f: Callable[[float], Expr], points: int = 24) -> Expr:
    """The integral of f from 0 to 1, by Gauss and Legendre's rule."""
    nodes, weights = np.polynomial.legendre.leggauss(points)
    return sum(float(w / 2) * f(float((t + 1) / 2)) for t, w in zip(nodes, weights, strict=True))
