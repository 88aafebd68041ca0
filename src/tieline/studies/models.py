"""The models that a study names: its entries, and the results of its fits and series."""

import json
import logging
from collections.abc import Iterable
from dataclasses import replace
from typing import Any, NamedTuple

from tieline.api.loading import SOURCES_KEY, from_document, load_model
from tieline.api.model import Model
from tieline.api.sources.results import main_parameters, pair_parameters
from tieline.errors import InputError, suggest
from tieline.fitting import series
from tieline.models.base import Parameter
from tieline.studies.plan import Plan
from tieline.substances.components import same_compound

log = logging.getLogger(__name__)

_OWN_KEYS = ("like", "take", "fluids", "each")
Values = dict[str, float]


class Family(NamedTuple):
    """One model, or one for each of several pure fluids."""

    label: str  # the isotherm or source, if it is one of a split fit's
    models: list[Model]


def _merged(plan: Plan, name: str) -> dict[str, Any]:
    entry: dict[str, Any] = {}
    for ancestor in reversed(plan.lineage(name)):
        own = plan.study.models[ancestor]
        nested = {
            key: entry[key] | own[key]
            for key in ("parameters", "each")
            if isinstance(own.get(key), dict) and isinstance(entry.get(key), dict)
        }
        entry = {key: value for key, value in (entry | own | nested).items() if value is not None}
    return entry


def contents(plan: Plan, name: str) -> list[dict[str, Any]]:
    """The content of a model file for each model of an entry."""
    entry = _merged(plan, name)
    plain = {key: value for key, value in entry.items() if key not in _OWN_KEYS}
    if "fluids" in entry and "components" in entry:
        raise plan.error(
            "give either components (one mixture) or fluids (several pure ones).", "", "models", name
        )
    listed, each = entry.get("fluids", entry.get("components")), entry.get("each", {})
    if not isinstance(listed, list) or not listed or not isinstance(each, dict):
        raise plan.error(
            "components or fluids should be a list, and each a set of entries.", "", "models", name
        )
    components = []
    for given in listed:
        own = given if isinstance(given, dict) else {"name": given}
        components.append(plan.study.components.get(str(own.get("name")), {}) | each | own)
    return [
        plain | {"components": group}
        for group in ([[one] for one in components] if "fluids" in entry else [components])
    ]


def _free_in(plan: Plan, fit: str) -> list[str]:
    spec = plan.study.fits[fit]
    return [*spec.free, *(series.KEYS if spec.series else ())]


def _places(source: Model, components: list[str]) -> dict[int, int]:
    """Where each component of a fitted model stands among others, by its name."""
    if source.components == components:
        return {i: i for i in range(len(components))}
    return {i: components.index(name) for i, name in enumerate(source.components) if name in components}


def _of_pairs(source: Model, fitted: list[Parameter], components: list[str]) -> tuple[Values, Values]:
    """The fitted binary parameters under their new names, and the others that their fit had."""
    places, free, fixed = _places(source, components), {}, {}
    pairs = [{p.pair.i, p.pair.j} for p in fitted if p.pair]
    for name, parameter in pair_parameters(source, places, len(components)).items():
        pair, value = parameter.pair, source.values[parameter.name]
        if parameter in fitted:
            free[name] = value
        elif pair and {pair.i, pair.j} in pairs and value != parameter.default:
            fixed[name] = value
    return free, fixed


def _other_names(source: Model, components: list[str]) -> list[tuple[str, str]]:
    """If a mixture lacks a fitted one's components only in name: those names, and what it calls them."""
    missing = [name for name in source.components if name not in components]
    others = [next((one for one in components if same_compound(one, name)), "") for name in missing]
    return list(zip(missing, others, strict=True)) if all(others) else []


def _taken(plan: Plan, name: str, components: list[str], dry: bool) -> tuple[Values, Values]:
    """Fitted values go to the component or pair of the same names, and shared ones to every fluid.

    The second result is what the pairs had fixed, such as NRTL's alpha. The entry's own values come first.
    """
    values: Values = {}
    defaults: Values = {}
    for fit in plan.taken_by(name):
        spec, place = plan.study.fits[fit], ("models", name, "take")
        if spec.by:
            raise plan.error(f"{fit} has a result for each {spec.by}, so none can be taken.", "", *place)
        for source in families(plan, fit, dry=dry)[0].models:
            fitted = [source.parameters[source.resolve(key)] for key in _free_in(plan, fit)]
            free, fixed = _of_pairs(source, fitted, components)
            if not free and any(p.pair for p in fitted) and (others := _other_names(source, components)):
                listed = " and ".join(f'"{theirs}" for "{ours}"' for theirs, ours in others)
                raise plan.error(f"{fit} has {listed}, but pairs go by name.", "Use one name.", *place)
            values, defaults = values | free, defaults | fixed
            for key, parameter in zip(_free_in(plan, fit), fitted, strict=True):
                value, is_shared = source.values[parameter.name], key in spec.shared
                if parameter.component is not None:
                    owner = source.components[parameter.component]
                    owners = [i for i, one in enumerate(components) if is_shared or one == owner]
                    values |= {parameter.of(i).name: value for i in owners}
                elif not parameter.pair and (is_shared or set(source.components) <= set(components)):
                    values[parameter.key] = value
    return values, defaults


def _warn_of_missing_pairs(name: str, model: Model, known: Iterable[str]) -> None:
    """For a mixture that takes some of its pairs from fits."""
    main, resolved = main_parameters(model), {model.resolve(str(key)) for key in known}
    missing = [" + ".join(model.components[k] for k in pair) for pair in main if not main[pair] & resolved]
    if 0 < len(missing) < len(main):
        log.warning("%s: no fit has %s, so their binary parameters are zero.", name, ", ".join(missing))


def _entry(plan: Plan, name: str, free: list[str], dry: bool) -> list[Model]:
    models, took = [], not plan.taken_by(name)
    for k, content in enumerate(contents(plan, name)):
        values, defaults = _taken(plan, name, [str(one.get("name")) for one in content["components"]], dry)
        if values:
            content["parameters"] = defaults | dict(content.get("parameters") or {}) | values
            took = True
        # The loader knows a family's member as the only component, so its lines are given under that name.
        place = ("models", name, "fluids", k)
        lines = {
            ("models", name, "components", 0, *keys[4:]): line
            for keys, line in plan.document.lines.items()
            if keys[:4] == place
        }
        document = replace(plan.document, data=content, lines=plan.document.lines | lines)
        models.append(from_document(document, free, ("models", name)))
        if values and not dry and SOURCES_KEY not in content:  # which names missing pairs itself
            _warn_of_missing_pairs(name, models[-1], [*content["parameters"], *free])
    if not took:
        raise plan.error(
            "nothing is taken, because no component or pair has the names of a fitted one.",
            "",
            "models",
            name,
            "take",
        )
    return models


def families(plan: Plan, name: str, free: Iterable[str] = (), dry: bool = False) -> list[Family]:
    """A `dry` run stands starting values in for results, to check a study before anything has run."""
    section = plan.section_of[name]
    if section == "models":
        return [Family("", _entry(plan, name, list(free), dry))]
    spec = plan.steps[name].spec
    if dry and section == "fits":
        return families(plan, spec.model, [*free, *_free_in(plan, name), *spec.fixed], dry)
    if dry:
        return families(plan, spec.predict or spec.model, [*free, *series.KEYS], dry)
    folder = plan.folder(name)
    fits = json.loads((folder / "parameters.json").read_text(encoding="utf-8"))["fits"]
    found = [Family(fit["label"], [load_model(folder / file) for file in fit["models"]]) for fit in fits]
    return (
        found if getattr(spec, "by", None) else [Family("", [model for one in found for model in one.models])]
    )


def starting_models(plan: Plan, fit: str, dry: bool = False) -> list[Model]:
    spec = plan.study.fits[fit]
    found = families(plan, spec.model, [*_free_in(plan, fit), *spec.fixed], dry)
    if getattr(getattr(plan.steps.get(spec.model), "spec", None), "by", None):
        raise InputError(f"{spec.model} has several results, so no fit can start from it.")
    return found[0].models


def labelled(plan: Plan, names: dict[str, str], only: list[str]) -> list[Family]:
    """The families that a step lists. `only` keeps some fluids, or some results of a split fit."""
    found, known = [], []
    for label, name in names.items():
        for part, models in families(plan, name):
            known += [part] if part else [model.components[0] for model in models]
            kept = [model for model in models if not only or (part or model.components[0]) in only]
            if kept:
                found.append(Family(f"{label}: {part}" if part else label, kept))
    for word in only:
        if word not in known:
            raise InputError(
                f'"only" names "{word}", which none of these models has.', hint=suggest(word, known)
            )
    return found
