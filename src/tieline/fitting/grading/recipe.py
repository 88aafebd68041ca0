"""The model and parameters that earn the best marks on a binary's data, for any binary alike.

It is always tc-PR. Each mixing rule is fitted with two parameters, and from there with each of a few choices
of two more. The lowest objective wins.
"""

from collections.abc import Sequence
from copy import copy
from typing import Any, NamedTuple

import numpy as np

from tieline.api.loading import load_model
from tieline.api.model import Model
from tieline.console import progress
from tieline.errors import FitError, InputError
from tieline.fitting.grading import search
from tieline.fitting.problem import Problem, System
from tieline.fitting.settings import Settings
from tieline.fitting.variables import Variables
from tieline.reading.table import Table


class _Rule(NamedTuple):
    words: dict[str, str]
    two: list[str]
    further: tuple[list[str], ...]


# The covolume's l12 moves critical points, and the terms in T the enthalpy and the heat capacity.
_BESIDE_ENERGIES = (
    ["l12", "g12_T"],
    ["l12", "g21_T"],
    ["g12_invT", "g21_invT"],
    ["g12_T", "g12_invT"],
    ["g21_T", "g21_invT"],
)
_RULES = (
    _Rule({"activity": "wilson"}, ["g12", "g21"], _BESIDE_ENERGIES),
    _Rule({"activity": "nrtl"}, ["g12", "g21"], _BESIDE_ENERGIES),
    _Rule({"mixing": "vdw"}, ["k12", "k12_T"], (["l12", "k12_invT"], ["l12", "l12_T"])),
)


class Choice(NamedTuple):
    model: Model  # with the fitted values
    free: list[str]
    objective: float


def model_of(components: Sequence[Any], rule: _Rule = _RULES[0]) -> dict[str, Any]:
    return {"eos": "tc-pr", **rule.words, "components": list(components)}


def _settings(free: list[str]) -> Settings:
    return Settings.model_validate({"free": free, "objective": "graded"})


def _widened(problem: Problem, start: Model, free: list[str]) -> Choice:
    """A fit of more parameters, which goes on from the solutions that `problem` holds."""
    wider = copy(problem)
    wider.variables = Variables([start], _settings(free))
    at = search.from_afar(wider, np.zeros(len(free))).at
    return Choice(wider.variables.model(0, at.u), free, at.objective)


def choose(components: Sequence[Any], table: Table, parameters: int) -> Choice:
    """`components` are as in a model file."""
    if parameters not in (2, 4):
        raise InputError(f"the best model has 2 or 4 parameters, not {parameters!r}.")
    choices, failure = [], FitError("no fit was made.")
    for rule in progress(_RULES, "Mixing rules"):
        problem = Problem([System(load_model(model_of(components, rule)), table)], _settings(rule.two))
        try:
            at = search.minimise(problem)[0].at
        except FitError as error:
            failure = error
            continue
        two = Choice(problem.variables.model(0, at.u), rule.two, at.objective)
        choices.append(two)
        if parameters == 4 and len(problem.rows) >= 4:
            choices += [_widened(problem, two.model, rule.two + further) for further in rule.further]
    if not choices:
        raise failure
    return min(choices, key=lambda choice: choice.objective)
