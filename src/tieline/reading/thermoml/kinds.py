"""The kinds of data that `--property` chooses among. The command line lists them, so nothing slow is here."""

from tieline import quantities

MIXING = ("h_mix", "cp_mix", "v_mix")
DILUTION = ("gamma_inf", "henry")
SATURATION = ("T", "P", "rho", "h_vap")
# Every other quantity is a property of one phase, and is a kind by its own name.
ONE_PHASE = tuple(
    each.name
    for each in quantities.QUANTITIES
    if each.thermoml and each.name not in (*SATURATION, *MIXING, *DILUTION)
)

USUAL = ("vle", "saturation", "density", "critical")
# A system's default is the first that it has.
KINDS = (*USUAL, "lle", "three-phase", "azeotrope", "saturated-density", "mixing", "dilution", *ONE_PHASE)
ALL = "all"
