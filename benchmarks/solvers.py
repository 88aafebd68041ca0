"""CO2 + cyclohexane in tieline and in each peer, with the same constants."""

import feos
import numpy as np
import si_units as si
import teqp
import yaeos
from thermopack.cubic import cubic

import tieline

TC, PC, OMEGA = [304.21, 553.8], [7.383e6, 4.08e6], [0.22362, 0.20805]
SEGMENTS = [(2.0729, 2.7852, 169.21), (2.5303, 3.8499, 278.11)]
K12 = 0.125


def ours(k12: float = K12, l12: float = 0.0) -> tieline.Model:
    components = [{"name": str(i), "Tc_K": TC[i], "Pc_MPa": PC[i] / 1e6, "omega": OMEGA[i]} for i in range(2)]
    return tieline.load_model({"eos": "pr", "components": components, "parameters": {"k12": k12, "l12": l12}})


def ours_pc_saft() -> tieline.Model:
    components = [
        dict(zip(("name", "m", "sigma_A", "eps_K"), (str(i), *SEGMENTS[i]), strict=True)) for i in range(2)
    ]
    return tieline.load_model({"eos": "pc-saft", "components": components, "parameters": {"k12": K12}})


def each(solve, T: np.ndarray, x1: np.ndarray) -> np.ndarray:
    """Rows of (P, y1) from a peer that takes one point at a time. NaN is a failure that it reported."""
    results = []
    for T_k, x in zip(T.tolist(), x1.tolist(), strict=True):
        try:
            results.append(solve(T_k, x))
        except Exception:
            results.append((np.nan, np.nan))
    return np.array(results).T


class Teqp:
    """Warm-started from the solution at k12 - 0.001. Its arguments are made beforehand, outside the clock."""

    def __init__(self, T: np.ndarray, x1: np.ndarray) -> None:
        constants = {"Tcrit / K": TC, "pcrit / Pa": PC, "acentric": OMEGA, "kmat": [[0, K12], [K12, 0]]}
        self.model, self.T = teqp.make_model({"kind": "PR", "model": constants}), T
        start = ours(K12 - 0.001).bubble_pressure(T, x1)
        liquids, vapours = start.x * start.rho_liq[:, None], start.y * start.rho_vap[:, None]
        self.arguments = [
            (T_k, *map(np.array, rows))
            for T_k, *rows in zip(T.tolist(), liquids, vapours, start.x, strict=True)
        ]

    def __call__(self) -> list:
        return [self.model.mix_VLE_Tx(*point, 1e-10, 1e-10, 1e-10, 1e-10, 20) for point in self.arguments]

    def results(self) -> np.ndarray:
        vapours = [(T, rho) for T, (_, _, rho) in zip(self.T, self(), strict=True)]
        return np.array(
            [
                (rho.sum() * 8.31446261815324 * T + self.model.get_pr(T, rho), rho[0] / rho.sum())
                for T, rho in vapours
            ]
        ).T


class Thermopack:
    def __init__(self) -> None:
        self.model = cubic("PSEUDO,PSEUDO", "PR")
        self.model.init_pseudo("A,B", TC, PC, OMEGA, [0.044, 0.084])

    def __call__(self, T: np.ndarray, x1: np.ndarray, k12: float = K12, l12: float = 0.0) -> np.ndarray:
        self.model.set_kij(1, 2, k12)
        self.model.set_lij(1, 2, l12)

        def solve(T: float, x: float) -> tuple[float, float]:
            P, y = self.model.bubble_pressure(T, [x, 1 - x])
            return P, y[0]

        return each(solve, T, x1)


def with_yaeos(T: np.ndarray, x1: np.ndarray, k12: float = K12, l12: float = 0.0) -> np.ndarray:
    rule = yaeos.QMR(*(np.array([[0, value], [value, 0]]) for value in (k12, l12)))
    model = yaeos.PengRobinson76(np.array(TC), np.array(PC) / 1e5, np.array(OMEGA), rule)

    def solve(T: float, x: float) -> tuple[float, float]:
        found = model.saturation_pressure([x, 1 - x], T)
        return 1e5 * found["P"], found["y"][0]

    return each(solve, T, x1)


def with_feos(T: np.ndarray, x1: np.ndarray) -> np.ndarray:
    records = [
        feos.PureRecord(feos.Identifier(name=str(i)), 50.0, tc=TC[i], pc=PC[i], acentric_factor=OMEGA[i])
        for i in range(2)
    ]
    model = feos.EquationOfState.peng_robinson(feos.Parameters.new_binary(records, k_ij=K12))

    def solve(T: float, x: float) -> tuple[float, float]:
        vapour = feos.PhaseEquilibrium.bubble_point(model, T * si.KELVIN, np.array([x, 1 - x])).vapor
        return vapour.pressure() / si.PASCAL, vapour.molefracs[0]

    return each(solve, T, x1)


def with_feos_batch(T: np.ndarray, x1: np.ndarray, P: np.ndarray) -> np.ndarray:
    """PC-SAFT with dP/dk12. The call needs a guess of P, and gets the right answer as one."""
    parameters = np.tile([*SEGMENTS[0], 0.0, *SEGMENTS[1], 0.0, K12], (len(T), 1))
    found, _, converged = feos.Property.bubble_point_pressure_derivatives(
        feos.EquationOfStateAD.PcSaftNonAssoc, ["k_ij"], parameters, np.column_stack([T, x1, P])
    )
    pressures = np.full(len(T), np.nan)
    pressures[converged] = found[converged] if len(found) == len(T) else found
    return np.array([pressures, np.full(len(T), np.nan)])
