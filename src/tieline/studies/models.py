"""The models that a study names: its entries, and the results of its fits and series."""

import json
from collections.abc import Iterable
from dataclasses import replace
from typing import Any, NamedTuple

from tieline.api.loading import from_document, load_model
from tieline.api.model import Model
from tieline.errors import InputError, suggest
from tieline.fitting import series
from tieline.studies.plan import Plan

_OWN_KEYS = ("like", "take", "fluids", "each")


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


def _taken(plan: Plan, name: str, components: list[str], dry: bool) -> dict[str, float]:
    """Fitted values go to the component of the same name, and shared ones to every fluid."""
    values: dict[str, float] = {}
    for fit in plan.taken_by(name):
        if plan.study.fits[fit].by:
            raise plan.error(
                f"{fit} has a result for each {plan.study.fits[fit].by}, so none can be taken.",
                "",
                "models",
                name,
                "take",
            )
        for source in families(plan, fit, dry=dry)[0].models:
            for key in _free_in(plan, fit):
                parameter, is_shared = (
                    source.parameters[source.resolve(key)],
                    key in plan.study.fits[fit].shared,
                )
                value = source.values[parameter.name]
                if parameter.component is None:
                    values |= {parameter.key: value} if is_shared or source.components == components else {}
                else:
                    owners = [
                        i
                        for i, one in enumerate(components)
                        if is_shared or one == source.components[parameter.component]
                    ]
                    values |= {parameter.of(i).name: value for i in owners}
    return values


def _entry(plan: Plan, name: str, free: Iterable[str], dry: bool) -> list[Model]:
    models, took = [], not plan.taken_by(name)
    for k, content in enumerate(contents(plan, name)):
        if values := _taken(plan, name, [str(one.get("name")) for one in content["components"]], dry):
            content["parameters"], took = dict(content.get("parameters") or {}) | values, True
        # The loader knows a family's member as the only component, so its lines are given under that name.
        place = ("models", name, "fluids", k)
        lines = {
            ("models", name, "components", 0, *keys[4:]): line
            for keys, line in plan.document.lines.items()
            if keys[:4] == place
        }
        document = replace(plan.document, data=content, lines=plan.document.lines | lines)
        models.append(from_document(document, free, ("models", name)))
    if not took:
        raise plan.error(
            "nothing is taken, because no component has the name of a fitted one.", "", "models", name, "take"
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
            found += [Family(f"{label}: {part}" if part else label, kept)] if kept else []
    for word in only:
        if word not in known:
            raise InputError(
                f'"only" names "{word}", which none of these models has.', hint=suggest(word, known)
            )
    return found
