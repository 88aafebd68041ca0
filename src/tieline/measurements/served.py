"""Which kinds of measurement an activity model with a vapour of its own can answer for."""

import numpy as np

from tieline.api import limits
from tieline.errors import InputError
from tieline.measurements.kind import Kind
from tieline.models.gamma_phi.equation import no_vapour_pressure
from tieline.reading.table import Table
from tieline.substances.liquids import curves
from tieline.substances.names import identify
from tieline.substances.vapour_pressure import identity


def _why_unknown(name: str) -> str:
    try:
        return f"It is {identify(name).name}."
    except InputError as error:
        return f"{error.cause[0].upper()}{error.cause[1:]} {error.hint}"


def check_served(batch: Kind, table: Table) -> None:
    model = batch.model
    if not model.is_gamma_phi:
        return
    line = table.lines[batch.rows[0]] if table.lines else None
    if batch.needs_one_equation:
        cause = f"an activity model has no liquid density and no critical point, so it gives no {batch.name}."
        raise InputError(cause, table.path, line, f"Leave these rows out. Or: {limits.USE_AN_EQUATION}")
    if not batch.needs_vapour:
        return
    if model.options["vapour"] == "absent":
        for details in model.details:
            if not ((compound := identity(details)) and curves(compound.cas)):
                cause, hint = no_vapour_pressure(details["name"])
                hint += "" if compound else "\n" + _why_unknown(details["name"])
                raise InputError(
                    f"these rows ({batch.name}) need a vapour, but {cause}", table.path, line, hint
                )
        raise InputError(
            f"these rows ({batch.name}) need a vapour, but the model's is absent.", table.path, line
        )
    coldest = np.array([np.fmin.reduce(batch["T_K"])])
    present = np.nan_to_num(batch.composition(), nan=1.0).max(axis=1, keepdims=True)
    if advice := "\n".join(limits.supercritical(model.components, model.values, coldest, present)):
        raise InputError(f"these rows ({batch.name}) are beyond the model's range.", table.path, line, advice)
