"""Peng-Robinson from the textbook in NumPy, and a many-start tangent-plane search. It shares no code."""

import numpy as np


class PengRobinson:
    """At some states, a row for each. Compositions have the components last."""

    def __init__(self, components, k, T, P):
        Tc, Pc, omega = (np.array([one[key] for one in components]) for key in ("Tc_K", "Pc_MPa", "omega"))
        Tr, Pr = T[:, None] / Tc, P[:, None] / (1e6 * Pc)
        alpha = (1 + (0.37464 + 1.54226 * omega - 0.26992 * omega**2) * (1 - np.sqrt(Tr))) ** 2
        self.root_a, self.b = np.sqrt(0.45723552892138219 * alpha * Pr) / Tr, 0.07779607390388846 * Pr / Tr
        self.likeness, self.wilson = 1 - k, np.exp(5.373 * (1 + omega) * (1 - 1 / Tr)) / Pr

    def ln_phi(self, state, x):
        """Of the root with the lowest Gibbs energy."""
        root_a, b = self.root_a[state], self.b[state]
        attraction = root_a * ((x * root_a) @ self.likeness)
        A, B = (x * attraction).sum(axis=1), (x * b).sum(axis=1)
        c2, c1, c0 = B - 1, A - 3 * B**2 - 2 * B, B**3 + B**2 - A * B
        p, q = c1 - c2**2 / 3, 2 * c2**3 / 27 - c2 * c1 / 3 + c0
        discriminant = q**2 / 4 + p**3 / 27
        with np.errstate(all="ignore"):
            alone = np.cbrt(-q / 2 + np.sqrt(discriminant)) + np.cbrt(-q / 2 - np.sqrt(discriminant))
            angle = np.arccos(np.clip(1.5 * q / p * np.sqrt(-3 / p), -1, 1)) / 3
            outer = 2 * np.sqrt(-p / 3) * np.cos(angle + np.array([[0], [2 * np.pi / 3]]))
            Z = np.where(discriminant > 0, alone, outer) - c2 / 3
            for _ in range(2):
                Z -= (((Z + c2) * Z + c1) * Z + c0) / ((3 * Z + 2 * c2) * Z + c1)
            L = np.log((Z + (1 + 2**0.5) * B) / (Z + (1 - 2**0.5) * B)) / (8**0.5 * B)
            lower = np.nan_to_num(Z - np.log(Z - B) - A * L, nan=np.inf).argmin(axis=0), np.arange(len(A))
        Z, L, A, B = (column[:, None] for column in (Z[lower], L[lower], A, B))
        return b / B * (Z - 1 + A * L) - np.log(Z - B) - 2 * attraction * L

    def lowest_distance(self, phases):
        """How far below the plane of `phases[:, 0]` substitution gets, from many starts, and where.

        The starts are the pure components, Wilson's estimates, means of the phases (or NaN), and others.
        """
        count, _, n = phases.shape
        z, rng = phases[:, 0], np.random.default_rng(0)
        phases = np.where(np.isnan(phases), z[:, None], phases)
        ln_f = np.log(z) + self.ln_phi(np.arange(count), z)
        starts = [
            np.broadcast_to(np.eye(n) + 1e-8, (count, n, n)),
            z[:, None] * self.wilson[:, None] ** np.array([[-1], [-1 / 3], [1 / 3], [1]]),
            np.sqrt(phases * np.roll(phases, 1, axis=1)),
            (phases + np.roll(phases, 1, axis=1)) / 2,
            rng.exponential(size=(count, 6, n)) ** 3 + 1e-9,
            np.tile(phases, (1, 2, 1)) * rng.lognormal(size=(count, 6, n)),
        ]
        x = np.concatenate(starts, axis=1)
        state, x = np.repeat(np.arange(count), x.shape[1]), x.reshape(-1, n)
        lowest, where = np.zeros(count), z.copy()
        x = x / x.sum(axis=1, keepdims=True)
        for _ in range(60):
            gradient = np.log(x + 1e-300) + self.ln_phi(state, x) - ln_f[state]
            np.fmin.at(lowest, state, distance := (x * gradient).sum(axis=1))
            where[state[distance == lowest[state]]] = x[distance == lowest[state]]
            moved = (x + 1e-300) * np.exp(np.minimum(-gradient, 600))
            moved = moved / moved.sum(axis=1, keepdims=True)
            going = abs(moved - x).max(axis=1) > 1e-5
            state, x = state[going], moved[going]
        return lowest, where
