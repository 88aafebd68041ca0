"""The Lennard-Jones fluid at t = T/eps and r = n sigma^3, from published fits to simulations."""

import casadi as ca

from tieline.kernels import Expr
from tieline.models.base import polynomial

# fmt: off
# x1 to x32 of Johnson, Zollweg and Gubbins, Mol. Phys. 78 (1993) 591
_X = (
    0.8623085097507421, 2.976218765822098, -8.402230115796039, 0.1054136629203555,
    -0.8564583828174598, 1.582759470107601, 0.7639421948305453, 1.753173414312048,
    2798.291772190376, -0.04839422026085766, 0.9963265197721936, -36.98000291272493,
    20.84012299434647, 83.05402124717286, -957.4799715203068, -147.7746229234994,
    63.98607852471505, 16.03993673294834, 68.05916615864378, -2791.293578795945,
    -6.245128304568454, -8116.83610495841, 14.88735559561229, -10593.46754655084,
    -113.1607632802822, -8867.771540418822, -39.86982844450543, -4689.270299917261,
    259.3535277438717, -2694.523589434903, -721.8487631550215, 172.1802063863269,
)
# a_ij of Johnson, Mueller and Gubbins, J. Phys. Chem. 98 (1994) 6413
_CONTACT = (
    (0.49304346593882, 2.1528349894745, -15.955682329017, 24.035999666294, -8.643795851399),
    (-0.47031983115362, 1.1471647487376, 37.889828024211, -84.667121491179, 39.643914108411),
    (5.032548624362, -25.915399226419, -18.86225131009, 107.63707381726, -66.60264973572),
    (-7.3633150434385, 51.553565337453, -40.519369256098, -38.796692647218, 44.605139198378),
    (2.9043607296043, -24.478812869291, 31.50018676504, -5.3368920371407, -9.5183440180133),
)
# b_ij of Mueller and Gubbins, Ind. Eng. Chem. Res. 34 (1995) 3662
_BONDING = (
    (-0.03915181, 0.08450471, 0.06889053, -0.01034279, 0.0005728662),
    (-0.5915018, 0.9838141, -0.4862279, 0.1029708, -0.006919154),
    (1.908368, -3.415721, 2.124052, -0.4298159, 0.02798384),
    (-0.7957312, 0.718733, -0.9678804, 0.2431675, -0.0164471),
    (-0.9399577, 2.314054, -0.4877045, 0.03932058, -0.00160085),
)
# A to F of Gubbins and Twu, Chem. Eng. Sci. 33 (1978) 863
_MULTIPOLE = {
    "J10": (-0.698790, 1.278054, 1.020604, -0.880027, -0.140749, -1.222733),
    "J15": (-0.856655, 1.587957, 1.169885, -0.928269, 0.074849, -1.698853),
    "K444_555": (-1.616385, 2.881007, 2.577600, -2.484990, -0.828596, -4.175589),
}
# fmt: on
_GAMMA = 3.0


def helmholtz(t: Expr, r: Expr) -> Expr:
    """The residual Helmholtz energy of a sphere, over kT."""
    x, s = dict(enumerate(_X, start=1)), 1 / t
    a = [
        x[1] * t + x[2] * ca.sqrt(t) + x[3] + x[4] * s + x[5] * s**2,
        x[6] * t + x[7] + x[8] * s + x[9] * s**2,
        x[10] * t + x[11] + x[12] * s,
        x[13],
        x[14] * s + x[15] * s**2,
        x[16] * s,
        x[17] * s + x[18] * s**2,
        x[19] * s**2,
    ]
    b = [
        x[20] + x[21] * s,
        x[22] + x[23] * s**2,
        x[24] + x[25] * s,
        x[26] + x[27] * s**2,
        x[28] + x[29] * s,
        x[30] + x[31] * s + x[32] * s**2,
    ]
    F_less_one = ca.expm1(-_GAMMA * r**2)
    G, F_r = -F_less_one / (2 * _GAMMA), 1 + F_less_one
    gaussian = b[0] * G
    for i in range(1, 6):
        F_r *= r**2
        G = (2 * i * G - F_r) / (2 * _GAMMA)
        gaussian += b[i] * G
    return s * (r * polynomial([a_i / i for i, a_i in enumerate(a, start=1)], r) + s**2 * gaussian)


def contact_value(t: Expr, r: Expr) -> Expr:
    """The radial distribution function at a distance of sigma."""
    return 1 + r * polynomial([polynomial(row, 1 / t) for row in _CONTACT], r)


def bonding_integral(t: Expr, r: Expr) -> Expr:
    """The radial distribution function integrated over the range of a site."""
    return polynomial([polynomial(row, t) for row in _BONDING], r) / 38400


def multipole_integral(name: str, t: Expr, r: Expr) -> Expr:
    A, B, C, D, E, F = _MULTIPOLE[name]
    return ca.exp(polynomial((E, C, A), r) * ca.log(t) + polynomial((F, D, B), r))
