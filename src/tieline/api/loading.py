"""Model files: read, checked, and completed with constants from the database."""

import os
import re
from collections.abc import Iterable, Mapping, Sequence
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from tieline import kernels
from tieline.api.definition import FORMAT, check_value, resolve, with_zeros
from tieline.api.fluid import LoadedFluid
from tieline.api.model import Model
from tieline.api.shorthand import named_model
from tieline.errors import InputError, suggest
from tieline.models.base import Equation, Parameter, Rule
from tieline.models.choices import Choices
from tieline.models.gamma_phi.volatility import FORMS
from tieline.models.registry import FAMILIES
from tieline.models.routines import MANY
from tieline.models.substitutes import Substitute
from tieline.reading.documents import Document, check_format, read_yaml
from tieline.substances import components as database
from tieline.substances.ideal_gas import CP_KEY, cp_coefficients
from tieline.substances.reference_fluid import ReferenceFluid

if TYPE_CHECKING:
    from tieline.api.sources.request import Request

MAX_COMPONENTS = 50
SOURCES_KEY = "parameters_from"
_KEYS = (
    "format",
    "eos",
    "alpha",
    "mixing",
    "activity",
    "vapour",
    "translation",
    "virials",
    "components",
    "parameters",
    SOURCES_KEY,
)
# A component may carry these whether or not its equation uses them.
_CONSTANTS = ("Tc_K", "Pc_MPa", "omega", "Zc", "rhoc_mol_m3", "M_g_mol")
_NOTES = ("name", "cas", "source")

_lookup = cache(database.lookup)


class _Loader:
    def __init__(self, document: Document, prefix: tuple[str | int, ...]) -> None:
        self.document, self.prefix = document, prefix
        self.data = document.data
        self.placed: InputError | None = None  # the last error, which names its place in the file
        if not isinstance(self.data, Mapping):
            raise self.error('a model should be a set of "key: value" entries, such as "eos: pr".')
        for key in self.data:
            if key not in _KEYS:
                raise self.error(f'unknown key "{key}".', suggest(str(key), _KEYS), key)
        self.components = self._components()
        self.choices = Choices(
            self.data, self.components, self.error, lambda i: self.entry(i).cas, partial(LoadedFluid, self)
        )
        self.looked_up: dict[int, list[str]] = {}
        self.identified: dict[int, str] = {}  # CAS numbers by which a rule found its values
        self.substituted: dict[int, list[str]] = {}
        self.references: dict[int, ReferenceFluid] = {}
        self.parameters: dict[str, Parameter] = {}
        self.written: dict[str, float] = {}  # the values in the file
        self.derived: dict[str, float] = {}
        self.freed: set[str] = set()

    def error(self, cause: str, hint: str = "", *keys: str | int) -> InputError:
        self.placed = InputError(cause, self.document.path, self.document.line(*self.prefix, *keys), hint)
        return self.placed

    def _components(self) -> list[dict[str, Any]]:
        listed = self.data.get("components")
        if not isinstance(listed, list | tuple) or not 0 < len(listed) <= MAX_COMPONENTS:
            cause = f"components should be a list of 1 to {MAX_COMPONENTS} fluids."
            raise self.error(cause, "For example: components: [carbon dioxide, cyclohexane]", "components")
        components = [dict(entry) if isinstance(entry, Mapping) else {"name": entry} for entry in listed]
        for i, component in enumerate(components):
            name = component.setdefault("name", component.get("cas"))
            if not isinstance(name, str) or not name.strip():
                raise self.error(f"component {i + 1} needs a name, as text.", "", "components", i)
        return components

    def entry(self, i: int, missing: str = "") -> database.Component:
        try:
            return _lookup(str(self.components[i].get("cas") or self.components[i]["name"]))
        except InputError as error:
            hint = error.hint + (f"\nIt was looked up because {missing} is not given." if missing else "")
            raise self.error(error.cause, hint.strip(), "components", i) from None

    def constant(self, i: int, key: str) -> float:
        if self.components[i].get(key) is not None:
            return self.checked(
                Parameter(key, "", "", positive=key != "omega"), self.components[i][key], "components", i, key
            )
        constants = self.entry(i, key).constants
        if key not in constants:
            cause = f"{key} of {self.components[i]['name']} is neither given nor in the database."
            raise self.error(cause, "Give it in the model file.", "components", i)
        self.looked_up.setdefault(i, []).append(key)
        return constants[key]

    def checked(self, parameter: Parameter, value: Any, *keys: str | int) -> float:
        try:
            number = check_value(parameter, value)
        except InputError as error:
            raise self.error(error.cause, "", *keys) from None
        low, high = parameter.bounds
        if not low <= number <= high:
            cause = f"{parameter.key} is {number:g}, but this equation needs it between {low:g} and {high:g}."
            raise self.error(cause, "", *keys)
        return number

    def listed(self, i: int, key: str, members: list[Parameter]) -> dict[str, float]:
        """The values in a component's list, such as `antoine: [A, B, C]`. Defaults may be left off."""
        numbers, place = self.components[i][key], ("components", i, key)
        fewest = sum(not isinstance(p.default, float) for p in members)
        if not isinstance(numbers, list | tuple) or not fewest <= len(numbers) <= len(members):
            letters = ", ".join(p.key.removeprefix(key + "_") for p in members)
            raise self.error(f"{key} should be a list [{letters}], where {members[0].meaning}.", "", *place)
        return {p.name: self.checked(p, value, *place) for p, value in zip(members, numbers, strict=False)}

    def given(self, parameters: Mapping[str, Parameter]) -> dict[str, float]:
        """The values that the file gives, by full name. Any other key is an error."""
        values = {}
        for i, component in enumerate(self.components):
            own = {p.key: p for p in parameters.values() if p.component == i}
            lists = {p.listed_in for p in own.values() if p.listed_in}
            valid = [
                *own,
                *lists,
                *self.choices.unused,
                *self.choices.taken_by_component.get(i, {}),
                *_CONSTANTS,
                *_NOTES,
                CP_KEY,
                SOURCES_KEY,
            ]
            for key, value in component.items():
                if key in own and value is not None:
                    values[own[key].name] = self.checked(own[key], value, "components", i, key)
                elif key in lists and value is not None:
                    values |= self.listed(i, key, [p for p in own.values() if p.listed_in == key])
                elif key not in valid and not (key in self.choices.absent and not value):
                    cause = f'unknown key "{key}" for {component["name"]} in this model.'
                    raise self.error(cause, suggest(str(key), valid), "components", i, key)
        shared = self.data.get("parameters") or {}
        if not isinstance(shared, Mapping):
            raise self.error("parameters should be entries such as {k12: 0.1}.", "", "parameters")
        for key, value in shared.items():
            try:
                name = resolve(str(key), parameters, [component["name"] for component in self.components])
            except InputError as error:
                raise self.error(error.cause, error.hint, "parameters", key) from None
            values[name] = self.checked(parameters[name], value, "parameters", key)
        return values

    def value(self, name: str) -> float:
        if name in self.written:
            return self.written[name]
        if name not in self.derived:
            parameter = self.parameters[name]
            found = self.completed(parameter, name in self.freed)
            self.derived[name] = self.checked(parameter, found, "components", parameter.component or 0)
        return self.derived[name]

    def substitute(self, key: str, i: int, rule: Substitute) -> float:
        try:
            value = float(rule(LoadedFluid(self, i)))
        except InputError as error:
            if error is self.placed:
                raise
            hint = error.hint or f"It is needed because {key} is not given."
            raise self.error(error.cause, hint, "components", i) from None
        self.substituted.setdefault(i, []).append(rule.note)
        return value

    def completed(self, parameter: Parameter, is_free: bool) -> float:
        i = parameter.component
        rule: Rule | None = parameter.start if parameter.default is None and is_free else parameter.default
        if isinstance(rule, Substitute):
            return self.substitute(parameter.key, i or 0, rule)
        if rule is not None:
            return float(rule(LoadedFluid(self, i or 0)) if callable(rule) else rule)
        if i is not None and parameter.key in _CONSTANTS:
            return self.constant(i, parameter.key)
        owner = "" if i is None else f" of {self.components[i]['name']}"
        hint = f'Give it in a model file, or to `tieline fit` as --set "{parameter.name}=VALUE".'
        if parameter.start is not None:
            in_mixture = i is not None and len(self.components) > 1
            hint += " It comes from a fit of the pure fluid." if in_mixture else " Or fit it."
            if in_mixture:
                hint += (
                    f"\n{SOURCES_KEY} (--parameters-from) takes such a fit, a parameter file, or handbooks."
                )
        place = ("parameters",) if i is None else ("components", i)
        raise self.error(f"{parameter.key}{owner} ({parameter.meaning}) is not given.", hint, *place)

    def details(self, i: int, parameters: Mapping[str, Parameter]) -> dict[str, Any]:
        component = self.components[i]
        unused = [
            key
            for key in _CONSTANTS
            if component.get(key) is not None and f"{key}[{i + 1}]" not in parameters
        ]
        details: dict[str, Any] = {key: str(component[key]) for key in _NOTES if component.get(key)}
        details |= self.choices.taken_by_component.get(i, {}) | {key: self.constant(i, key) for key in unused}
        if component.get(CP_KEY) is not None:
            try:
                details[CP_KEY] = cp_coefficients(component[CP_KEY])
            except InputError as error:
                raise self.error(error.cause, error.hint, "components", i, CP_KEY) from None
        sources = [details.get("source")]
        if i in self.looked_up:
            entry, keys = self.entry(i), ", ".join(dict.fromkeys(self.looked_up[i]))
            sources.append(f"{keys} looked up as {entry.name}: {entry.source}")
            details["cas"] = entry.cas
        elif i in self.identified:
            details["cas"] = self.identified[i]
        sources += dict.fromkeys(self.substituted.get(i, []))
        if reference := self.references.get(i):
            sources.append(f"reference: {reference.source}, in {reference.package}")
        if any(sources):
            details["source"] = "; ".join(filter(None, sources))
        return details

    def equation(self) -> Equation:
        return self.choices.pick("eos", FAMILIES).build(self.choices)

    def model(self, free: Iterable[str]) -> Model:
        kernels.prepare(single=len(self.components) >= MANY)  # while the constants are looked up
        self.choices.free = free = list(free)
        equation = self.equation()
        known = {"format", "components", "parameters", *self.choices.taken}
        if unused := [key for key in self.data if key not in known]:
            named = " and ".join(f'"{key}"' for key in unused)
            used = ", ".join(f"{key}: {word}" for key, word in self.choices.taken.items())
            cause = f"{named} {'has' if len(unused) == 1 else 'have'} no meaning in this model ({used})."
            raise self.error(cause, "Leave it out, or change the model.", unused[0])
        parameters = self.parameters = {parameter.name: parameter for parameter in equation.parameters()}
        names = [component["name"] for component in self.components]
        self.freed = {resolve(name, parameters, names) for name in free}
        self.written = self.given(parameters)
        values = {name: self.value(name) for name in parameters}
        options = {key: word for key, word in self.choices.taken.items() if word != "none"}
        details = [self.details(i, parameters) for i in range(equation.n)]
        return Model(equation, with_zeros(parameters, values), values, options, details)


def listed_components(document: Document, prefix: tuple[str | int, ...] = ()) -> list[dict[str, Any]]:
    return _Loader(document, prefix).components


def names_sources(document: Document) -> bool:
    """Whether the model, or one of its components, has `parameters_from`."""
    listed = document.data.get("components") if isinstance(document.data, Mapping) else None
    holders = [document.data, *(listed if isinstance(listed, list | tuple) else ())]
    return any(isinstance(holder, Mapping) and SOURCES_KEY in holder for holder in holders)


def _request(document: Document, prefix: tuple[str | int, ...] = ()) -> "Request":
    from tieline.api.sources.request import Request  # its sources load models themselves

    return Request(document, prefix)


def source_files(document: Document) -> list[Path]:
    """Those that `parameters_from` names."""
    return _request(document).files() if names_sources(document) else []


def from_document(document: Document, free: Iterable[str] = (), prefix: tuple[str | int, ...] = ()) -> Model:
    """Parameters that are `free` (about to be fitted) may be left out. `prefix` is the model's place."""
    if not prefix:
        check_format(document, FORMAT)
    return (_request if names_sources(document) else _Loader)(document, prefix).model(free)


def component_keys(document: Document, prefix: tuple[str | int, ...] = ()) -> set[str]:
    """All that a component may have in this model."""
    loader = _Loader(document, prefix)
    equation = loader.equation()
    words = {key for taken in loader.choices.taken_by_component.values() for key in taken}
    own = [p for p in equation.parameters() if p.component is not None]
    return {p.key for p in own} | {p.listed_in for p in own if p.listed_in} | words | {*_CONSTANTS, *_NOTES}


def usual_free(document: Document) -> list[str]:
    """A mixture's main binary parameters, or those of a pure fluid that no database has."""
    loader = _Loader(_request(document).filled() if names_sources(document) else document, ())
    equation = loader.equation()
    if unknown_gases := [
        f"henry_A[{i + 1}]"
        for i, component in enumerate(loader.components)
        if component.get("vapour_pressure") == "henry" and not {"henry", "henry_A"} & component.keys()
    ]:
        return unknown_gases
    if equation.n > 1:
        return [p.name for p in equation.parameters() if re.fullmatch(r"[kgu][\d_]+", p.key)]
    if curve := [p.key for p in equation.parameters() if p.listed_in in FORMS]:
        return curve[:4]  # DIPPR's fifth constant is a whole power
    if unknown := [p.key for p in equation.parameters() if p.default is None and p.start is not None]:
        return unknown
    return [p.key for p in equation.parameters() if p.key in ("c1", "c2", "c3")]


def as_document(source: str | os.PathLike[str] | Mapping[str, Any]) -> Document:
    if not isinstance(source, Mapping | str | os.PathLike):
        raise InputError(f"a model should be a file or a dictionary, not a {type(source).__name__}.")
    return Document(source) if isinstance(source, Mapping) else read_yaml(source)


def load_model(
    source: str | os.PathLike[str] | Mapping[str, Any],
    components: Sequence[str | Mapping[str, Any]] | None = None,
) -> Model:
    """A model from a YAML or JSON file, or from a dictionary of the same content.

    With `components`, the source is the words of the command line, such as "nrtl" or "pr+mhv1+nrtl".
    """
    if components is not None:
        source = named_model(source, components)[0]
    return from_document(as_document(source))
