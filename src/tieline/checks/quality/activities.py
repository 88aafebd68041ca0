"""The tests of measured activity coefficients. `ln_gamma` has a row for each component."""

from collections.abc import Callable

import numpy as np
from numpy.polynomial import Polynomial

from tieline.checks.quality.outcome import Outcome
from tieline.kernels import Array

AREA, POINT, DILUTION = "area", "point (Kojima)", "infinite dilution"
_NET_AREA = 0.03  # below this, the ratio of two areas is a ratio of errors
_NEARLY_IDEAL = 0.1  # in ln gamma at infinite dilution
# The slopes that a Pade denominator may have. A pole nearer to a pure end would follow the scatter there.
_POLES = np.linspace(-0.8, 0.8, 81)
_NO_POLE, _SIGNIFICANT = len(_POLES) // 2, 10.0  # the latter is a value of F, at about 1 %


def _pade(x1: Array, values: Array, weights: Array | float = 1.0) -> Callable[[Array], Array]:
    """A cubic over a straight line in x1 - x2, by least squares. The line is level unless it is needed."""
    z = 2 * x1 - 1
    terms = np.vander(z, 4, increasing=True) * (weights / (1 + _POLES[:, None] * z))[..., None]
    wanted = (weights * values)[:, None]
    numerators = np.linalg.pinv(terms) @ wanted
    squares = ((terms @ numerators - wanted) ** 2).sum(axis=(1, 2))
    best = int(squares.argmin())
    if (squares[_NO_POLE] - squares[best]) * (len(z) - 5) <= _SIGNIFICANT * squares[best]:
        best = _NO_POLE
    numerator = Polynomial(numerators[best, :, 0])
    return lambda x: numerator(2 * x - 1) / (1 + _POLES[best] * (2 * x - 1))


def _reduced_excess(x1: Array, ln_gamma: Array) -> Callable[[Array], Array]:
    """gE / (x1 x2 RT). It is fitted as gE / RT, since the division magnifies the scatter at the ends."""
    return _pade(x1, ln_gamma[0] / (1 - x1) + ln_gamma[1] / x1, x1 * (1 - x1))


def area_test(x1: Array, ln_gamma: Array, T: Array | None = None) -> Outcome:
    """Redlich and Kister's for an isotherm. With the temperatures of an isobar, Herington's."""
    curve = Polynomial.fit(x1, ln_gamma[0] - ln_gamma[1], 3)((np.arange(1000) + 0.5) / 1000)
    net, test = abs(curve.mean()), AREA if T is None else f"{AREA} (Herington)"
    D = 100 * net / max(abs(curve).mean(), 1e-300)
    if T is None:
        outcome = Outcome(test, {"D": D}, 5)
    else:
        J = 150 * np.ptp(T) / T.min()
        outcome = Outcome(test, {"|D − J|": abs(D - J)}, 10, f"D = {D:.1f} and J = {J:.1f}")
        if outcome.limit <= J - D and net >= _NET_AREA:
            outcome = outcome._replace(remark=f"{outcome.remark}; the one-sided form, D − J < 10, is met")
    if outcome.verdict == "failed" and net < _NET_AREA:
        ((name, value),) = outcome.values.items()
        return Outcome(
            test, {"net area": net}, _NET_AREA, f"so small an area passes, though {name} = {value:.1f}"
        )
    return outcome


def point_test(x1: Array, ln_gamma: Array) -> Outcome:
    """On an isotherm, the slope of gE/RT is ln(gamma1/gamma2)."""
    reduced, step = _reduced_excess(x1, ln_gamma), 1e-6
    above, below = (x * (1 - x) * reduced(x) for x in (x1 + step, x1 - step))
    misses = (above - below) / (2 * step) - (ln_gamma[0] - ln_gamma[1])
    return Outcome(POINT, {"δ": 100 * abs(misses).mean()}, 5)


def dilution_test(x1: Array, ln_gamma: Array) -> Outcome:
    """gE/(x1 x2 RT) and ln(gamma1/gamma2) have to lead to the same limiting activity coefficients."""
    ends = np.array([0.0, 1.0])
    from_excess = _reduced_excess(x1, ln_gamma)(ends)
    from_ratio = _pade(x1, ln_gamma[0] - ln_gamma[1])(ends) * [1, -1]
    first, second = 100 * abs(from_excess / from_ratio - 1)
    outcome = Outcome(DILUTION, {"I₁": first, "I₂": second}, 30)
    if outcome.verdict == "failed" and abs(from_ratio).min() < _NEARLY_IDEAL:
        return outcome._replace(remark="the mixture is nearly ideal, so this is a ratio of small numbers")
    return outcome
