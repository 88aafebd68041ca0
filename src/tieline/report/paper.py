"""The tables of a paper: parameters, deviations and the data."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from tieline.api.model import Model
from tieline.fitting.results import Fit
from tieline.measurements.grouping import column, has, series_of
from tieline.models.base import Parameter, R
from tieline.reading.files import write_text
from tieline.report.tables import Digits, TextTable, shown
from tieline.report.typesetting.digits import Uncertain, decimals_for, rounded
from tieline.report.typesetting.symbols import column_symbol, in_symbols, parameter_symbol, with_unit

_MOST_ACROSS = 4  # components as columns; more become rows
_MOST_POINTS = 200  # a longer table of data belongs in a file


def system(model: Model) -> str:
    """Such as "ethanol (1) + water (2)"."""
    names = model.components
    return names[0] if len(names) == 1 else " + ".join(f"{name} ({k})" for k, name in enumerate(names, 1))


def _heading(name: str, unit: str, model: Model) -> str:
    """`name` may end in a component's number or a fluid's name, in brackets."""
    key, _, owner = name.removesuffix("]").partition("[")
    owner = model.components[int(owner) - 1] if owner.isdecimal() else owner
    return with_unit(f"{owner}: {parameter_symbol(key)}" if owner else parameter_symbol(key), unit)


def is_shown(model: Model, parameter: Parameter) -> bool:
    """A minor parameter at its default goes without saying."""
    return not (parameter.minor and model.values[parameter.name] == parameter.default)


def _fixed_pairs(model: Model, fitted: Iterable[str]) -> list[Parameter]:
    """Parameters of the mixture. Those that are held at zero go without saying."""
    shared = (p for p in model.parameters.values() if p.component is None and is_shown(model, p))
    return [p for p in shared if p.name not in fitted and model.values[p.name] != 0]


def parameter_cells(fit: Fit) -> dict[str, Any]:
    """By heading: the fitted values with their errors, then the mixture's fixed ones."""
    model, cells = fit.models[0], dict[str, Any]()
    for (name, p), alone in zip(fit.parameters.items(), fit.conditional_errors(), strict=True):
        # Rounding one of two correlated parameters by a part of its error could spoil the fit.
        places = max(decimals_for(p.stderr), decimals_for(alone, 1)) if p.stderr and alone else None
        cells[_heading(name, p.unit, model)] = Uncertain(p.value, p.stderr, places)
    if len(fit.models) == 1:
        for parameter in _fixed_pairs(model, fit.parameters):
            value = shown(model.values[parameter.name], digits=8)
            cells[_heading(parameter.name, parameter.unit, model)] = Digits(f"{value} (fixed)")
    return cells


def _once(parts: list[str]) -> list[str]:
    """Each in its last place, so that a remark on several equations follows them all."""
    return list(dict.fromkeys(reversed(parts)))[::-1]


def _meanings(entries: Iterable[tuple[str, str]]) -> list[str]:
    """A note for each meaning, with the keys that have it."""
    keys: dict[str, dict[str, None]] = {}
    for key, meaning in entries:
        keys.setdefault(in_symbols(meaning), {})[parameter_symbol(key.partition("[")[0])] = None
    said: dict[str, list[str]] = {}
    for meaning, symbols in keys.items():
        name, _, equation = meaning.partition(": ")
        if "=" not in equation:
            name, equation = ", ".join(symbols), meaning
        if meaning:
            said.setdefault(name, []).extend(equation.split("; "))
    notes = [f"{name}: {'; '.join(_once(parts))}" for name, parts in said.items()]
    return [*notes, f"R = {R:.6f} J mol⁻¹ K⁻¹"] if any("RT" in note for note in notes) else notes


def conventions_of(fits: Iterable[Fit]) -> list[str]:
    entries = []
    for fit in fits:
        entries += [(name, p.meaning) for name, p in fit.parameters.items()]
        entries += [(p.key, p.meaning) for p in _fixed_pairs(fit.models[0], fit.parameters)]
    return _meanings(entries)


def across(
    first: str, rows: Sequence[tuple[str, Mapping[str, Any]]], caption: str, notes: Sequence[str]
) -> TextTable:
    """A row for each label, with its cells by heading."""
    headings = list(dict.fromkeys(heading for _, cells in rows for heading in cells))
    body = [[label, *map(cells.get, headings)] for label, cells in rows]
    return TextTable([first, *headings], body, caption, digits=8, notes=notes)


def down(
    first: str, columns: Sequence[tuple[str, Mapping[str, Any]]], caption: str, notes: Sequence[str]
) -> TextTable:
    """A column for each label."""
    table = across(first, columns, caption, notes)
    headings, *rows = map(list, zip(table.headings, *table.rows, strict=True))
    return TextTable(headings, rows, caption, digits=8, notes=notes)


def fitted_parameters(fits: Sequence[Fit]) -> TextTable:
    model, notes = fits[0].models[0], conventions_of(fits)
    subject = (
        f" for {system(model)}" if len({tuple(m.components) for fit in fits for m in fit.models}) == 1 else ""
    )
    caption = f"Parameters of {model.title}{subject}, with their standard errors."
    if len(fits) == 1:
        return down("parameter", [("value", parameter_cells(fits[0]))], caption, notes)
    return across("fit", [(fit.label, parameter_cells(fit)) for fit in fits], caption, notes)


def _by_owner(entries: list[tuple[str, str, dict[str, Any]]]) -> list[tuple[str, dict[str, Any]]]:
    """A component's constants from all the models together, or under each model's label if any differ."""
    merged: dict[str, dict[str, Any]] = {}
    for owner, _, cells in entries:
        merged.setdefault(owner, {}).update(cells)
    if all(cells.items() <= merged[owner].items() for owner, _, cells in entries):
        return list(merged.items())
    return [(f"{owner}, {label}" if label else owner, cells) for owner, label, cells in entries]


def constants(models: Sequence[tuple[str, Model, set[str]]], of_mixture: bool = False) -> TextTable:
    """What was not fitted, of each (label, model, names of the fitted parameters)."""
    entries, meanings = list[tuple[str, str, dict[str, Any]]](), []
    for label, model, fitted in models:
        owners: list[tuple[int | None, str]] = list(enumerate(model.components))
        if of_mixture:
            owners.append((None, " + ".join(model.components)))
        for place, owner in owners:
            own = [p for p in model.parameters.values() if p.component == place and is_shown(model, p)]
            own = [p for p in own if p.name not in fitted]
            meanings += [(p.key, p.meaning) for p in own]
            if own:
                entries.append(
                    (owner, label, {_heading(p.key, p.unit, model): model.values[p.name] for p in own})
                )
    found = _by_owner(entries)
    titles = ", ".join(dict.fromkeys(model.title for _, model, _ in models))
    caption = f"{'Parameters' if of_mixture else 'Constants of the pure components'} in {titles}."
    if len(found) > _MOST_ACROSS:
        return across("component", found, caption, _meanings(meanings))
    return down("parameter", found, caption, _meanings(meanings))


def save_parameters(conventions: TextTable, tables: Sequence[TextTable], folder: Path) -> None:
    """The LaTeX is laid out for a paper. The other two forms have a row for each parameter."""
    conventions.save(folder, "parameters")
    write_text(folder / "parameters.tex", "\n".join(table.latex() for table in tables if table.rows))


def two_digits(size: float, value: float | None = None) -> Digits | None:
    """A mean deviation, or another value to as many decimals."""
    value = size if value is None else value
    if not np.isfinite(value):
        return None
    return Digits(rounded(value, min(max(decimals_for(size), 0), 6)) if size > 0 else f"{value:z.2g}")


def deviation_heading(quantity: str, unit: str, statistic: str = "AAD") -> str:
    return with_unit(f"{statistic} {column_symbol(quantity)}".strip(), unit)


def deviations(table: pd.DataFrame, model: Model) -> TextTable:
    """A row for each quantity of each isotherm or isobar, and for all together if there are several."""
    series = table[table["group"].isin(("isotherm", "isobar"))]
    several = len(series.drop_duplicates(["group", "T_K", "P_MPa", "source"])) > 1
    overall = table[table["group"] == "all"]
    chosen = pd.concat([series, overall]) if several else overall
    rows = []
    for row in chosen[chosen["n"] > 0].to_dict("records"):
        state = {"isotherm": f"{row['T_K']:g} K", "isobar": pressure(row["P_MPa"])}.get(row["group"], "all")
        source = row["source"] if isinstance(row["source"], str) else ""
        sizes = [two_digits(row["AAD"], row[name]) for name in ("AAD", "bias", "max")]
        kind = row["calculation"] if chosen["calculation"].nunique() > 1 else ""
        quantity = deviation_heading(row["quantity"], row["unit"], "")
        rows.append(
            [
                row.get("compound"),
                state if several else "",
                source,
                kind,
                quantity,
                row["n"],
                row["failed"] or None,
                *sizes,
            ]
        )
    if several:
        # Rows of one fluid, series and source stand together.
        order = {tuple(row[:3]): None for row in rows}
        rows.sort(key=lambda row: list(order).index(tuple(row[:3])))
    headings = [
        "fluid",
        "data",
        "source",
        "calculation",
        "quantity",
        "points",
        "failed",
        "AAD",
        "bias",
        "largest",
    ]
    notes = ["AAD is the mean of |calculated − measured|, and bias the mean of calculated − measured"]
    return TextTable(
        headings, rows, f"Deviations of {model.title} from the data.", notes=notes
    ).without_blank_columns()


def pressure(P_MPa: float) -> str:
    return f"{1000 * P_MPa:g} kPa" if P_MPa < 1 else f"{P_MPa:g} MPa"


def _places(values: np.ndarray, most: int) -> int:
    """The fewest decimals that keep the digits of the data."""
    known = values[np.isfinite(values)]
    return next((k for k in range(most) if np.allclose(known, known.round(k), rtol=1e-9, atol=0)), most)


def data(activity: pd.DataFrame, model: Model) -> Iterator[TextTable]:
    """Each isotherm and isobar. An equation of state's vapour pressures could spoil activity coefficients."""
    if not 0 < len(activity) <= _MOST_POINTS:
        return
    notes = [
        f"The activity coefficients are of the data, with the vapour and the pure liquids of {model.title}"
    ]
    for series in series_of(activity):
        rows = activity.iloc[series.rows].sort_values("x1")
        columns = {"T / K": column(rows, "T_K"), "P / kPa": 1000 * column(rows, "P_MPa")}
        columns = {heading: values for heading, values in columns.items() if np.ptp(values) > 0}
        columns |= {column_symbol(name): column(rows, name) for name in ("x1", "y1")}
        decimals = [_places(values, 6) for values in columns.values()]
        has_gamma = model.is_gamma_phi and bool(has(rows, "gamma1").any())
        if has_gamma:
            columns |= {"γ₁": column(rows, "gamma1"), "γ₂": column(rows, "gamma2")}
        state = {"isotherm": f" at {series.value:g} K", "isobar": f" at {pressure(series.value)}"}
        caption = f"Vapour-liquid equilibrium of {system(model)}{state.get(series.kind, '')}"
        caption += f", from {series.source}." if series.source else "."
        body = np.array(list(columns.values())).T.tolist()
        yield TextTable(
            list(columns), body, caption, [*decimals, 3, 3], notes=notes if has_gamma else ()
        ).without_blank_columns()
