"""What each command does."""

import logging
import sys
from argparse import Namespace
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from tieline.cli import options
from tieline.errors import InputError

if TYPE_CHECKING:
    from tieline.api.diagrams.binary import Diagram
    from tieline.api.diagrams.envelope import Envelope
    from tieline.api.diagrams.ternary import TernaryDiagram
    from tieline.api.model import Model

log = logging.getLogger(__name__)

_MARKS = "The mark is %.2f out of 20, and %.2f with the success ratio."


def _say(notes: Iterable[str]) -> None:
    for note in notes:
        log.info("%s", note)


def read(arguments: Namespace) -> None:
    from tieline.reading.files import csv_text, read_bytes
    from tieline.reading.thermoml import archive_file

    if arguments.list:
        if not archive_file.is_xml(read_bytes(arguments.file)):
            raise InputError("--list is for ThermoML, which this is not.", arguments.file)
        print("\n".join(archive_file.describe(arguments.file)))
        return
    table = options.table(arguments, arguments.components)
    _say(table.notes)
    sys.stdout.write(csv_text(table.frame))


def predict(arguments: Namespace) -> None:
    from tieline.api.loading import load_model
    from tieline.measurements import tables
    from tieline.measurements.registry import all_kinds
    from tieline.reading import masses
    from tieline.reading.files import csv_text

    for option, default in (("convention", "own"), ("branch", "normal")):
        takers = [name for name, kind in all_kinds().items() if option in kind.options]
        if getattr(arguments, option) != default and arguments.calculate not in takers:
            raise InputError(f"--{option} is for {', '.join(takers)}.")
    model = load_model(arguments.model)
    table = options.table(arguments, model.components, masses.of_model(model.details))
    points = tables.predict(model, table, arguments.calculate, arguments.branch, arguments.convention)
    _say(table.notes)
    sys.stdout.write(csv_text(points.drop(columns="calculation")))
    if failed := (points["status"] != "ok").sum():
        log.warning("%d of %d points are not ok; the column status says why.", failed, len(points))


def assemble(arguments: Namespace) -> None:
    from tieline.api.sources.assembly import assemble
    from tieline.reading.documents import yaml_text

    if arguments.output and Path(arguments.output).exists():
        raise InputError("this exists already.", arguments.output, hint="Remove it, or name another file.")
    model = assemble(arguments.parts, arguments.components)
    if arguments.output:
        model.save(arguments.output)
        log.info("The model of %s is %s.", " + ".join(model.components), arguments.output)
    else:
        sys.stdout.write(yaml_text(model.to_dict()))


def _envelope(model: "Model", arguments: Namespace) -> "Envelope":
    z = arguments.envelope
    if arguments.T_min is not None:
        raise InputError("--T-min is for a binary's global diagram, and not for an envelope.")
    is_whole_binary = len(z) == len(model.components) == 2 and abs(sum(z) - 1) < 1e-3
    return model.envelope(z[:1] if is_whole_binary else z)


def _ternary(model: "Model", arguments: Namespace) -> "TernaryDiagram":
    if arguments.envelope or arguments.T_min is not None:
        raise InputError(
            "--T and --P are for a ternary's triangle, and go with neither --envelope nor --T-min."
        )
    if arguments.T is None:
        raise InputError("a ternary's triangle needs its temperature.", hint="Add --T 298.15, for example.")
    if arguments.P is None:
        found = model.ternary_diagram(arguments.T)
    else:
        found = model.ternary_diagram(arguments.T, 1e6 * arguments.P)
    if found.status != "ok":
        log.warning("Part of the diagram is missing, where the flash is %s.", found.status)
    return found


def _global_diagram(model: "Model", arguments: Namespace) -> "Diagram":
    if len(model.components) > 2:
        hint = "For the envelope of one composition, give its mole fractions after --envelope."
        if len(model.components) == 3:
            hint += "\nFor the triangle, give its temperature in K after --T."
        raise InputError("the global diagram is for a binary.", arguments.model, hint=hint)
    return model.diagram(arguments.T_min)


def diagram(arguments: Namespace) -> None:
    from tieline.api.loading import load_model
    from tieline.plots import drawing
    from tieline.reading.files import write_csv
    from tieline.report.folder import FORMAT, Folder, json_text

    model = load_model(arguments.model)
    found: TernaryDiagram | Envelope | Diagram
    if arguments.T is not None or arguments.P is not None:
        found, name, table = _ternary(model, arguments), "ternary", "tie_lines"
    elif arguments.envelope:
        found, name, table = _envelope(model, arguments), "envelope", "curves"
    else:
        found, name, table = _global_diagram(model, arguments), "diagram", "curves"
    summary = {"format": FORMAT, **found.to_dict()}
    if arguments.output:
        with Folder(Path(arguments.output), [Path(arguments.model)]) as folder:
            drawing.save(found._figure(), folder / "")
            write_csv(folder / f"{table}.csv", found.to_frame())
            folder.json(f"{name}.json", summary)
    sys.stdout.write(json_text(summary))


def _study(arguments: Namespace) -> None:
    from tieline.studies import claims, run
    from tieline.studies.plan import Plan

    path = Path(arguments.file)
    results = Path(arguments.output or Path("results", path.stem))
    plan = Plan(path, results, results / "data", arguments.literature, arguments.fetch)
    run.run_study(plan, arguments.only)
    for name in plan.absent:
        log.warning("The table %s is not here, so the steps that need it were not run.", name)
    if not arguments.only:
        for movement in claims.movements(claims.read(results)):
            log.warning("%s", movement)
    log.info("The results are in %s.", results if arguments.only else results / "report.html")


def fit(arguments: Namespace) -> None:
    suffix = Path(arguments.file).suffix.lower()
    names_a_model = arguments.eos or arguments.activity or arguments.model or arguments.best
    if suffix in (".yaml", ".yml") or (suffix == ".json" and not names_a_model):
        if arguments.more:
            raise InputError(
                "a study file names its own data, so no more files can follow it.", arguments.file
            )
        options.refuse_others(
            arguments, "a study file holds its own settings", "output", "only", "literature", "fetch"
        )
        _study(arguments)
        return
    from tieline.report.fit_page import estimates, findings, outcome
    from tieline.tasks import single

    if arguments.only or arguments.fetch or arguments.literature:
        raise InputError("--only, --literature and --fetch are for a study file.")
    output = Path(arguments.output or f"{Path(arguments.file).stem}_fit")
    model = options.model(arguments)
    free, fixed = (None, {}) if arguments.best else options.free_and_fixed(arguments, model)
    result = single.fit(
        model,
        [arguments.file, *arguments.more],
        free,
        output=output,
        fixed=fixed,
        best=arguments.best,
        **options.record(arguments),
        **options.settings(arguments),
    )
    print(estimates(result).plain())
    if {"mixing", "activity"} <= result.fits[0].models[0].options.keys():
        log.info("The energies hold for this mixing rule only, not for the activity model on its own.")
    if "mark" in (marks := result.fits[0].statistics) and len(result.fits) == 1:
        log.info(_MARKS + " That is on the data fitted.", marks["mark"], marks["mark_with_success_ratio"])
    _say([outcome(result, []), *findings(result)])
    for warning in result.warnings:
        log.warning("%s", warning)
    log.info("The report is %s.", output / "report.html")


def compare(arguments: Namespace) -> None:
    from tieline.report.comparison_files import ranking_table, summary_table
    from tieline.report.consistency import consistency_in_words
    from tieline.tasks import compare as comparing

    output = Path(arguments.output or f"{Path(arguments.file).stem}_comparison")
    in_words = not all(map(comparing.is_file, arguments.models))
    components: list[Any] | None = options.components(arguments, "") if in_words else None
    if sources := arguments.parameters_from:
        if not components:
            raise InputError("--parameters-from cannot be used with model files, which say it.")
        components = [{"name": name, "parameters_from": sources} for name in components]
    result = comparing.compare(
        arguments.models,
        [arguments.file, *arguments.more],
        components=components,
        hold_out=arguments.hold_out,
        output=output,
        **options.record(arguments),
        **options.settings(arguments),
    )
    print(ranking_table(result).plain())
    if result.hold_out == "point":
        print(f"\n{summary_table(result).plain()}")
    _say([result.verdict, *consistency_in_words(result.consistency, result.quality)])
    for warning in result.warnings:
        log.warning("%s", warning)
    log.info("The report is %s.", output / "report.html")


def grade(arguments: Namespace) -> None:
    from tieline.fitting.grading.rules import PROPERTIES
    from tieline.reading.files import csv_text
    from tieline.report.tables import TextTable
    from tieline.tasks import grade as grading

    found = grading.grade(arguments.model, [arguments.file, *arguments.more], read=options.reading(arguments))
    if arguments.points:
        sys.stdout.write(csv_text(found.points))
        return
    rows = [[PROPERTIES[name].title, *cells] for name, *cells in found.properties.itertuples(index=False)]
    headings = ["property", "points", "dropped", "success ratio", "error / %", "mark", "with the ratio"]
    print(TextTable(headings, rows, decimals=[None, None, None, 2, 1, 2, 2]).plain())
    print(_MARKS % (found.mark, found.mark_with_success_ratio))


def export(arguments: Namespace) -> None:
    from tieline.tasks.export import export

    output = Path(arguments.output or f"{Path(arguments.model).resolve().stem}_export")
    refused = export(arguments.model, output, arguments.to, liquid_only=arguments.liquid_only)
    _say(f"No file for {tool}: {reason}." for tool, reason in refused.items())
    log.info("The files, and their conventions, are listed in %s.", output / "README.md")


def fetch(arguments: Namespace) -> None:
    from tieline.reading.thermoml import archive_file, fetch

    path = fetch.fetch(arguments.doi)
    _say(archive_file.describe(path))
    print(path)


def init(arguments: Namespace) -> None:
    from tieline.studies.template import init, own_study

    if bool(arguments.data) != bool(arguments.components) or (arguments.model and not arguments.data):
        raise InputError("a study of your own needs both --data and --components.")
    study = arguments.data and own_study(Path(arguments.data), arguments.model or "pr", arguments.components)
    count = init(Path(arguments.folder), study)
    log.info(
        "Wrote %d files. Run `snakemake` in %s to build what config/studies holds.", count, arguments.folder
    )
