"""Independent answers to check the solvers against: teqp, and a brute-force Peng-Robinson in NumPy."""

from dataclasses import dataclass

import numpy as np
import teqp

import tieline

R = 8.31446261815324
_X = np.unique(np.concatenate([1 / (1 + np.exp(np.linspace(-40, 40, 801))), np.linspace(1e-3, 0.999, 1500)]))
_X = _X[(_X > 0) & (_X < 1)]


@dataclass
class Binary:
    Tc: tuple
    Pc: tuple
    omega: tuple
    k12: float = 0.0

    def model(self, eos="pr"):
        components = [
            {"name": f"fluid {i + 1}", "Tc_K": self.Tc[i], "Pc_MPa": self.Pc[i] / 1e6, "omega": self.omega[i]}
            for i in range(2)
        ]
        return tieline.load_model({"eos": eos, "components": components, "parameters": {"k12": self.k12}})

    def teqp(self, kind="PR"):
        constants = {"Tcrit / K": self.Tc, "pcrit / Pa": self.Pc, "acentric": self.omega}
        return teqp.make_model({"kind": kind, "model": {**constants, "kmat": [[0, self.k12], [self.k12, 0]]}})

    def gibbs(self, T, P, x1):
        """G / RT of the lowest root, from the textbook cubic in Z."""
        Tc, Pc, omega = map(np.array, (self.Tc, self.Pc, self.omega))
        alpha = (1 + (0.37464 + 1.54226 * omega - 0.26992 * omega**2) * (1 - np.sqrt(T / Tc))) ** 2
        a, b = 0.45723552892138219 * alpha * (Tc / T) ** 2 * P / Pc, 0.07779607390388846 * Tc / T * P / Pc
        x2 = 1 - x1
        A = x1**2 * a[0] + x2**2 * a[1] + 2 * x1 * x2 * np.sqrt(a[0] * a[1]) * (1 - self.k12)
        B = x1 * b[0] + x2 * b[1]
        # In eta = B / Z the liquid root keeps its precision at any pressure.
        lead = A - B - B**2
        c2, c1, c0 = (2 * B + 3 * B**2 - A) / lead, (B - B**2) / lead, -(B**2) / lead
        companion = np.zeros((len(x1), 3, 3))
        companion[:, 0], companion[:, 1, 0], companion[:, 2, 1] = -np.array([c2, c1, c0]).T, 1, 1
        roots = np.linalg.eigvals(companion).T
        eta = np.where((abs(roots.imag) < 1e-9) & (roots.real > 0) & (roots.real < 1), roots.real, np.nan)
        attraction = np.log1p(8**0.5 * eta / (1 + (1 - 2**0.5) * eta)) / 8**0.5
        g = B / eta - 1 - np.log(B * (1 - eta) / eta) - A / B * attraction
        return np.nanmin(g, axis=0) + x1 * np.log(x1) + x2 * np.log(x2)

    def lowest_distance(self, T, P, rho):
        """How far any composition lies below the tangent plane of the phase with partial densities rho."""
        ln_f = np.log(rho * R * T / P) + self.teqp().build_Psir_gradient_autodiff(T, rho) / (R * T)
        return np.min(self.gibbs(T, P, _X) - _X * ln_f[0] - (1 - _X) * ln_f[1])

    def isotherm(self, T, origin=1):
        """teqp's trace from one pure component: rows of partial densities (liquid, vapour)."""
        model = self.teqp()
        pure = teqp.canonical_PR([self.Tc[origin]], [self.Pc[origin]], [self.omega[origin]])
        liquid, vapour = (rho * np.eye(2)[origin] for rho in pure.superanc_rhoLV(T))
        options = teqp.TVLEOptions()
        options.polish, options.calc_criticality, options.terminate_unstable = True, True, True
        options.max_steps, options.p_termination = 400, 1e8
        rows = model.trace_VLE_isotherm_binary(T, liquid, vapour, options)
        return [(np.array(row["rhoL / mol/m^3"]), np.array(row["rhoV / mol/m^3"])) for row in rows]

    def mismatch(self, T, P, liquid, vapour):
        """The largest error that teqp finds in equal fugacities, or in either pressure over the density."""
        model = self.teqp()
        ln_f = [
            np.log(rho) + model.build_Psir_gradient_autodiff(T, rho) / (R * T) for rho in (liquid, vapour)
        ]
        Z = [1 + (model.get_pr(T, rho) - P) / (rho.sum() * R * T) for rho in (liquid, vapour)]
        return np.abs([*(ln_f[0] - ln_f[1]), *Z]).max()

    def packing(self, rho):
        return 0.07779607390388846 * R * np.array(self.Tc) / self.Pc @ rho


CO2_CYCLOHEXANE = Binary((304.21, 553.8), (7.383e6, 4.08e6), (0.22362, 0.20805), 0.125)
METHANE_DECANE = Binary((190.564, 617.7), (4.599e6, 2.11e6), (0.011, 0.49), 0.04)


def random_binary(seed):
    """From twins that form azeotropes to pairs as unlike as methane and decane, and a temperature."""
    rng = np.random.default_rng(seed)
    unlike = rng.uniform(0, 1) ** 1.5
    Tc = rng.uniform(190, 450)
    binary = Binary(
        (Tc, Tc * (1.01 + 2.3 * unlike * rng.uniform(0.5, 1))),
        (Pc := rng.uniform(3.5e6, 8e6), Pc * rng.uniform(0.85, 1.2) / (1 + 1.3 * unlike)),
        (omega := rng.uniform(0, 0.25), min(0.49, omega + rng.uniform(-0.05, 0.1) + 0.4 * unlike)),
        rng.uniform(-0.15, 0.2),
    )
    return binary, binary.Tc[1] * rng.uniform(0.28, 0.995)
