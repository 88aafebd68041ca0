"""A study's tables: read, generated or derived, and stored in canonical form with their citation."""

import json
import logging
from collections.abc import Sequence
from dataclasses import asdict, replace

import pandas as pd

from tieline.errors import InputError
from tieline.quantities import is_measurement, is_uncertainty
from tieline.reading.exclusions import exclude
from tieline.reading.files import sha256, write_csv, write_text
from tieline.reading.generated import reference
from tieline.reading.reader import read_table
from tieline.reading.table import Table
from tieline.reading.thermoml import fetch
from tieline.report.destination import overwritten
from tieline.report.folder import FORMAT, json_text
from tieline.report.provenance import Input
from tieline.studies import queries
from tieline.studies.plan import Plan

log = logging.getLogger(__name__)


def _frame(rows: queries.Rows) -> pd.DataFrame:
    frame = pd.DataFrame(rows.rows, columns=rows.headings)
    numeric = [name for name in rows.headings if is_measurement(name) or is_uncertainty(name)]
    try:
        return frame.astype(dict.fromkeys(numeric, float))
    except ValueError as error:
        raise InputError(f"a canonical column should hold numbers: {error}.") from None


def _from_thermoml(plan: Plan, name: str) -> Table:
    """A file that cannot be used is noted and passed over, so that one odd record does not stop a study."""
    options, frames, notes = plan.study.data[name].read, [], []
    for compound, doi in plan.dois(name):
        path = fetch.cached(doi) or fetch.fetch(doi)
        chosen = options.model_copy(
            update={"where": {}, "units": {}, "columns": {}}
            | ({"components": [compound]} if compound else {})
        )
        try:
            frame = read_table(path, chosen).frame
            frames.append(frame.assign(compound=compound) if compound else frame)
        except InputError as error:
            notes.append(f"{doi} was passed over: {error.cause}")
            log.warning("%s", notes[-1])
    if not frames:
        raise InputError(f"none of the DOIs has usable data. {' '.join(notes)}")
    return Table(
        pd.concat(frames, ignore_index=True),
        notes=[f"Read from {len(frames)} files of NIST's ThermoML archive.", *notes],
    )


def ingest(plan: Plan, name: str) -> None:
    spec, (rows_path, about_path) = plan.study.data[name], plan.outputs(name)
    if spec.generate:
        table = reference.generate(spec.generate)
    elif spec.query:
        table = Table(
            _frame(plan.select(spec.query)), notes=[f"Derived by the query: {' '.join(spec.query.split())}"]
        )
    else:
        table = (
            _from_thermoml(plan, name)
            if plan.dois(name)
            else read_table(plan.source_files(name)[0], spec.read)
        )
    if not len(table):
        raise InputError("the table has no rows.")
    table = exclude(replace(table, lines=table.lines or list(range(2, len(table) + 2))), spec.exclude)
    for source in plan.source_files(name):
        if rows_path.exists() and source.samefile(rows_path):
            raise overwritten(source)
    write_csv(rows_path, table.frame.assign(line=table.lines) if table.path else table.frame)
    kind = reference.kind_of(spec.generate) if spec.generate else str(spec.kind)
    origin = f"{name} ({table.path.name})" if table.path else name
    about = Input(origin, sha256(table.path or rows_path), kind, spec.citation or table.citation, table.notes)
    write_text(about_path, json_text({"format": FORMAT, "rows": len(table), **asdict(about)}))


def about(plan: Plan, name: str) -> Input:
    record = json.loads(plan.outputs(name)[1].read_text(encoding="utf-8"))
    return Input(**{key: value for key, value in record.items() if key not in ("format", "rows")})


def load(plan: Plan, names: Sequence[str], where: str | None) -> Table:
    """The rows of some tables that meet a condition, one table after the other."""
    frames = [
        _frame(plan.select(f"SELECT * FROM {name}.rows" + (f" WHERE {where}" if where else "")))
        for name in names
    ]
    frame = pd.concat(frames, ignore_index=True) if len(frames) > 1 else frames[0]
    if not len(frame):
        raise InputError(f'no row meets the condition "{where}".')
    files = plan.source_files(names[0]) if len(names) == 1 and "line" in frame else []
    return Table(frame, frame["line"].astype(int).tolist(), files[0]) if files else Table(frame)
