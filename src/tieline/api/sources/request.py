"""A model file's `parameters_from`: its sources are opened, and asked in their order."""

import json
import logging
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from itertools import combinations
from pathlib import Path
from typing import Any

from tieline.api import loading
from tieline.api.definition import check_value
from tieline.api.loading import SOURCES_KEY as KEY
from tieline.api.model import Model
from tieline.api.shorthand import MODEL_SUFFIXES
from tieline.api.sources import pairs
from tieline.api.sources.clapeyron import HEADER, ClapeyronFiles
from tieline.api.sources.feos import FeosFile
from tieline.api.sources.handbooks import Handbooks
from tieline.api.sources.results import ModelFile, main_parameters
from tieline.api.sources.source import Entry, Found, Source
from tieline.errors import InputError
from tieline.reading.documents import Document, read_yaml
from tieline.reading.files import read_bytes
from tieline.substances.ideal_gas import CP_KEY

log = logging.getLogger(__name__)

_WORDS = "chemsep, e-ppr78 or handbooks"
# A component that has all else of a source's set has a set of its own.
_EXTRAS = {"sites", "eps_hb_K", "kappa_hb", "beta_hb", "kappa_hb_A3", "r_c", "mu_D", "Q_DA", "M_g_mol", "cas"}


def _is_word(name: str) -> bool:
    return name.lower() == "handbooks" or pairs.is_table(name)


def _with_source(component: Entry, text: str) -> dict[str, Any]:
    return {**component, "source": "; ".join(filter(None, [component.get("source"), text]))}


def _merged(component: Entry, found: Found) -> dict[str, Any]:
    """The component's own values stand."""
    own = {key: value for key, value in component.items() if value is not None}
    if found.values.keys() - _EXTRAS <= own.keys():
        return dict(component)
    sites = found.values.get("sites")
    if sites and "sites" in own and str(own["sites"]).lower() != str(sites).lower():
        raise InputError(f"{own['name']} has sites: {own['sites']}, but {sites} in {found.origin}.")
    changed = [key for key, value in found.values.items() if own.get(key, value) != value and key != "sites"]
    exception = f", but for {', '.join(changed)}" if changed else ""
    return _with_source(
        {"name": own["name"]} | found.values | own, f"parameters{exception} from {found.origin}"
    )


class Request:
    def __init__(self, document: Document, prefix: tuple[str | int, ...] = ()) -> None:
        self.document, self.prefix = document, prefix
        self.content = {key: value for key, value in document.data.items() if key != KEY}
        self.components = loading.listed_components(replace(document, data=self.content), prefix)
        self.shared: dict[str, Source] = {}  # the sources of the model as a whole
        self.used: set[Source] = set()
        self.optional: set[str] = set()  # the keys that came from model files
        self.lacking: list[str] = []  # components that no source has, and that give no parameter themselves

    @contextmanager
    def _placed(self, *keys: str | int) -> Iterator[None]:
        """An error that names no file gets the place of the request."""
        try:
            yield
        except InputError as error:
            if error.file:
                raise
            line = self.document.line(*self.prefix, *keys, KEY)
            raise InputError(error.cause, self.document.path, line, error.hint) from None

    def _names(self, holder: Entry) -> list[str | Model]:
        given = holder.get(KEY) or []
        names = given if isinstance(given, list | tuple) else [given]
        if not all(isinstance(name, str | os.PathLike | Model) for name in names):
            raise InputError(f"{KEY} should name files, or be {_WORDS}.")
        return [name if isinstance(name, Model) else os.fspath(name) for name in names]

    def _path(self, name: str) -> Path:
        """Relative to the model file. A fit's folder stands for its model."""
        path = (self.document.path.parent if self.document.path else Path()) / name
        return path / "model.yaml" if path.is_dir() else path

    def files(self) -> list[Path]:
        with self._placed():
            holders = [self.document.data, *self.components]
            names = (name for holder in holders for name in self._names(holder))
            return [self._path(name) for name in names if isinstance(name, str) and not _is_word(name)]

    def sources(self) -> dict[str, Source]:
        """Those of the model as a whole."""
        with self._placed():
            return self._opened(self.document.data)

    def _opened(self, holder: Entry) -> dict[str, Source]:
        """By name. Clapeyron.jl's files are one source, at the place of the first."""
        sources: dict[str, Source] = {}
        tables: dict[Path, str] = {}
        for name in self._names(holder):
            if isinstance(name, Model):
                label = f"the model of {' + '.join(name.components)}"
                sources.setdefault(label, ModelFile(Document(name.to_dict()), label))
                continue
            if _is_word(name):
                sources[name] = pairs.Table(name) if pairs.is_table(name) else Handbooks()
                continue
            if not (path := self._path(name)).exists():
                raise InputError(f'{KEY}: there is no file "{path}".', hint=f"Name a file, or {_WORDS}.")
            text = read_bytes(path).decode("utf-8-sig", errors="replace")
            if text.lstrip('" ').startswith(HEADER):
                tables[path] = text
                sources[next(iter(tables)).name] = ClapeyronFiles(tables)
            elif text.lstrip().startswith("["):
                try:
                    sources[name] = FeosFile(path, json.loads(text))
                except json.JSONDecodeError as error:
                    raise InputError(f"this is not valid JSON: {error.msg}.", path, error.lineno) from None
            elif path.suffix.lower() not in MODEL_SUFFIXES:
                raise InputError(
                    "this is no model file, and no parameter file of feos or Clapeyron.jl.", path
                )
            elif loading.names_sources(document := read_yaml(path)):
                hint = "Name its sources themselves, or the result of a fit."
                raise InputError(f"a source cannot have {KEY} itself.", path, hint=hint)
            else:
                sources[name] = ModelFile(document, "/".join(Path(name).parts[-2:]))
        return sources

    def _component(
        self, component: Entry, sources: Iterable[Source], content: Entry
    ) -> dict[str, Any] | None:
        for source in sources:
            if source.has_components and (found := source.component(component, content)):
                self.used.add(source)
                if isinstance(source, ModelFile):
                    self.optional |= found.values.keys()
                return _merged(component, found)
        return None

    def filled(self) -> Document:
        """The model file with its components' parameters written in, and with no request."""
        self.shared = self.sources()
        own = []
        for i, component in enumerate(self.components):
            with self._placed("components", i):
                own.append(self._opened(component))
        content = dict(self.content)
        for source in (source for sources in (self.shared, *own) for source in sources.values()):
            content |= source.words(content)
        components = []
        for i, (given, sources) in enumerate(zip(self.components, own, strict=True)):
            component = {key: value for key, value in given.items() if key != KEY}
            with self._placed(*(("components", i) if sources else ())):
                found = self._component(component, (sources or self.shared).values(), content)
                if sources and not found:
                    raise InputError(f"{' and '.join(sources)} has no parameters of {component['name']}.")
            if not found and component.keys() <= {"name", "cas", "sites"}:
                self.lacking.append(component["name"])
            components.append(found or component)
        content["components"] = components
        document = replace(self.document, data=content)
        # Another model's file may have keys that only it uses, such as UNIQUAC's r and q.
        valid = {*loading.component_keys(document, self.prefix), CP_KEY}
        for component, given in zip(components, self.components, strict=True):
            for key in component.keys() & self.optional - valid - given.keys():
                del component[key]
        return document

    def _pair(self, model: Model, i: int, j: int) -> Found | None:
        for source in self.shared.values():
            if (source.has_pairs or source in self.used) and (found := source.pair(model, i, j)):
                self.used.add(source)
                return found
        return None

    def _with_pairs(self, model: Model, free: set[str]) -> Model:
        given = {model.resolve(str(key)) for key in self.content.get("parameters") or {}}
        has_pairs = any(source.has_pairs for source in self.shared.values())
        main = main_parameters(model)
        values, details, missing = dict[str, float](), list(model.details), []
        for i, j in combinations(range(model.equation.n), 2):
            names, partner = main.get((i, j), set()), model.components[j]
            if names and names <= given:
                continue
            if found := self._pair(model, i, j):
                taken = {name: value for name, value in found.values.items() if name not in given}
                values = {n: check_value(model.parameters[n], value) for n, value in taken.items()} | values
                verb = "started from" if taken.keys() & free else "from"
                details[i] = _with_source(
                    details[i], f"{', '.join(taken)} (with {partner}) {verb} {found.origin}"
                )
            elif has_pairs and names and not names & (free | given):
                missing.append(f"{model.components[i]} + {partner}")
                details[i] = _with_source(details[i], f"no source has the pair with {partner}")
        if missing and len(missing) == len(main):
            raise InputError(f"{' and '.join(self.shared)} has no parameters for {', '.join(missing)}.")
        if missing:
            log.warning("No source has %s, so their binary parameters are zero.", ", ".join(missing))
        return replace(model.with_values(values), details=details)

    def model(self, free: Iterable[str]) -> Model:
        document, free = self.filled(), list(free)
        files = [name for name, source in self.shared.items() if source.has_components]
        note = f"{' and '.join(files)} has no parameters of {', '.join(self.lacking)}"
        try:
            model = loading.from_document(document, free, self.prefix)
        except InputError as error:
            if files and self.lacking:
                raise InputError(
                    error.cause, error.file, error.line, f"{note}.\n{error.hint}".strip()
                ) from None
            raise
        with self._placed():
            model = self._with_pairs(model, {model.resolve(name) for name in free})
            for name, source in self.shared.items():
                if isinstance(source, ModelFile) and source not in self.used:
                    raise InputError(
                        f"{name} is for {' + '.join(source.model.components)}, and gives nothing here."
                    )
        if self.lacking and any(not isinstance(self.shared[name], ModelFile) for name in files):
            log.warning("%s, which keeps the model's defaults.", note)
        return model
