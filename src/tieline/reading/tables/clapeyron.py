"""The data files of Clapeyron.jl's estimator, which name no units because that program works in SI."""

import re

from tieline.reading.columns.interpreter import Interpreter
from tieline.reading.tables import guesses
from tieline.reading.tables.grid import Grid
from tieline.reading.tables.layout import Layout

# A density is what the user's own function returns. Only in mol/m3 is it ever above this.
_DENSEST_BY_MASS = 3000


def adopt_conventions(cells: Grid, layouts: list[Layout], interpreter: Interpreter) -> None:
    # Its first line is a title, and its second names the user's function.
    method = re.match(r"\[ ?method ?= ?(\w+)", "".join(row.text for row in cells.rows[1:2]))
    if not method and not cells.rows[0].text.lower().startswith("clapeyron estimator"):
        return
    interpreter.usual_units = {"temperature": "K", "pressure": "Pa"}
    for column in (column for layout in layouts for column in layout.columns):
        meaning = interpreter.meaning(column.heading)
        if meaning and meaning.dimension == "density":
            if max(guesses.values(column.cells), default=0) > _DENSEST_BY_MASS:
                interpreter.usual_units["density"] = "mol/m3"
            is_saturated = method and re.search(r"sat.*(?:rho_?l|liq)", method[1])
            if is_saturated and meaning.quantity == "rho" and not interpreter.assignment(column.heading):
                interpreter.assign(column.heading, "rho_liq")
    interpreter.remarks.note(
        "This is a file of Clapeyron.jl, so units that are not given are taken to be SI."
    )
