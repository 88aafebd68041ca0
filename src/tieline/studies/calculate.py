"""The steps of a study that calculate: fits, series, predictions, diagrams and comparisons."""

from itertools import product

import numpy as np
import pandas as pd

from tieline.api.model import Model
from tieline.checks.flags import checked_fit
from tieline.checks.slips import doubts, forgotten_sites
from tieline.errors import InputError, suggest
from tieline.fitting import fit as fitting
from tieline.fitting import series as homologues
from tieline.fitting.problem import System
from tieline.fitting.results import tabulate
from tieline.fitting.settings import Settings
from tieline.measurements.tables import predict
from tieline.reading.files import write_csv
from tieline.reading.table import Table
from tieline.report import export, fit_files, paper
from tieline.report.folder import FORMAT, Folder
from tieline.studies import ingest, models, schema
from tieline.studies.plan import Plan


def output_folder(plan: Plan, name: str) -> Folder:
    return Folder(
        plan.folder(name),
        [plan.path, *(path for table in plan.study.data for path in plan.source_files(table))],
    )


def settings_of(spec: schema.Fit) -> Settings:
    return Settings(**spec.model_dump(include=set(Settings.model_fields)))


def fit(plan: Plan, name: str) -> None:
    spec = plan.study.fits[name]
    starts, table = models.starting_models(plan, name), ingest.load(plan, spec.data, spec.where)
    result = checked_fit(starts, table, settings_of(spec))
    written = models.contents(plan, spec.model) if spec.model in plan.study.models else []
    unbonded = [words for pair in zip(starts, written, strict=False) for words in forgotten_sites(*pair)]
    result.notes[:0] = [*doubts(result, starts[0], table), *unbonded]
    with output_folder(plan, name) as folder:
        title = f"The fit {name} of the study {plan.name}. {spec.note}".strip()
        fit_files.write(result, folder, [ingest.about(plan, table) for table in spec.data], title)


def series(plan: Plan, name: str) -> None:
    spec = plan.study.series[name]
    family = {model.components[0]: model for model in models.families(plan, spec.model)[0].models}
    predicted = models.families(plan, spec.predict, homologues.KEYS)[0].models if spec.predict else []
    known = [*family, *(model.components[0] for model in predicted)]
    for word in [*spec.members, *spec.masses]:
        if word not in (family if word in spec.members else known):
            raise InputError(f'the series has no fluid "{word}".', hint=suggest(word, known))

    def mass(model: Model) -> float:
        return spec.masses.get(model.components[0]) or homologues.mass_of(model)

    members = [family[word] for word in spec.members or family]
    lines = homologues.regress(members, list(map(mass, members)))
    lines |= {quantity: homologues.Line(*line) for quantity, line in spec.lines.items()}
    results = [homologues.predict(lines, model, mass(model)) for model in predicted or members]
    with output_folder(plan, name) as folder:
        write_csv(
            folder / "lines.csv",
            pd.DataFrame([{"quantity": key, **line._asdict()} for key, line in lines.items()]),
        )
        points = [
            {"compound": model.components[0], "role": role, "M_g_mol": mass(model)}
            | dict(zip(lines, homologues.quantities(model), strict=True))
            for role, group in (("member", members), ("predicted", results))
            for model in group
        ]
        write_csv(folder / "points.csv", pd.DataFrame(points))
        files = [f"models/{number:02}.yaml" for number in range(1, len(results) + 1)]
        for file, model in zip(files, results, strict=True):
            model.save(folder / file)
        _save_parameters([("", model) for model in results], folder)
        folder.json("parameters.json", {"format": FORMAT, "fits": [{"label": "", "models": files}]})


def _save_parameters(labelled: list[tuple[str, Model]], folder: Folder) -> None:
    entries = [(label, model, set[str]()) for label, model in labelled]
    paper.save_parameters(
        export.conventions(entries), [paper.constants(entries, of_mixture=True)], folder / ""
    )


def _on_grid(model: Model, spec: schema.Prediction) -> System:
    """`Tr` is reduced by the model's own critical temperature."""
    axes = {}
    for key, axis in spec.grid.items():
        if isinstance(axis, schema.Steps):
            axes[key] = (np.geomspace if axis.log else np.linspace)(axis.first, axis.last, axis.count)
        else:
            axes[key] = np.atleast_1d(axis)
    if np.prod([len(axis) for axis in axes.values()]) > 1e6:
        raise InputError("the grid has more than a million points.")
    frame = pd.DataFrame(list(product(*axes.values())), columns=list(axes))
    if "Tr" in frame:
        frame["T_K"] = frame["Tr"] * float(model.critical_point().T)
    return System(
        model, Table(frame.assign(compound=model.components[0]) if model.equation.n == 1 else frame)
    )


def prediction(plan: Plan, name: str) -> None:
    spec, frames = plan.study.predictions[name], []
    table = ingest.load(plan, spec.data, spec.where) if spec.data else None
    found = models.labelled(plan, spec.model, spec.only)
    for label, family in found:
        if table is None:
            systems = [_on_grid(model, spec) for model in family]
        else:
            systems = fitting.systems_of(family, table)
        for model, rows in systems:
            frames.append(
                predict(model, rows, spec.calculate, convention=spec.convention).assign(model=label)
            )
    points = pd.concat(frames, ignore_index=True)
    with output_folder(plan, name) as folder:
        write_csv(folder / "points.csv", points[["model", *points.columns.drop("model")]])
        write_csv(folder / "deviations.csv", tabulate(points))
        _save_parameters([(label, model) for label, family in found for model in family], folder)


def diagram(plan: Plan, name: str) -> None:
    spec, frames, summary = plan.study.diagrams[name], [], []
    for label, family in models.labelled(plan, spec.model, spec.only):
        for model in family:
            tags = {"model": label} | ({"compound": model.components[0]} if model.equation.n == 1 else {})
            parts = []
            if spec.critical and model.equation.n == 1:
                point = model.critical_point()
                summary.append(
                    tags
                    | {"T_K": float(point.T), "P_MPa": float(point.P) / 1e6, "rho_mol_m3": float(point.rho)}
                )
            elif spec.critical:
                found = model.diagram(spec.T_min_K)
                summary.append(tags | fit_files.phase_columns(found.to_dict()))
                parts.append(found.to_frame().assign(diagram="critical"))
            for T in spec.isotherms_K:
                parts.append(model.isotherm(T).to_frame().assign(diagram="isotherm", at=T))
            for P in spec.isobars_MPa:
                parts.append(model.isobar(P * 1e6).to_frame().assign(diagram="isobar", at=P))
            if spec.inversion:
                curve = model.inversion_curve()
                parts.append(
                    pd.DataFrame({"T_K": curve.T, "P_MPa": curve.P / 1e6}).assign(
                        curve="inversion", diagram="inversion"
                    )
                )
            frames += [part.assign(**tags) for part in parts if len(part)]
    with output_folder(plan, name) as folder:
        write_csv(folder / "curves.csv", pd.concat(frames) if frames else pd.DataFrame(columns=["model"]))
        write_csv(
            folder / "summary.csv", pd.DataFrame(summary) if summary else pd.DataFrame(columns=["model"])
        )
