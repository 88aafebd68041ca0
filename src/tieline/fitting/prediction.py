"""A table of points with what a model predicts for each."""

from dataclasses import replace

import numpy as np
import pandas as pd

from tieline.api.model import Model
from tieline.fitting.calculations import calculations, with_results, without_results
from tieline.fitting.settings import Convention
from tieline.reading.generated.reference import reference_state
from tieline.reading.table import Table


def _joule_thomson(model: Model, table: Table, convention: Convention) -> pd.DataFrame:
    """Only the density and cp that the convention takes from outside are shown to the model."""
    frame, rho, cp = without_results(table.frame), "rho_mol_m3", "cp_J_mol_K"
    taken = {"own": [cp] if cp in frame else [], "own-density": [cp], "reference": [rho, cp]}[convention]
    if missing := [name for name in taken if name not in frame]:
        (points,) = calculations(table, model.equation.n, "joule-thomson")
        name = model.details[0].get("cas") or model.components[0]
        reference = dict(
            zip((rho, cp), reference_state(name, points["T_K"], points["P_MPa"] * 1e6), strict=True)
        )
        frame = frame.assign(**{name: reference[name] for name in missing})
    shown = frame.drop(columns=[name for name in (rho, cp) if name in frame and name not in taken])
    results = with_results(model, replace(table, frame=shown), "joule-thomson")
    return frame.assign(
        **{
            name: results[name]
            for name in results.columns
            if name not in shown or "_calc" in name or name in ("calculation", "status")
        }
    )


def predict(
    model: Model,
    table: Table,
    wanted: str | None = None,
    branch: str = "nearest",
    convention: Convention = "own",
) -> pd.DataFrame:
    """`wanted` is a property. Without it, each row gets the one that it was measured as."""
    measured_mu = "mu_JT_K_MPa" in table.frame and np.isfinite(table.frame["mu_JT_K_MPa"]).all()
    if wanted == "joule-thomson" or (wanted is None and measured_mu):
        return _joule_thomson(model, table, convention)
    return with_results(model, table, wanted, branch)
