"""The field's symbols for the names of parameters and units, in plain Unicode."""

import re

from tieline import quantities

SUBSCRIPTS, SUPERSCRIPTS = "₀₁₂₃₄₅₆₇₈₉", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
_LOWER = str.maketrans("0123456789_", SUBSCRIPTS + ",")
RAISE = str.maketrans("0123456789-", SUPERSCRIPTS)

_NAMED = {
    "Tc_K": "Tc",
    "Pc_MPa": "Pc",
    "omega": "ω",
    "rhoc_mol_m3": "ρc",
    "sigma_A": "σ",
    "eps_K": "ε/k",
    "eps_hb_K": "εHB/k",
    "kappa_hb": "κHB",
    "kappa_hb_A3": "κHB",
    "beta_hb": "βHB",
    "lambda": "λ",
    "lambda_r": "λr",
    "lambda_a": "λa",
    "r_c": "rc",
    "x_p": "xp",
    "mu_D": "μ",
    "Q_Cm2": "Q",
    "Q_DA": "Q",
    "V_cm3_mol": "V",
    "a_K": "a",
    "b_cm3_mol": "b",
    "b_prime": "b′",
    "shift_cm3_mol": "c",
    "h_vap_J_mol": "ΔHvap",
    "T_boyle_K": "TB",
    "v_boyle_cm3_mol": "vB",
    "rho_boyle_mol_m3": "ρB",
    "rho_triple_mol_m3": "ρtr",
    "T_min_K": "Tmin",
    "T_max_K": "Tmax",
    "Psat_Tmin_K": "Tmin",
    "Psat_Tmax_K": "Tmax",
    "Psat_scale": "factor on Psat",
    "m_sigma3": "mσ³",
    "m_eps": "mε/k",
}
_EQUATIONS = {
    "wagner": "Wagner",
    "wagner36": "Wagner 3-6",
    "antoine": "Antoine",
    "dippr101": "DIPPR 101",
    "henry": "Henry",
    "dimer": "dimer",
}
GREEK = {"tau": "τ", "Lambda": "Λ", "alpha": "α", "sigma": "σ", "rho": "ρ", "eps": "ε", "kappa": "κ"}
_INDEXED = re.compile(r"(alpha|[a-zAB])_?(\d+(?:_\d+)?)(_T|_invT)?")
# A binary parameter is k + k′ T + k″ / T.
_TERMS = {None: "", "_T": "′", "_invT": "″"}


def parameter_symbol(key: str) -> str:
    """Such as α₁₂ for `alpha12`. A key with no usual symbol is given in words."""
    equation, _, coefficient = key.partition("_")
    if key in _NAMED:
        return _NAMED[key]
    if equation in _EQUATIONS and coefficient:
        return f"{_EQUATIONS[equation]} {parameter_symbol(coefficient)}"
    if match := _INDEXED.fullmatch(key):
        letter, index, term = match.groups()
        return ("α" if letter == "alpha" else letter) + _TERMS[term] + index.translate(_LOWER)
    return key.replace("_", " ")


def in_symbols(meaning: str) -> str:
    """A parameter's meaning, with τ₁₂ for tau_12."""

    def symbol(match: re.Match[str]) -> str:
        return GREEK.get(match[1], match[1]) + match[2].translate(_LOWER)

    return re.sub(
        rf"\b({'|'.join(GREEK)}|[a-zGV])_?(\d+(?:_\d+)?)\b", symbol, meaning.replace("log10", "log₁₀")
    )


def column_symbol(name: str) -> str:
    """Such as y₁ for `y1`. A quantity with no short symbol is given in words."""
    quantity = quantities.of(name)
    if quantity.symbol in ("T", "P"):
        return quantity.symbol
    return parameter_symbol(name) if _INDEXED.fullmatch(name) else quantity.word.replace("_", " ")


def is_parameter(word: str) -> bool:
    return word in _NAMED or bool(_INDEXED.fullmatch(word))


def unit_symbol(unit: str) -> str:
    """Such as J mol⁻¹ K⁻¹ for `J/mol/K`."""
    factors = []
    for place, part in enumerate(unit.split("/")):
        for k, factor in enumerate(part.split()):
            name, power = factor.rstrip("0123456789"), re.sub(r"^\D*", "", factor) or "1"
            power = f"-{power}" if place and not k else power  # in "J/mol K", the K multiplies
            if name:
                factors.append(name + ("" if power == "1" else power.translate(RAISE)))
    return " ".join(factors)


def with_unit(symbol: str, unit: str) -> str:
    """A heading: the quantity divided by its unit."""
    unit = "" if unit == "mol/mol" else unit_symbol(unit)
    if not unit:
        return symbol
    return f"{symbol} / ({unit})" if " " in unit else f"{symbol} / {unit}"
