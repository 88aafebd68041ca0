"""A mixture put together from fitted binaries: `tieline.assemble`, and the command of that name."""

import os
from collections.abc import Mapping, Sequence
from typing import Any, Protocol

from tieline.api.loading import SOURCES_KEY
from tieline.api.model import Model
from tieline.api.sources.request import Request
from tieline.api.sources.results import ModelFile, same_component
from tieline.errors import InputError
from tieline.reading.documents import Document


class Fitted(Protocol):
    @property
    def model(self) -> Model: ...


Part = str | os.PathLike[str] | Model | Fitted


def _request(sources: list[Any], components: Sequence[str | Mapping[str, Any]]) -> Request:
    return Request(Document({"components": list(components), SOURCES_KEY: sources}))


def assemble(parts: Sequence[Part], components: Sequence[str | Mapping[str, Any]] | None = None) -> Model:
    """The model of a mixture. Each pair and component comes from the first of the `parts` that has it.

    A part is a fit's result or folder, a model or its file, or a published table such as "chemsep". Without
    `components`, they are those of the parts, in their order. Pairs that no part has are warned of.
    """
    listed = parts if isinstance(parts, list | tuple) else [parts]
    sources = [getattr(part, "model", part) for part in listed]
    opened = _request(sources, ["none"]).sources().values()
    if not (models := [source.model for source in opened if isinstance(source, ModelFile)]):
        raise InputError("a mixture is assembled from at least one fit or model.")
    if components is None:
        known: list[Mapping[str, Any]] = []
        for component in (component for model in models for component in model.details):
            if not any(same_component(component, other) for other in known):
                known.append(component)
        components = [{key: one[key] for key in ("name", "cas") if key in one} for one in known]
    return _request(sources, components).model([])
