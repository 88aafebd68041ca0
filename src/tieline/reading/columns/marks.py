"""What kind of point a row is, and whether its author rejects it: from headings, a title or a column."""

import re

import numpy as np
import pandas as pd

from tieline import quantities
from tieline.quantities import AZEOTROPE, CLOUD, CRITICAL, POINT, POINTS, THREE_PHASE
from tieline.reading.advice import Remarks, option
from tieline.reading.columns.interpreter import IGNORE, Interpreter, key
from tieline.reading.columns.measured import Measured
from tieline.reading.composition import Array
from tieline.reading.headings.fractions import is_liquid_of_two
from tieline.reading.headings.meaning import BUBBLE, DEW, LIQUID, PHASE_WORDS, VAPOUR, which
from tieline.reading.tables.context import TWO_LIQUIDS
from tieline.reading.tables.layout import Column, Layout

EXCLUDED = "excluded"

_REJECTED, _SOLID, _PREDICTED = "rejected", "solid", "predicted"
_WORDS = {
    CRITICAL: r"critical|crit|c\.?p",
    AZEOTROPE: r"azeotrop(?:e|ic)|azeo?|az",
    THREE_PHASE: r"(?:three|3) ?phases?|3pl|vlle|llve?|vll",
    CLOUD: r"cloud|binodal",
    TWO_LIQUIDS: r"lle?|liquid liquid",
    BUBBLE: r"(?:bubble|bubl?)(?: ?[pt])?(?: [ptxy])?|bp|boiling",
    DEW: r"dew(?: ?[pt])?(?: [ptxy])?|dp",
    LIQUID: PHASE_WORDS[LIQUID],
    VAPOUR: PHASE_WORDS[VAPOUR],
    _SOLID: r"sle|sl[vg]e?|solid(?: liquid)?|melting|freezing|eutectic",
    _PREDICTED: r"predicted|calc(?:ulated)?|estimated|simulated|extrapolated",
    _REJECTED: r"reject(?:ed)?|outlier|exclude[d]?|discard(?:ed)?|omit(?:ted)?|bad|invalid|(?:do )?not used?",
}
_LETTERS = {"b": BUBBLE, "d": DEW, "c": CRITICAL, "l": LIQUID, "v": VAPOUR, "g": VAPOUR}
_KIND_HEADING = re.compile(r"(?:point|data|transition)?_?(?:kind|type|phase|branch|curve)|point|transition")
_REJECTING_HEADING = re.compile(
    r"(?:is_?)?(?:reject(?:ed)?|outlier|exclude[d]?|discard(?:ed)?|omit(?:ted)?)\??"
)
_ACCEPTING_HEADING = re.compile(r"(?:is_?)?(?:used?|include[d]?|keep|valid|accept(?:ed)?|weight)\??")
_MARKING_HEADING = re.compile(r"(?:is_?)?(critical|azeotrop(?:e|ic)|dew)(?:_?point)?\??")
_NO = re.compile(r"no?|false|f|0(?:[.,]0*)?", re.IGNORECASE)
_YES = re.compile(r"y(?:es)?|true|t|1(?:\.0)?|x|\*", re.IGNORECASE)
# These name things, or come from an earlier fit.
_NOT_MARKS = ("calculation", "source", "system", "set", "compound", "name")


def _word(cell: str, has_letters: bool) -> str:
    text = " ".join(re.sub(r"\(.*\)|[_–-]", " ", cell.lower()).split())
    text = re.sub(r" (?:point|pt\.?|line|curve|pressure|temperature)s?$", "", text)
    return which(_WORDS, text) or (_LETTERS.get(text, "") if has_letters else "")


def _words(column: Column) -> list[str]:
    """What each cell of a column that is no measurement says of its row."""
    heading, cells = key(column.heading), set(column.cells) - {"", "-"}
    if marking := _MARKING_HEADING.fullmatch(heading):
        said = {cell: which(_WORDS, marking[1]) for cell in cells if _YES.fullmatch(cell)}
    elif _REJECTING_HEADING.fullmatch(heading):
        said = {cell: _REJECTED for cell in cells if not _NO.fullmatch(cell)}
    elif _ACCEPTING_HEADING.fullmatch(heading):
        said = {cell: _REJECTED for cell in cells if _NO.fullmatch(cell)}
    else:
        has_letters = bool(_KIND_HEADING.fullmatch(heading)) and any(cell.lower() in "dv" for cell in cells)
        has_letters = has_letters and all(cell.lower() in _LETTERS for cell in cells)
        said = {cell: _word(cell, has_letters) for cell in cells if cell[0].isalnum() and len(cell) < 60}
    return [said.get(cell, "") for cell in column.cells] if any(said.values()) else []


def _fractions(frame: pd.DataFrame, phase: str) -> list[str]:
    return [name for name in frame if (each := quantities.find(name)) and each.name == phase]


def _has(frame: pd.DataFrame, phase: str) -> np.ndarray:
    return frame[_fractions(frame, phase)].notna().any(axis=1).to_numpy()


def _move(frame: pd.DataFrame, rows: np.ndarray, phase: str, other: str) -> None:
    """Give these rows' composition to another phase."""
    if not rows.any():
        return
    for name in _fractions(frame, phase):
        new = quantities.BY_NAME[other].for_component(quantities.of(name).component).column
        for source, target in ((name, new), (f"u_{name}", f"u_{new}")):
            if source in frame:
                moved: Array = frame[source].to_numpy(float)
                frame[target] = np.where(rows, moved, frame.get(target, np.nan))
                frame[source] = np.where(rows, np.nan, moved)
                if rows.all():
                    del frame[source]


def _apply(frame: pd.DataFrame, words: np.ndarray, is_explicit: bool) -> np.ndarray:
    """Act on a word for each row. Returns the rows that it changed."""
    has_x, has_y = _has(frame, "x"), _has(frame, "y")
    if not is_explicit:
        # Beside a second liquid, "critical" and "azeotrope" mean points that the tie line already is.
        words = np.where((_has(frame, "x_alpha") | _has(frame, "x_beta")) & (words != THREE_PHASE), "", words)
    # In a table of densities, "vapour" says which root it is, and the composition stays x.
    is_boundary = all(quantities.of(n).name in ("T", "P", "x", "y") for n in frame if quantities.find(n))
    to_vapour = ((words == DEW) | ((words == VAPOUR) & is_boundary)) & has_x & ~has_y
    to_liquid = np.isin(words, (BUBBLE, CRITICAL, AZEOTROPE)) & has_y & ~has_x
    both_liquids = (words == TWO_LIQUIDS) & has_x & has_y
    _move(frame, to_vapour, "x", "y")
    _move(frame, to_liquid, "y", "x")
    _move(frame, both_liquids, "x", "x_alpha")
    _move(frame, both_liquids, "y", "x_beta")

    points = np.where(np.isin(words, (*POINTS, _SOLID)), words, "").astype(object)
    points[(words == TWO_LIQUIDS) & has_x & ~has_y] = CLOUD
    if not is_explicit:
        # A whole tie line serves as one, whatever else it is.
        points[np.isin(words, (AZEOTROPE, THREE_PHASE)) & has_x & has_y] = ""
    before = frame[POINT].to_numpy(object) if POINT in frame else np.full(len(frame), "", object)
    is_new = (points != "") & (before == "")
    if is_new.any():
        frame[POINT] = np.where(is_new, points, before)
    return to_vapour | to_liquid | both_liquids | is_new


def _reject(frame: pd.DataFrame, rows: np.ndarray, column: Column, remarks: Remarks) -> None:
    if column.heading == EXCLUDED:
        frame[EXCLUDED] = np.where(rows, [str(cell) for cell in column.cells], "")
    elif rows.any():
        reasons = [f"{column.heading} is {cell} in the file" for cell in column.cells]
        frame[EXCLUDED] = np.where(rows, reasons, frame.get(EXCLUDED, ""))
        remarks.warn(
            f'"{column.heading}" marks LINES as rejected, and a fit leaves out such rows. '
            f"To fit them too, give {option('column', column.heading, IGNORE)}.",
            frame.index[rows],
        )


def mark(frame: pd.DataFrame, layout: Layout, measured: list[Measured], interpreter: Interpreter) -> None:
    """Fill `point` and `excluded`, and put each composition in its phase. The frame is indexed by line."""
    remarks, count = interpreter.remarks, len(frame)
    own = interpreter.text_columns(layout.columns).get(POINT)
    if own:
        words = np.array(_words(Column(POINT, own.cells)) or [""] * count, object)
        frame[POINT] = np.where(np.isin(words, ("", _SOLID)), frame[POINT], "")
        _apply(frame, words, is_explicit=True)
        _reject(frame, words == _REJECTED, own, remarks)

    used = [own, *(each.column for each in measured)]
    for column in layout.columns:
        if column in used or interpreter.assignment(column.heading) or key(column.heading) in _NOT_MARKS:
            continue
        words = np.array(_words(column) or [""] * count, object)
        if (words != "").any() and (changed := _apply(frame, words, is_explicit=False)).any():
            remarks.note(
                f'"{column.heading}" says what kind of point stands on LINES. '
                f"If it does not, give {option('column', column.heading, IGNORE)}.",
                frame.index[changed],
            )
        if (predicted := words == _PREDICTED).any() and not predicted.all():
            choice = option("where", column.heading, column.cells[int(predicted.argmin())])
            remarks.warn(
                f'"{column.heading}" marks LINES as not measured. Choose rows with --where, as in {choice}.',
                frame.index[predicted],
            )
        if (words == _REJECTED).any() or column.heading == EXCLUDED:
            _reject(frame, words == _REJECTED, column, remarks)

    title = layout.above[0]
    if title.point and _apply(frame, np.full(count, title.point, object), title.point == AZEOTROPE).any():
        remarks.note(
            f"The rows under the title on LINES are taken for {title.point} points.", [title.title.number]
        )
    for each in measured:
        is_marked = each.heading.point in POINTS and not each.heading.uncertainty
        if is_marked and _apply(frame, np.full(count, each.heading.point, object), is_explicit=True).any():
            remarks.note(
                f'The rows are taken for {each.heading.point} points, because of "{each.column.heading}".'
            )
    if _fractions(frame, "x_alpha"):
        all_three = _has(frame, "x_alpha") & _has(frame, "x_beta") & _has(frame, "y")
        _apply(frame, np.where(all_three, THREE_PHASE, "").astype(object), is_explicit=True)


def pair_liquids(frame: pd.DataFrame, layout: Layout, interpreter: Interpreter) -> pd.DataFrame:
    """Rows that a column assigns to one of two liquids: tie lines if they pair off, else cloud points."""
    free = (each for each in layout.columns if not interpreter.assignment(each.heading))
    column = next((each for each in free if key(each.heading) in ("phase", "layer", "liquid")), None)
    labels = list(dict.fromkeys(column.cells)) if column else []
    measured = {each.name for name in frame if (each := quantities.find(name))}
    if (
        not column
        or len(labels) != 2
        or not all(map(is_liquid_of_two, labels))
        or measured - {"T", "P"} != {"x"}
    ):
        return frame
    state = frame.filter(["T_K", "P_MPa"]).fillna(0).to_numpy()
    pairs = list(zip(column.cells[::2], column.cells[1::2], strict=False))
    if len(frame) % 2 or any(one == other for one, other in pairs) or (state[::2] != state[1::2]).any():
        interpreter.remarks.note(
            f'"{column.heading}" names two liquids, so the rows are taken for cloud points.'
        )
        return frame.assign(**{POINT: CLOUD})
    interpreter.remarks.note(f"Each two rows are one tie line: alpha is {labels[0]}, and beta {labels[1]}.")
    is_alpha = np.array(column.cells) == labels[0]
    alpha, beta = frame[is_alpha].drop(columns=column.heading), frame[~is_alpha].copy()
    _move(alpha, np.ones(len(alpha), bool), "x", "x_alpha")
    _move(beta, np.ones(len(beta), bool), "x", "x_beta")
    return alpha.assign(**{name: beta[name].to_numpy() for name in beta if name not in frame})
