"""A study as steps: what each needs and writes, and which cannot run for want of data."""

import graphlib
import hashlib
import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from tieline.errors import InputError, suggest
from tieline.reading.documents import check_format, read_yaml, validate
from tieline.reading.files import read_bytes
from tieline.reading.thermoml import fetch
from tieline.studies import queries, schema

# The files by which the workflow knows that a step has run.
_WRITES = {
    "fits": ("parameters.json", "points.csv", "deviations.csv", "report.html"),
    "series": ("parameters.json", "lines.csv"),
    "predictions": ("points.csv", "deviations.csv"),
    "diagrams": ("curves.csv", "summary.csv"),
    "comparisons": ("ranking.csv", "report.html"),
}
_SUFFIXES = {"data": ("csv", "json"), "tables": ("csv", "md", "tex"), "figures": ("png", "pdf")}
SECTIONS = ("data", *_WRITES, "tables", "figures")
_HAVE_MODELS = ("models", "fits", "series")


@dataclass(frozen=True)
class Step:
    section: str
    name: str
    spec: Any
    needs: tuple[str, ...]  # other steps
    models: tuple[str, ...]  # the entries under `models` that it reads


@cache
def code_version() -> str:
    """Changes with any line of the library, so that results never outlive the code that made them."""
    package = Path(__file__).parents[1]
    files = sorted(path for path in package.rglob("*") if path.suffix in (".py", ".c", ".h", ".html"))
    return hashlib.sha256(b"".join(path.read_bytes() for path in files)).hexdigest()


def _parameter_sources(content: Any) -> Iterator[Any]:
    """All that is listed under `parameters_from`, at any depth."""
    if isinstance(content, dict):
        named = content.get("parameters_from") or []
        yield from named if isinstance(named, list) else [named]
        content = list(content.values())
    for part in content if isinstance(content, list | tuple) else ():
        yield from _parameter_sources(part)


def literature_folder(named: str | None) -> Path | None:
    folder = named or os.environ.get("TIELINE_LITERATURE")
    if folder and not Path(folder).is_dir():
        raise InputError(
            "the literature folder does not exist.", folder, hint="Correct TIELINE_LITERATURE, or unset it."
        )
    return Path(folder) if folder else None


class Plan:
    """`literature` is the folder of data that cannot be redistributed. With `fetch`, DOIs stand in for it."""

    def __init__(
        self, path: Path, results: Path, processed: Path, literature: str | None = None, fetch: bool = False
    ) -> None:
        self.path, self.name, self.results, self.processed = path, path.stem, results, processed
        self.literature, self.fetch = literature_folder(literature), fetch
        self.document = read_yaml(path)
        check_format(self.document, schema.FORMAT)
        self.study = validate(schema.Study, self.document)
        self.section_of: dict[str, str] = {}
        for section in ("models", *SECTIONS):
            for name in getattr(self.study, section):
                # Some file systems, and SQL, do not tell letter case apart.
                if twin := next((other for other in self.section_of if other.lower() == name.lower()), None):
                    raise self.error(
                        f'the name "{name}" is already used under {self.section_of[twin]}.', "", section, name
                    )
                self.section_of[name] = section
        steps = {
            name: self._step(section, name)
            for name, section in self.section_of.items()
            if section != "models"
        }
        try:
            order = graphlib.TopologicalSorter(
                {name: step.needs for name, step in steps.items()}
            ).static_order()
            self.steps = {name: steps[name] for name in order}
        except graphlib.CycleError as error:
            circle = error.args[1]
            raise self.error(
                f"these steps need each other: {', '.join(circle)}.",
                "",
                self.section_of[circle[0]],
                circle[0],
            ) from None
        self.claim_needs = [
            self._queried([claim.computed for claim in group.expanded()], "claims", k)
            for k, group in enumerate(self.study.claims)
        ]
        self.claim_needs.append(self._cited_tables())
        for name in self.study.cover:
            self._known(name, ("figures",), "cover")

    def error(self, cause: str, hint: str = "", *keys: str | int) -> InputError:
        return InputError(cause, self.path, self.document.line(*keys), hint)

    @contextmanager
    def at(self, *keys: str | int) -> Iterator[None]:
        """Give an error that names no file this place in the study."""
        try:
            yield
        except InputError as error:
            if error.file:
                raise
            raise self.error(error.cause, error.hint, *keys) from None

    def _known(self, name: str, sections: tuple[str, ...], *keys: str | int) -> str:
        if self.section_of.get(name) not in sections:
            valid = [other for other, section in self.section_of.items() if section in sections]
            raise self.error(
                f'there is no "{name}" under {" or ".join(sections)}.', suggest(name, valid), *keys
            )
        return name

    def _queried(self, texts: list[str | None], *keys: str | int) -> list[str]:
        with self.at(*keys):
            for query in dict.fromkeys(filter(None, texts)):
                queries.check_syntax(query)
        return [
            self._known(step, SECTIONS[:-1], *keys)
            for text in texts
            for step, _ in queries.references(text or "")
        ]

    def _cited_tables(self) -> list[str]:
        """Checks every `see`. The ledger reads these tables, to find the numbers that cite them."""
        study = self.study
        citing: list[tuple[list[str], tuple[str | int, ...]]] = []
        if study.summary:
            citing.append((study.summary.see, ("summary",)))
        citing += [(finding.see, ("findings", k)) for k, finding in enumerate(study.findings)]
        ids = set()
        for k, group in enumerate(study.claims):
            for claim in group.expanded():
                if claim.id in self.section_of:
                    cause = f'the name "{claim.id}" is already used under {self.section_of[claim.id]}.'
                    raise self.error(cause, "", "claims", k)
                ids.add(claim.id)
                citing.append((claim.see, ("claims", k)))
        valid = [*study.tables, *study.figures, *filter(None, ids)]
        for names, place in citing:
            if unknown := [name for name in names if name not in valid]:
                cause = f'"see" names {", ".join(unknown)}, which is no table, figure or id of a claim.'
                raise self.error(cause, suggest(unknown[0], valid), *place)
        return [name for name in study.tables if any(name in names for names, _ in citing)]

    def lineage(self, name: str) -> list[str]:
        """A model entry, then the one that it is `like`, and so on."""
        chain = [name]
        while (parent := self.study.models[chain[-1]].get("like")) is not None:
            if self._known(str(parent), ("models",), "models", chain[-1], "like") in chain:
                raise self.error(f"{name} is like itself.", "", "models", name, "like")
            chain.append(parent)
        return chain

    def taken_by(self, name: str) -> list[str]:
        """The fits whose parameters a model entry takes."""
        owner = next((entry for entry in self.lineage(name) if "take" in self.study.models[entry]), name)
        fits = self.study.models[owner].get("take") or []
        return [
            self._known(str(fit), ("fits",), "models", owner, "take")
            for fit in (fits if isinstance(fits, list) else [fits])
        ]

    def _step(self, section: str, name: str) -> Step:
        spec, place = getattr(self.study, section)[name], (section, name)
        named = getattr(spec, "model", {})
        sources = [
            self._known(one, _HAVE_MODELS, *place, "model")
            for one in ([named] if isinstance(named, str) else named.values())
        ]
        if section == "series" and spec.predict:
            sources.append(self._known(spec.predict, ("models",), *place, "predict"))
        entries = [one for one in sources if self.section_of[one] == "models"]
        needs = [one for one in sources if one not in entries] + [
            fit for one in entries for fit in self.taken_by(one)
        ]
        needs += [self._known(one, ("data",), *place, "data") for one in getattr(spec, "data", [])]
        needs += [self._known(one, ("fits",), *place, "fits") for one in getattr(spec, "fits", {}).values()]
        texts = [
            getattr(spec, "query", None),
            *(layer.query for panel in getattr(spec, "panels", []) for layer in panel.layers),
        ]
        texts += [f"SELECT 1 FROM t WHERE {spec.where}"] if getattr(spec, "where", None) else []
        needs += self._queried(texts, *place)
        return Step(
            section,
            name,
            spec,
            tuple(dict.fromkeys(needs)),
            tuple(one for entry in entries for one in self.lineage(entry)),
        )

    def dois(self, name: str) -> list[tuple[str | None, str]]:
        """(compound, DOI) for a table whose rows come from ThermoML files, and otherwise nothing."""
        spec = self.study.data[name]
        if spec.literature and self.literature:
            return []
        return [
            (key, doi)
            for key, dois in (spec.dois if isinstance(spec.dois, dict) else {None: spec.dois}).items()
            for doi in dois
        ]

    def source_files(self, name: str) -> list[Path]:
        """The files outside the study that a table is read from."""
        spec = self.study.data[name]
        if spec.file:
            return [Path(os.path.normpath(self.path.parent / spec.file))]
        if spec.literature and self.literature:
            return [self.literature / spec.literature]
        with self.at("data", name, "dois"):
            return [fetch.cache_path(doi) for _, doi in self.dois(name)]

    @cached_property
    def missing(self) -> dict[str, list[str]]:
        """For each step that cannot run, the tables that it lacks."""
        lacking: dict[str, list[str]] = {}
        for name, step in self.steps.items():
            own = list(dict.fromkeys(table for need in step.needs for table in lacking.get(need, [])))
            if step.section == "data" and not (step.spec.generate or step.spec.query):
                files = self.source_files(name)
                if step.spec.file and not files[0].is_file():
                    raise self.error(
                        f"there is no file {files[0]}.",
                        "Paths start from the study file's folder.",
                        "data",
                        name,
                        "file",
                    )
                if not (files and all(path.exists() for path in files)) and not (
                    self.fetch and self.dois(name)
                ):
                    own = [name]
            lacking |= {name: own} if own else {}
        return lacking

    @property
    def absent(self) -> list[str]:
        """The tables whose own files are not here."""
        return [name for name, lacking in self.missing.items() if lacking == [name]]

    def runnable(self, *sections: str) -> list[Step]:
        return [
            step
            for step in self.steps.values()
            if step.section in (sections or SECTIONS) and step.name not in self.missing
        ]

    def folder(self, name: str) -> Path:
        section = self.section_of[name]
        return (
            self.processed
            if section == "data"
            else self.results / section / (name if section in _WRITES else "")
        )

    def outputs(self, name: str) -> list[Path]:
        section = self.section_of[name]
        return [
            self.folder(name) / file
            for file in _WRITES.get(section) or (f"{name}.{s}" for s in _SUFFIXES[section])
        ]

    def inputs(self, name: str) -> list[Path]:
        own = self.source_files(name) if self.section_of[name] == "data" else []
        return own + [path for need in self.steps[name].needs for path in self.outputs(need)]

    def table_path(self, name: str, table: str) -> Path:
        if self.section_of[name] in _WRITES:
            return self.folder(name) / f"{table}.csv"
        if table != "rows":
            raise InputError(f'{name} has no table "{table}".', hint=f"Its one table is {name}.rows.")
        return self.outputs(name)[0]

    def select(self, query: str, variables: dict[str, Any] | None = None) -> queries.Rows:
        return queries.select(query, self.table_path, variables)

    def fingerprint(self, name: str | None = None) -> str:
        """Changes with anything that a step reads from the study file, or without a name with any of it.

        That includes the files that its models take parameters from.
        """
        if name is None:
            content: Any = self.document.data, self.missing
        else:
            step = self.steps[name]
            entries = [self.study.models[entry] for entry in step.models]
            used = {key: value for key, value in self.study.components.items() if repr(key) in repr(entries)}
            content = step.spec.model_dump(), entries, used
        named = [self.path.parent / str(source) for source in _parameter_sources(content)]
        files = [path / "model.yaml" if path.is_dir() else path for path in named]
        parameters = [read_bytes(path) for path in files if path.is_file()]
        return hashlib.sha256(repr((content, parameters, code_version())).encode()).hexdigest()[:16]
