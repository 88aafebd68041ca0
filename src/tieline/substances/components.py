"""Pure components and their constants, from the `chemicals` package."""

from dataclasses import dataclass, field

from tieline.errors import InputError
from tieline.substances.names import find, fold, identify

# Group-contribution estimates (Joback, Wilson-Jasperson, Fedors) are absent on purpose: they can be
# tens of kelvin out, and a fit would hide that in its parameters.
_DATABASES = {
    "HEOS": "reference equations of state (REFPROP)",
    "IUPAC": "IUPAC critical-property reviews",
    "MATTHEWS": "Mathews 1972",
    "CRC": "CRC Handbook",
    "PSRK": "PSRK revision 4 (Horstmann et al. 2005)",
    "PD": "Passut and Danner 1973",
    "WEBBOOK": "NIST WebBook",
    "PINAMARTINES": "Piña-Martinez et al.",
    "YAWS": "Yaws' collection (may be an estimate)",
    "ACENTRIC_DEFINITION": "a vapour-pressure correlation",
}


@dataclass(frozen=True)
class Component:
    """`constants` has those of Tc_K, Pc_MPa, omega, Zc, rhoc_mol_m3 and M_g_mol that are known."""

    name: str
    cas: str
    constants: dict[str, float] = field(hash=False)
    source: str


def lookup(name: str) -> Component:
    """A component by name, synonym, formula, refrigerant number or CAS number."""
    import chemicals
    from fluids.constants import R

    compound = identify(name)
    found: dict[str, float] = {}
    origins: dict[str, list[str]] = {}
    for symbol in ("Tc", "Pc", "omega", "Vc"):
        methods = getattr(chemicals, f"{symbol}_methods")(compound.cas)
        if method := next((method for method in methods if method in _DATABASES), None):
            found[symbol] = float(getattr(chemicals, symbol)(compound.cas, method=method))
            origins.setdefault(_DATABASES[method], []).append(symbol)

    Tc, Pc, Vc = (found.get(symbol) for symbol in ("Tc", "Pc", "Vc"))
    constants = {
        "Tc_K": Tc,
        "Pc_MPa": Pc and Pc / 1e6,
        "omega": found.get("omega"),
        "Zc": Tc and Pc and Vc and Pc * Vc / (R * Tc),
        "rhoc_mol_m3": Vc and 1 / Vc,
        "M_g_mol": compound.molar_mass,
    }
    listed = "; ".join(f"{', '.join(symbols)} from {database}" for database, symbols in origins.items())
    return Component(
        name=compound.name,
        cas=compound.cas,
        constants={key: float(f"{value:.10g}") for key, value in constants.items() if value is not None},
        source=f"chemicals {chemicals.__version__}: {listed or 'no measured critical constants'}",
    )


def molar_mass(name: str) -> float:
    """In kg/mol."""
    grams = identify(name).molar_mass
    if grams is None:
        raise InputError(f'the molar mass of "{name}" is not known.', hint="Give the data on a molar basis.")
    return grams / 1000


def same_compound(first: str, second: str) -> bool:
    """Whether two names mean one compound. An unknown or ambiguous name equals only itself."""
    if fold(first) == fold(second):
        return True
    try:
        one, other = find(first), find(second)
    except InputError:
        return False
    return one is not None and other is not None and one.cas == other.cas
