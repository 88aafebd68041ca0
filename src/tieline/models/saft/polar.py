"""PC-SAFT's terms for dipoles and quadrupoles.

Dipoles: Gross and Vrabec, AIChE J. 52 (2006) 1194. Quadrupoles: Gross, AIChE J. 51 (2005) 2556. Between the
two: Vrabec and Gross, J. Phys. Chem. B 112 (2008) 51, in the form that feos calls DQ35.
"""

from collections.abc import Mapping, Sequence
from itertools import product
from math import pi, prod
from typing import NamedTuple

import casadi as ca

from tieline.kernels import Expr
from tieline.models.base import K_B, Fractions, Parameter, Symbols, dot, polynomial
from tieline.models.saft.association import arithmetic, geometric
from tieline.models.saft.spheres import Spheres

DIPOLE = Parameter("mu_D", "D", "dipole moment", start=2.0, span=(0.5, 4.5), positive=True)
QUADRUPOLE = Parameter("Q_DA", "D Å", "quadrupole moment", start=4.0, span=(1.0, 8.0), positive=True)

Table = Sequence[Sequence[float]]  # a row for each power of the packing fraction
Strengths = Mapping[int, Expr]  # for each polar component


class _Constants(NamedTuple):
    a: Table  # of pairs
    b: Table  # of pairs, times eps / kT
    c: Table  # of triplets


# fmt: off
_DIPOLES = _Constants(
    a=((0.30435038064, 0.95346405973, -1.16100802773), (-0.13585877707, -1.83963831920, 4.52586067320),
       (1.44933285154, 2.01311801180, 0.97512223853), (0.35569769252, -7.37249576667, -12.2810377713),
       (-2.06533084541, 8.23741345333, 5.93975747420)),
    b=((0.21879385627, -0.58731641193, 3.48695755800), (-1.18964307357, 1.24891317047, -14.9159739347),
       (1.16268885692, -0.50852797392, 15.3720218600)),
    c=((-0.06467735252, -0.95208758351, -0.62609792333), (0.19758818347, 2.99242575222, 1.29246858189),
       (-0.80875619458, -2.38026356489, 1.65427830900), (0.69028490492, -0.27012609786, -3.43967436378)),
)
_QUADRUPOLES = _Constants(
    a=((1.237830788, 1.285410878, 1.794295401), (2.435503144, -11.46561451, 0.769510293),
       (1.633090469, 22.08689285, 7.264792255), (-1.611815241, 7.46913832, 94.48669892),
       (6.977118504, -17.19777208, -77.1484579)),
    b=((0.454271755, -0.813734006, 6.868267516), (-4.501626435, 10.06402986, -5.173223765),
       (3.585886783, -10.87663092, -17.2402066)),
    c=((-0.500043713, 2.000209381, 3.135827145), (6.531869153, -6.78386584, 7.247588801),
       (-16.01477983, 20.38324603, 3.075947834), (14.42597018, -10.89598394, 0.0)),
)
_CROSS = _Constants(
    a=((0.697094963, -0.673459279, 0.670340770), (-0.633554144, -1.425899106, -4.338471826),
       (2.945509028, 4.19441392, 7.234168360), (-1.467027314, 1.0266216, 0.0)),
    b=((-0.484038322, 0.67651011, -1.167560146), (1.970405465, -3.013867512, 2.13488432),
       (-2.118572671, 0.46742656, 0.0)),
    c=((0.795009692, -2.099579397, 0.0), (3.386863396, -5.941376392, 0.0), (0.475106328, -0.178820384, 0.0)),
)
# fmt: on
_CROSS_RATIO = 1.1937350  # of the triplets with two quadrupoles to those with two dipoles
_SQUARED_DEBYE = 1e-19 / K_B  # in K Å^3
_FLOOR = 1e-11  # added to the fractions: a Padé approximant is 0/0 with no polar molecule


class _Sums(NamedTuple):
    spheres: Spheres
    T: Expr
    p: Symbols

    def _integral(self, table: Table, *members: int) -> Expr:
        m = prod(ca.fmin(self.p["m", i], 2) for i in members) ** (1 / len(members))
        weights = (1, (m - 1) / m, (m - 1) / m * (m - 2) / m)
        return polynomial([dot(row, weights) for row in table], self.spheres.eta)

    def _sigma(self, i: int, j: int) -> Expr:
        return arithmetic(self.p, "sigma_A", i, j)

    def pairs(self, constants: _Constants, power: int, one: Strengths, other: Strengths) -> Expr:
        total = 0
        for i, j in product(one, other):
            energy = geometric(self.p, "eps_K", i, j) / self.T
            integral = self._integral(constants.a, i, j) + energy * self._integral(constants.b, i, j)
            total += one[i] * other[j] * integral / self._sigma(i, j) ** power
        return pi * self.spheres.n * total

    def triplets(self, constants: _Constants, power: int, *strengths: Strengths) -> Expr:
        total = 0
        for i, j, k in product(*strengths):
            sides = self._sigma(i, j) * self._sigma(i, k) * self._sigma(j, k)
            weight = strengths[0][i] * strengths[1][j] * strengths[2][k]
            total += weight * self._integral(constants.c, *sorted((i, j, k))) / sides**power
        return (pi * self.spheres.n) ** 2 * total


def _pade(second: Expr, third: Expr) -> Expr:
    return second / (1 - third / second)


def polar(
    spheres: Spheres, T: Expr, x: Fractions, p: Symbols, dipoles: Sequence[int], quadrupoles: Sequence[int]
) -> Expr:
    """`dipoles` and `quadrupoles` number the components that have one."""
    D, Q = (
        {i: (x[i] + _FLOOR) * _SQUARED_DEBYE * p[moment.key, i] ** 2 / (p["m", i] * T) for i in owners}
        for moment, owners in ((DIPOLE, dipoles), (QUADRUPOLE, quadrupoles))
    )
    sums, total = _Sums(spheres, T, p), 0
    if D:
        total += _pade(-sums.pairs(_DIPOLES, 3, D, D), -4 / 3 * sums.triplets(_DIPOLES, 1, D, D, D))
    if Q:
        total += 9 / 16 * _pade(-sums.pairs(_QUADRUPOLES, 7, Q, Q), sums.triplets(_QUADRUPOLES, 3, Q, Q, Q))
    if D and Q:
        d, q = {i: D[i] * p["sigma_A", i] for i in D}, {i: Q[i] / p["sigma_A", i] for i in Q}
        third = sums.triplets(_CROSS, 2, d, q, d) + _CROSS_RATIO * sums.triplets(_CROSS, 2, d, q, q)
        total += _pade(-9 / 4 * sums.pairs(_CROSS, 5, D, Q), third)
    return total
