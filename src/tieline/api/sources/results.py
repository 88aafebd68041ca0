"""tieline's own model files, such as the result of a fit, as a source for another model."""

import logging
from collections.abc import Mapping

from tieline.api.definition import Definition
from tieline.api.loading import from_document
from tieline.api.sources.source import Entry, Found, Source
from tieline.errors import InputError
from tieline.models.base import Parameter
from tieline.reading.documents import Document
from tieline.substances.names import fold
from tieline.substances.vapour_pressure import identity

log = logging.getLogger(__name__)

_ALIKE = {"matched": "mathias-copeman"}  # one function, with the coefficients from elsewhere
_PAIR_WORDS = ("mixing", "activity")
_MAIN_STEMS = ("k", "g", "u")
_OPEN = (None, "soave", "absent")


def _alpha(word: object) -> str:
    return _ALIKE.get(str(word).lower(), str(word).lower())


def same_component(one: Entry, other: Entry) -> bool:
    first, second = identity(one), identity(other)
    return first.cas == second.cas if first and second else fold(one["name"]) == fold(other["name"])


def pair_parameters(source: Definition, places: Mapping[int, int], n: int) -> dict[str, Parameter]:
    """A model's binary parameters, by their names in a mixture of n that has its components at `places`."""
    return {
        pair.name_between(places[pair.i], places[pair.j], n): parameter
        for parameter in source.parameters.values()
        if (pair := parameter.pair) and pair.i in places and pair.j in places
    }


def main_parameters(model: Definition) -> dict[tuple[int, int], set[str]]:
    """For each pair that has any, the parameters without which it is not described."""
    main: dict[tuple[int, int], set[str]] = {}
    for name, parameter in model.parameters.items():
        if (pair := parameter.pair) and pair.stem in _MAIN_STEMS and not pair.suffix:
            main.setdefault((min(pair.i, pair.j), max(pair.i, pair.j)), set()).add(name)
    return main


class ModelFile(Source):
    has_components = True

    def __init__(self, document: Document, label: str) -> None:
        self.model, self.path, self.label = from_document(document), document.path or label, label
        self.has_pairs = self.model.equation.n > 1

    def _place(self, component: Entry) -> int | None:
        return next((k for k, own in enumerate(self.model.details) if same_component(own, component)), None)

    def words(self, content: Entry) -> dict[str, str]:
        options = self.model.options
        if str(content.get("eos", options["eos"])).lower() != options["eos"]:
            return {}
        keys = ["eos", "alpha", "vapour"]
        if self.has_pairs and not content.keys() & _PAIR_WORDS:
            keys += _PAIR_WORDS
        # Soave's function and an absent vapour leave the choice to the other sources.
        return {key: options[key] for key in keys if key not in content and options.get(key) not in _OPEN}

    def component(self, component: Entry, content: Entry) -> Found | None:
        if (place := self._place(component)) is None:
            return None
        options = self.model.options
        for key in ("eos", "alpha"):
            theirs, ours = options.get(key), content.get(key, options.get(key))
            if _alpha(theirs) != _alpha(ours) and (theirs, ours) != ("soave", "mathias-copeman"):
                raise InputError(
                    f"its parameters are for {key}: {theirs}, but this model has {ours}.", self.path
                )
        entry = self.model.to_dict()["components"][place]
        if content.get("activity") != options.get("activity"):
            entry.pop("groups", None)  # each table of UNIFAC has subgroups of its own
        earlier = entry.pop("source", "")
        del entry["name"]
        return Found(entry, self.label + (f" ({earlier})" if earlier else ""))

    def _warn_of_other_constants(self, model: Definition, places: dict[int, int]) -> None:
        """A pair's parameters hold with the pure parameters that they were fitted with."""
        differing = []
        for name, parameter in self.model.parameters.items():
            if parameter.component is not None and parameter.component in places:
                place = places[parameter.component]
                ours = model.values.get(parameter.of(place).name, model.details[place].get(parameter.key))
                if ours != self.model.values[name]:
                    differing.append(f"{parameter.key} of {model.components[place]}")
        vapours = {self.model.options.get("vapour"), model.options.get("vapour")}
        if len(vapours) > 1 and "absent" not in vapours:
            differing.append("vapour")
        if differing and model.options.get("vapour") != "absent":
            log.warning("The pair in %s was fitted with another %s.", self.label, ", ".join(differing))

    def pair(self, model: Definition, i: int, j: int) -> Found | None:
        a, b = self._place(model.details[i]), self._place(model.details[j])
        if a is None or b is None:
            return None
        words = ("eos", *_PAIR_WORDS)
        if any(self.model.options.get(key) != model.options.get(key) for key in words):
            hint = "To take a component alone, name the file under that component."
            raise InputError(
                f"its pair is for {self.model.title}, not for {model.title}.", self.path, hint=hint
            )
        places, theirs = {a: i, b: j}, self.model.values
        values = {
            name: theirs[parameter.name]
            for name, parameter in pair_parameters(self.model, places, model.equation.n).items()
            if theirs[parameter.name] or not parameter.minor
        }
        for name, parameter in self.model.parameters.items():
            is_common = not parameter.pair and parameter.component is None and name in model.values
            if is_common and (value := theirs[name]) != parameter.default:
                values[name] = value  # such as q1, or an energy between UNIFAC's groups
        self._warn_of_other_constants(model, places)
        return Found(values, self.label)
