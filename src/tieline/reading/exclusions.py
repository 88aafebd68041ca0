"""Rows that the user leaves out of a fit, each with a reason."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Annotated, Self

from pydantic import BeforeValidator, Field, model_validator

from tieline.errors import InputError, suggest
from tieline.reading.documents import Strict, as_list
from tieline.reading.table import Table


class Exclusion(Strict):
    reason: str = Field(min_length=1)
    lines: Annotated[list[int], BeforeValidator(as_list)] = Field(default_factory=list)
    where: dict[str, float | str] = Field(default_factory=dict)

    @model_validator(mode="after")
    def _selects(self) -> Self:
        if not self.lines and not self.where:
            raise ValueError('say which rows, by "lines" or by "where".')
        return self


def exclude(table: Table, exclusions: Sequence[Exclusion]) -> Table:
    """Mark rows with the user's reason. They keep their place in every output."""
    import numpy as np
    import pandas as pd

    frame = table.frame
    reasons = (
        frame["excluded"].fillna("").to_numpy(object)
        if "excluded" in frame
        else np.full(len(frame), "", object)
    )
    for exclusion in exclusions:
        chosen = np.isin(table.lines, exclusion.lines) if exclusion.lines else np.ones(len(frame), bool)
        if empty := sorted(set(exclusion.lines) - set(table.lines)):
            listed = " and line ".join(map(str, empty))
            raise InputError(f"line {listed} is to be excluded, but holds no row of data.", table.path)
        for name, value in exclusion.where.items():
            if name not in frame:
                raise InputError(
                    f'there is no column "{name}" to exclude by.', hint=suggest(name, frame.columns)
                )
            numeric = pd.to_numeric(frame[name], errors="coerce")
            chosen &= (
                (frame[name] == value).to_numpy()
                if isinstance(value, str)
                else np.isclose(numeric, value, 1e-9, 0)
            )
        if not chosen.any():
            raise InputError(f'no row matches the exclusion "{exclusion.reason}".')
        reasons = np.where(chosen, exclusion.reason, reasons)
    return replace(table, frame=frame.assign(excluded=reasons)) if exclusions else table
