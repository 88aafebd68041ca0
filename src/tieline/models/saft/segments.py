"""The parameters that SAFT-type equations share, with rough starting values from critical constants."""

from collections.abc import Sequence
from dataclasses import replace

from tieline.kernels import Expr
from tieline.models.base import Fractions, Lookup, Parameter, Symbols, dot
from tieline.models.saft.association import Sites

K = Parameter("k", "", "eps_ij = sqrt(eps_i eps_j) (1 - kij)", 0.0, span=(-0.2, 0.3))
L = Parameter("l", "", "sigma_ij = (sigma_i + sigma_j)/2 (1 - lij)", 0.0, span=(-0.05, 0.05))


def _reduced_critical_temperature(m: Expr, sites: Sites) -> Expr:
    """Tc / eps of a chain. Bonds make it act as a longer one: twice as long if they give dimers."""
    return 1.3 * (2 * m if sites.neutral else m + 1.2 * sites.donors) ** 0.455


def chain_parameters(sites: Sequence[Sites]) -> list[Parameter]:
    def core(fluid: Lookup) -> float:
        """m sigma^3 in A^3 is about 0.47 times the critical volume in cm3/mol."""
        return 0.47e6 / fluid("rhoc_mol_m3")

    def of(s: Sites) -> list[Parameter]:
        def m(fluid: Lookup) -> float:
            return max(1.0, (core(fluid) / 40) ** 0.62 if any(s) else 1 + 6 * fluid("omega"))

        def sigma(fluid: Lookup) -> float:
            return (core(fluid) / m(fluid)) ** (1 / 3)

        def eps(fluid: Lookup) -> float:
            return fluid("Tc_K") / _reduced_critical_temperature(m(fluid), s)

        return [
            Parameter("m", "", "number of segments", start=m, span=(1.0, 4.0), positive=True),
            Parameter("sigma_A", "Å", "segment diameter", start=sigma, span=(2.7, 4.6), positive=True),
            Parameter("eps_K", "K", "segment energy over k", start=eps, span=(150.0, 380.0), positive=True),
        ]

    return [parameter.of(i) for i, s in enumerate(sites) for parameter in of(s)]


def bond_energy(start: float) -> Parameter:
    span = (0.55 * start, 1.5 * start)
    return Parameter("eps_hb_K", "K", "association energy over k", start=start, span=span, positive=True)


def averaged_bond_energy(start: float) -> Parameter:
    """Under an arithmetic mean between unlike molecules, zero gives sites that bond only to others."""
    return replace(bond_energy(start), may_vanish=True)


def temperature_scale(sites: Sequence[Sites], x: Fractions, p: Symbols) -> Expr:
    return dot(x, (p["eps_K", i] * _reduced_critical_temperature(p["m", i], s) for i, s in enumerate(sites)))
