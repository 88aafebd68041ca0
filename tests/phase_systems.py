"""Binaries with known global phase behaviour."""

from oracles import Binary

import tieline

_CO2 = {"name": "carbon dioxide", "Tc_K": 304.21, "Pc_MPa": 7.383, "omega": 0.22362}
_CYCLOHEXANE = {"name": "cyclohexane", "Tc_K": 553.8, "Pc_MPa": 4.08, "omega": 0.20805}


def _co2_cyclohexane(parameters, first=(), second=(), **options):
    components = [_CO2 | dict(first), _CYCLOHEXANE | dict(second)]
    return tieline.load_model({**options, "components": components, "parameters": parameters})


# Tables 1 and 2 of Crisciu et al., Rev. Chim. 67 (2016).
CRISCIU = {
    "pr": _co2_cyclohexane({"k12": 0.1251, "l12": -0.0276}, eos="pr"),
    "srk": _co2_cyclohexane({"k12": 0.1205, "l12": -0.025}, eos="srk"),
    "geos": _co2_cyclohexane(
        {"k12": 0.1205, "l12": 0.005},
        {"Zc": 0.274, "m": 0.3146, "alpha_c": 7.0517},
        {"Zc": 0.273, "m": 0.3228, "alpha_c": 7.01},
        eos="geos",
    ),
    "huron-vidal": _co2_cyclohexane(
        {"u12": 119.4, "u21": 45.6},
        {"q": 1.292},
        {"q": 3.24},
        eos="srk",
        mixing="huron-vidal",
        activity="uniquac-residual",
    ),
}

# With Peng-Robinson, each has the type that is found by experiment.
TYPES = {
    "I": Binary((190.564, 305.32), (4.599e6, 4.872e6), (0.012, 0.099)),  # methane + ethane
    "II": Binary((304.21, 568.7), (7.383e6, 2.49e6), (0.2236, 0.3996), 0.11),  # CO2 + octane
    "III": Binary((304.21, 723.0), (7.383e6, 1.4e6), (0.2236, 0.717), 0.1),  # CO2 + hexadecane
    "IV": Binary((304.21, 675.0), (7.383e6, 1.68e6), (0.2236, 0.617), 0.08),  # CO2 + tridecane
    "V": Binary((190.564, 507.6), (4.599e6, 3.025e6), (0.012, 0.301)),  # methane + hexane
}

# Butane to heptane, with the last two as traces.
ALKANES = tieline.load_model(
    {
        "eos": "pr",
        "components": [
            {"name": f"C{n}", "Tc_K": Tc, "Pc_MPa": Pc, "omega": omega}
            for n, Tc, Pc, omega in (
                (4, 425.12, 3.796, 0.200164),
                (5, 469.7, 3.37, 0.251506),
                (6, 507.6, 3.025, 0.301261),
                (7, 540.2, 2.74, 0.349469),
            )
        ],
        "parameters": {
            "k12": 0.0174,
            "k13": -0.0056,
            "k14": 0.0033,
            "k23": -0.00071726,
            "k24": 0.0074,
            "k34": -0.0078,
        },
    }
)

PC_SAFT = tieline.load_model(
    {
        "eos": "pc-saft",
        "components": [
            {"name": "carbon dioxide", "m": 2.0729, "sigma_A": 2.7852, "eps_K": 169.21},
            {"name": "cyclohexane", "m": 2.5303, "sigma_A": 3.8499, "eps_K": 278.11},
        ],
        "parameters": {"k12": 0.125},
    }
)
