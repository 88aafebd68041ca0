"""Bubble and dew points that share a row. A dew pressure belongs with y, a bubble pressure with x."""

from dataclasses import dataclass

from tieline.reading.columns.interpreter import Interpreter
from tieline.reading.columns.measured import Measured
from tieline.reading.headings import grammar
from tieline.reading.headings.meaning import BUBBLE, DEW
from tieline.reading.tables.layout import Layout


@dataclass
class Curve:
    measured: list[Measured]
    needs: str = ""
    """The canonical column without which a row is no point of it."""


def _is_state(each: Measured) -> bool:
    return each.heading.quantity in ("T", "P") and not each.heading.uncertainty


def _curve(measured: list[Measured], point: str) -> list[Measured]:
    phase = "x" if point == BUBBLE else "y"
    other, other_phase, other_density = (DEW, "y", "rho_vap") if point == BUBBLE else (BUBBLE, "x", "rho_liq")
    has_own = any(each.heading.quantity == phase for each in measured)
    kept = []
    for each in measured:
        quantity = each.heading.quantity
        if quantity == other_phase and not has_own:
            kept.append(each.in_phase(phase))
        elif quantity not in (other_phase, other_density) and each.heading.point != other:
            kept.append(each)
    return kept


def split(measured: list[Measured], layout: Layout, interpreter: Interpreter) -> list[Curve]:
    """The sets of columns that each give a point in every row: nearly always one."""
    phases = {each.heading.quantity for each in measured} & {"x", "y"}
    if not phases:
        return [Curve(measured)]
    states = {(each.heading.quantity, each.heading.point): each for each in measured if _is_state(each)}
    set_aside = (grammar.parse(c.heading) for c in layout.columns if interpreter.is_ignored(c.heading))
    ignored = {(each.quantity, each.point) for each in set_aside if each}
    for quantity in ("P", "T"):
        bubble, dew = states.get((quantity, BUBBLE)), states.get((quantity, DEW))
        plain = states.get((quantity, ""))
        if bubble and dew:
            interpreter.remarks.note(
                f'Each row gives a bubble point at "{bubble.column.heading}", '
                f'and a dew point at "{dew.column.heading}".'
            )
            return [Curve(_curve(measured, BUBBLE), bubble.name), Curve(_curve(measured, DEW), dew.name)]
        for point, other, given in ((BUBBLE, DEW, bubble or plain), (DEW, BUBBLE, dew)):
            if given and (quantity, other) in ignored and len(phases) == 2:
                phase = "vapour" if other == DEW else "liquid"
                interpreter.remarks.note(f"The {phase}'s composition is left out with the {other} point.")
                return [Curve(_curve(measured, point))]
        if dew and not plain and phases == {"x"}:
            interpreter.remarks.note(f'The composition is the vapour\'s, because of "{dew.column.heading}".')
            return [Curve(_curve(measured, DEW))]
    return [Curve(measured)]
