"""A model's marks on one binary's data: `tieline.grade`, and the command `grade`."""

import logging
from typing import NamedTuple

import numpy as np
import pandas as pd

from tieline.api.loading import load_model
from tieline.api.model import Model
from tieline.errors import InputError
from tieline.fitting.grading import rules
from tieline.fitting.grading.grader import graded_points, ungraded
from tieline.tasks.data import AnyData, AnyReading, Excluded, load_data
from tieline.tasks.single import AnyModel

log = logging.getLogger(__name__)


class Grade(NamedTuple):
    """Marks are out of 20."""

    mark: float
    mark_with_success_ratio: float
    properties: pd.DataFrame  # each one's points, mean error and marks
    points: pd.DataFrame  # each value's error and outcome; `row` counts the data's rows from 0


def grade(model: AnyModel, data: AnyData, *, read: AnyReading = None, exclude: Excluded = None) -> Grade:
    """Grade a binary's model by the rules of Jaubert et al. (2020). The arguments are those of `fit`."""
    loaded = model if isinstance(model, Model) else load_model(model)
    loaded._require(2, "the grading")
    table = load_data(data, loaded, read, exclude).table
    points = graded_points(loaded, table.frame)
    if points.empty:
        raise InputError("no row can be graded.", table.path, hint=rules.SCOPE)
    for warning in ungraded(table.frame):
        log.warning("%s", warning)
    properties = rules.property_marks(points)
    mark, with_ratio = np.array(properties[rules.MARKS].mean(), float).tolist()
    return Grade(mark, with_ratio, properties, points)
