"""Everything that solvers ask of a model, derived from its one function.

| routine | arguments | results |
|---|---|---|
| `helmholtz` | T, rho, x_i | psi, mu_i, the upper triangle of H_ij, and the packing with its gradient |
| `helmholtz_T`, `helmholtz_p` | T, rho, x_i | psi and mu_i, differentiated by T or along the direction |
| `potentials` | T, rho_i | for MANY components: as `helmholtz`, but with H rho in place of H |
| `isotherm` | T, rho_i | for MANY components: psi, P / RT, and the derivative of that by ln(rho) |
| `psi_TT` | T, rho_i | psi, differentiated twice by T |
| `psi_Tp` | T, rho_i | psi, differentiated by T and along the direction |
| `curvatures_along` | T, rho_i, u_i | the triangle of H, mu_i by T and `psi_TT`, along u and the direction |
| `cubic_form` | T, rho_i, u_i | H u and the third derivative of psi along u |
| `cubic_form_x`, `cubic_form_p` | T, rho_i, u_i | those, by all arguments or along the direction |
| `packing` | T, rho_i | rho / max_density |
| `validity` | T, rho_i | `in_range` and `extrapolates` |
| `temperature_scale`, `unbonded` | T, rho_i | as the equation gives them |

psi is the residual Helmholtz energy of a unit volume over RT, mu_i its gradient in the partial densities
rho_i (the residual chemical potentials over RT), and H_ij its Hessian. The direction is a vector in
the space of the parameters, given at run time after their values. The busiest routines take the total density
and the fractions apart, so that a kernel at fixed composition need mix only once.
"""

from functools import cache, cached_property
from itertools import combinations_with_replacement

import casadi as ca

from tieline.kernels import Expr, Routine, Routines, attach
from tieline.models.base import Equation, PressureEquation, R, Shifted, Symbols, TwoWells
from tieline.models.derivatives import Staged, derivatives
from tieline.models.pure.base import DenseEquation
from tieline.models.quadrature import mean

MANY = 4  # From this many components on, H costs so much that it pays to avoid it.


class _Builder:
    def __init__(self, equation: Equation, zeros: frozenset[str]) -> None:
        self.equation = equation
        names = [parameter.name for parameter in equation.parameters()]
        self.theta, self.direction = ca.SX.sym("theta", len(names)), ca.SX.sym("direction", len(names))
        symbols = zip(names, ca.vertsplit(self.theta) if names else [], strict=True)
        self._symbols = {name: ca.SX(0) if name in zeros else symbol for name, symbol in symbols}
        self.p = Symbols(equation.n, self._symbols)
        self.T, self.rho, self.u = ca.SX.sym("T"), ca.SX.sym("rho", equation.n), ca.SX.sym("u", equation.n)
        self.total = ca.sum1(self.rho)
        self.x = [self.rho[i] / self.total for i in range(equation.n)] if equation.n > 1 else [ca.SX(1)]
        n = equation.n
        self.density, self.fractions = ca.SX.sym("density"), ca.SX.sym("x", n)  # the same two, as symbols
        # A relative change of the density, and shifts of all fractions but the last.
        self.q = ca.SX.sym("q", n)
        shift = ca.vertsplit(self.q)[1:]
        self._shifted = ca.vertsplit(self.fractions + ca.vertcat(*shift, -sum(shift))) if n > 1 else self.x
        # Column i is how q moves as a mole of component i is added to a mole.
        self._moves = ca.vertcat(
            ca.SX.ones(1, n), ca.SX.eye(n)[:-1, :] - ca.repmat(self.fractions[:-1, :], 1, n)
        )

    @property
    def _compressed(self) -> Expr:
        return self.density * (1 + self.q[0])

    def __call__(self, name: str) -> Routine:
        results = attach(ca.SX(getattr(self, name)()))
        if name.startswith("helmholtz"):
            arguments = ca.vertcat(self.T, self.density, self.fractions)
            results = ca.substitute(results, self.q, ca.SX.zeros(self.q.numel()))
        else:
            takes_u = name.startswith("cubic_form") or name == "curvatures_along"
            arguments = ca.vertcat(self.T, self.rho, *([self.u] if takes_u else []))
            results = self._at_state(results)
        return Routine(ca.vertcat(self.theta, self.direction), arguments, results)

    def _at_state(self, expression: Expr) -> Expr:
        """In terms of T and rho_i alone."""
        values = ca.vertcat(self.total, *self.x, ca.SX.zeros(self.q.numel()))
        return ca.substitute(expression, ca.vertcat(self.density, self.fractions, self.q), values)

    @cached_property
    def _first_order(self) -> Expr:
        if isinstance(self.equation, PressureEquation):
            return self._integrated(self.equation)
        psi = ca.cse(self.total * self.equation.helmholtz(self.T, self.total, self.x, self.p))
        return ca.cse(ca.vertcat(psi, ca.gradient(psi, self.rho)))

    def _excess(self, equation: PressureEquation, rho: Expr) -> Expr:
        return equation.pressure(self.T, rho, self.p) / (rho * R * self.T) - 1

    def _integrated(self, equation: PressureEquation) -> Expr:
        """psi by quadrature. Its error cancels in rho mu - psi, so the pressure stays exact."""
        a = mean(lambda t: self._excess(equation, t * self.rho) / t)
        return ca.vertcat(self.rho * a, a + self._excess(equation, self.rho))

    @cached_property
    def _second_order(self) -> tuple[Expr, Expr]:
        """(psi, mu) and H, by way of the total density and n - 1 fractions.

        Mixing rules do not depend on the density, so this takes half the work of differentiating by rho_i.
        """
        if isinstance(self.equation, PressureEquation):
            excess = self._excess(self.equation, self.rho)
            parts = [self._first_order, excess / self.rho + ca.jacobian(excess, self.rho)]
            first, H = ca.substitute([attach(part) for part in parts], [self.rho], [self.density])
            return first, H
        moves, p = self._moves, Staged(self.equation.n, self._symbols)
        a = ca.cse(ca.SX(self.equation.helmholtz(self.T, self._compressed, self._shifted, p)))
        a, first, second = p.derivatives(a, self.q)
        second[0, 0] += 2 * first[0]
        mu = a + first[0] + moves[1:, :].T @ first[1:, :]
        return ca.cse(ca.vertcat(self.density * a, mu)), moves.T @ (second @ moves) / self.density

    def _triangle_of_H(self) -> Expr:
        H = self._second_order[1]
        return ca.vertcat(*(H[i, j] for i, j in combinations_with_replacement(range(self.equation.n), 2)))

    def _packing_and_gradient(self) -> Expr:
        specific = 1 / self.equation.max_density(self.T, self._shifted, self.p)
        by_rho = specific + ca.mtimes(ca.jacobian(specific, self.q), self._moves).T
        return ca.vertcat(self.density * specific, by_rho)

    def helmholtz(self) -> Expr:
        return ca.vertcat(self._second_order[0], self._triangle_of_H(), self._packing_and_gradient())

    def helmholtz_T(self) -> Expr:
        return ca.jacobian(self._second_order[0], self.T)

    def helmholtz_p(self) -> Expr:
        return ca.jtimes(self._second_order[0], self.theta, self.direction)

    def psi_TT(self) -> Expr:
        return ca.jacobian(ca.cse(ca.jacobian(self._first_order[0], self.T)), self.T)

    def psi_Tp(self) -> Expr:
        return ca.jtimes(ca.jacobian(self._first_order[0], self.T), self.theta, self.direction)

    def curvatures_along(self) -> Expr:
        curvatures = ca.vertcat(self._triangle_of_H(), self.helmholtz_T()[1:], self.psi_TT())
        variables, change = ca.vertcat(self.rho, self.theta), ca.vertcat(self.u, self.direction)
        return ca.jtimes(ca.cse(self._at_state(curvatures)), variables, change)

    @cached_property
    def _cubic_form(self) -> Expr:
        Hu = ca.cse(ca.jtimes(self._first_order[1:], self.rho, self.u))
        return ca.cse(ca.vertcat(Hu, ca.jtimes(ca.dot(Hu, self.u), self.rho, self.u)))

    def cubic_form(self) -> Expr:
        return self._cubic_form

    def cubic_form_x(self) -> Expr:
        n = self.equation.n
        by_state = ca.jacobian(self._cubic_form, ca.vertcat(self.T, self.rho))
        H = ca.jacobian(self._first_order[1:], self.rho)
        by_u = ca.vertcat(H, 3 * ca.mtimes(self.u.T, by_state[:n, 1:]))
        return ca.vec(ca.horzcat(by_state, by_u))

    def cubic_form_p(self) -> Expr:
        return ca.jtimes(self._cubic_form, self.theta, self.direction)

    def packing(self) -> Expr:
        return self.total * (1 / self.equation.max_density(self.T, self.x, self.p))

    def validity(self) -> Expr:
        state = (self.T, self.total, self.x, self.p)
        return ca.vertcat(self.equation.in_range(*state), self.equation.extrapolates(*state))

    def temperature_scale(self) -> Expr:
        return self.equation.temperature_scale(self.x, self.p)

    def unbonded(self) -> Expr:
        return ca.vertcat(*self.equation.unbonded(self.T, self.total, self.x, self.p))


class _BuilderOfMany(_Builder):
    """By way of all n fractions and a reverse sweep, which keeps the work to the square of n."""

    def __init__(self, equation: Equation, zeros: frozenset[str]) -> None:
        super().__init__(equation, zeros)
        self.q = ca.SX.sym("q", equation.n + 1)  # the last fraction has its own shift too
        self._shifted = Shifted(self.fractions, self.q[1:])
        # As a mole of component i is added, q moves by this, and fraction i by 1 more.
        self._common = ca.vertcat(1, -self.fractions)

    @cached_property
    def _energy(self) -> Expr:
        return ca.cse(ca.SX(self.equation.helmholtz(self.T, self._compressed, self._shifted, self.p)))

    def _partial_molar(self, value: Expr) -> tuple[Expr, Expr]:
        """For a quantity of one mole: its gradient in q, and what a mole of each component adds."""
        gradient = ca.cse(ca.densify(ca.gradient(value, self.q)))
        return gradient, value + ca.dot(self._common, gradient) + gradient[1:]

    @cached_property
    def _second_order(self) -> tuple[Expr, Expr]:
        first, mu = self._partial_molar(self._energy)
        second = ca.horzcat(*(ca.jacobian(first, q_k) for q_k in ca.vertsplit(self.q)))
        second = ca.tril2symm(ca.tril(ca.densify(second)))
        pulled = ca.mtimes(second, self._common)
        edge = pulled[1:] + ca.dot(self._common, pulled) / 2 + first[0]
        edges = ca.repmat(edge, 1, self.equation.n)
        return ca.vertcat(self.density * self._energy, mu), (second[1:, 1:] + edges + edges.T) / self.density

    def _packing_and_gradient(self) -> Expr:
        specific = ca.SX(1 / self.equation.max_density(self.T, self._shifted, self.p))
        return ca.vertcat(self.density * specific, self._partial_molar(specific)[1])

    def potentials(self) -> Expr:
        first, mu = self._partial_molar(self._energy)
        by_density = ca.jacobian(first, self.q[0])
        H_rho = 2 * first[0] + ca.dot(self._common, by_density) + by_density[1:]
        return ca.vertcat(self.density * self._energy, mu, H_rho, self._packing_and_gradient())

    def isotherm(self) -> Expr:
        a, first, second = derivatives(self._energy, self.q[0])
        return self.density * ca.vertcat(a, 1 + first, 1 + 2 * first + second)


class _DenseRoutines(Routines):
    """Those of a `DenseEquation`. Solvers see no equation, so `has_gas` goes by this type."""


class _TwoWellRoutines(Routines):
    """Those of `TwoWells`, for `has_two_wells`."""


@cache
def routines_of(equation: Equation, zeros: frozenset[str] = frozenset()) -> Routines:
    """The parameters named in `zeros` are taken to be zero, whatever their values at run time."""
    builder = (_BuilderOfMany if equation.n >= MANY else _Builder)(equation, zeros)
    if isinstance(equation, TwoWells):
        return _TwoWellRoutines(builder)
    return _DenseRoutines(builder) if isinstance(equation, DenseEquation) else Routines(builder)


def has_two_wells(routines: Routines) -> bool:
    """Whether liquid and gas have separate equations, as with an activity model: see `TwoWells`."""
    return isinstance(routines, _TwoWellRoutines)


def has_gas(routines: Routines) -> bool:
    """Whether the equation reaches down to the ideal gas, as fugacities and heat capacities need."""
    return not isinstance(routines, _DenseRoutines)
