"""Columns of numbers whose headings are not understood, and the options that would name them."""

import re

from tieline.reading.advice import listed, option
from tieline.reading.columns.interpreter import Interpreter, key
from tieline.reading.columns.selection import SYSTEM_HEADINGS
from tieline.reading.headings import grammar
from tieline.reading.tables import guesses
from tieline.reading.tables.layout import Column, Layout

# Columns of numbers that are plainly not for fitting: other properties, errors, and bookkeeping.
_NOT_FITTED = re.compile(
    r"visco|refract|tension|conductiv|diffus|entrop|energy|^enthalpy ?[(/]|therm\.|uncert|err|dev|std|resid"
    r"|weight$|printed|activity|^(?:u|σ|sd|δ|ln|log|gamma|γ|k\d?|omega|mw?|m_g|cv|id|no|nr|run|set|year"
    r"|line|index|time)(?![a-z])",
    re.IGNORECASE,
)


def _may_be_measured(column: Column, interpreter: Interpreter) -> bool:
    text, cells = column.heading, column.cells[:1000]
    if interpreter.assignment(text) or interpreter.is_ignored(text) or interpreter.meaning(text):
        return False
    if grammar.is_calculated(text) or _NOT_FITTED.search(text) or key(text) in SYSTEM_HEADINGS:
        return False
    found = guesses.values(cells)
    is_count = all(value.is_integer() for value in found) and max(found, default=0) <= max(
        len(column.cells), 10
    )
    return len(found) > sum(map(bool, cells)) / 2 and not is_count


def advise(layout: Layout, interpreter: Interpreter) -> None:
    """A warning if the table has nothing else that is measured, and otherwise a note."""
    taken = [each.quantity for column in layout.columns if (each := interpreter.meaning(column.heading))]
    say = interpreter.remarks.warn if set(taken) <= {"T", "P", "x"} else interpreter.remarks.note
    texts, guessed = interpreter.text_columns(layout.columns).values(), {}
    for column in layout.columns:
        if column not in texts and _may_be_measured(column, interpreter):
            guessed[column.heading] = guesses.quantity(column.heading, column.cells, taken)
            taken.append(guesses.short_name(guessed[column.heading]))
    if guessed:
        advice = " ".join(option("column", *pair) for pair in guessed.items())
        say(
            f"The numbers under {listed(guessed)} are not understood, and not used. "
            f"If they are measurements, say of what, as in {advice}. {guesses.CAUTION}"
        )
