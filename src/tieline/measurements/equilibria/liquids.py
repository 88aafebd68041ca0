"""Two liquids at a given T and P: tie lines, the solubility on one side, and cloud points.

The compositions are what is compared. Where the model does not split, stand-ins lead the search to a split.
"""

from collections.abc import Callable
from functools import cached_property
from typing import ClassVar

import numpy as np
import pandas as pd

from tieline import quantities
from tieline.api.model import Model
from tieline.equilibrium import status
from tieline.equilibrium.boundaries import coexistence, pure
from tieline.equilibrium.diagrams.ternary import ternary_diagram
from tieline.equilibrium.flash import phase_split
from tieline.equilibrium.splits import fugacities, pairs, scan
from tieline.equilibrium.splits.newton import Split
from tieline.equilibrium.splits.pairs import Lacking
from tieline.equilibrium.splits.scan import Line
from tieline.errors import InputError
from tieline.kernels import Array, Bound
from tieline.measurements.equilibria.figures.liquids import liquid_diagrams
from tieline.measurements.equilibria.tie_lines import is_plait
from tieline.measurements.grouping import composition, fraction_columns, has, text
from tieline.measurements.kind import Columns, Drawing, Kind, Options, Results, Solved
from tieline.quantities import ATMOSPHERE, CLOUD, SOURCE

_ABOVE_BOILING = 1.2  # times the sum of the vapour pressures, which is about the most at which liquids boil
_ABSENT = 1e-12  # stands for a fraction given as zero
_UNDETECTED = 1e-5  # a start for one that is zero in one liquid only
_CLEAR_SIDE = 0.1  # in x1 from the middle of the gap. Nearer than this, either liquid may be meant.
UNKNOWN = -1


def is_mixed(x1: Array) -> Array:
    return (x1 > 0) & (x1 < 1)


def stated_sides(frame: pd.DataFrame, alpha: Array, beta: Array) -> Array:
    """For a binary's rows: 0 where alpha is the poorer in component 1, 1 where it is the richer, or UNKNOWN.

    Authors name their liquids either way round, so a row with one liquid goes by its source's other rows.
    """
    sides = np.where(np.isnan(alpha + beta), UNKNOWN, alpha > beta)
    sources = text(frame, SOURCE)
    for source in dict.fromkeys(sources[sides == UNKNOWN].tolist()):
        own = sources == source
        alphas, betas = (np.sort(x[own & np.isfinite(x)]) for x in (alpha, beta))
        if alphas.size and betas.size:
            richer = bool(np.median(alphas) > np.median(betas))
            middle = (alphas[0] + betas[-1]) / 2 if richer else (alphas[-1] + betas[0]) / 2
            beyond = np.where(np.isnan(alpha), middle - beta, alpha - middle) * (1 if richer else -1)
            sides[own & (sides == UNKNOWN) & (beyond > _CLEAR_SIDE)] = richer
    return sides


def sides_of(pair: Array, direction: Array, alpha: Array, beta: Array, stated: Array) -> Array:
    """Which of a pair is alpha. Unless stated, a measured liquid is the one on its side of their middle."""
    middle = np.log(pair).mean(axis=0)
    of_alpha, of_beta = ((direction * (np.log(x) - middle)).sum(axis=0) for x in (alpha, beta))
    return np.where(stated != UNKNOWN, stated, np.where(np.isnan(of_alpha), of_beta < 0, of_alpha > 0))


class TwoLiquids(Kind):
    endings: ClassVar[tuple[str, ...]]  # of the columns of the measured liquids
    phase_is_liquid, is_split = True, True

    @classmethod
    def compares(cls, name: str) -> bool:
        quantity = quantities.find(name)
        return quantity is not None and quantity.name in [f"x{ending}" for ending in cls.endings]

    @classmethod
    def drawing(cls) -> Drawing:
        return liquid_diagrams

    @cached_property
    def measured(self) -> Array:
        """[liquid, component, row], with NaN for a liquid that was not measured."""
        both = np.full((2, self.n, len(self)), np.nan)
        for k, ending in enumerate(self.endings):
            x = np.maximum(composition(self.frame, "x", self.n, ending), _ABSENT)
            both[k] = x / x.sum(axis=0)
        return both

    @cached_property
    def names(self) -> list[list[str]]:
        return [fraction_columns("x", self.n, ending) for ending in self.endings]

    @cached_property
    def one_sided(self) -> bool:
        return bool(np.isnan(self.measured).any())

    @cached_property
    def stated(self) -> Array:
        if self.n == 2:
            return stated_sides(self.frame, *self.measured[:, 0])
        return np.full(len(self), UNKNOWN if self.one_sided else 0)

    @cached_property
    def P(self) -> Array:
        """Liquids hardly notice it, so tables leave it out. Then 1 atm, or enough to stop the boiling."""
        P, bound = self["P_MPa"] * 1e6, self.model.bound
        if self.model.options.get("vapour") == "absent":
            return np.nan_to_num(P, nan=ATMOSPHERE)
        if (blank := np.isnan(P)).any():
            T, component = np.tile(self["T_K"][blank], self.n), np.repeat(np.arange(self.n), blank.sum())
            U, code = pure.saturation(bound, "T", T, component)
            vapour = coexistence.state(bound, "T", T, pure.pure_compositions(self.n)[:, component], U).P
            if (code != status.OK).any():
                failed = code.argmax()
                name, hot = self.model.components[component[failed]], T[failed]
                raise InputError(f"{self.name} needs P_MPa at {hot:g} K, where {name} alone is no liquid.")
            P[blank] = np.maximum(ATMOSPHERE, _ABOVE_BOILING * vapour.reshape(self.n, -1).sum(axis=0))
        return P

    def _near_measured(self, model: Bound, T: Array) -> Array:
        """A start. A component that both liquids lack is shared between them as the model would share it."""
        middle = self.measured.mean(axis=0)
        x = np.maximum(self.measured, np.minimum(_UNDETECTED, middle))
        if (absent := middle < 2 * _ABSENT).any():
            both = fugacities.at(model, np.tile(T, 2), np.tile(self.P, 2), np.hstack(x), True)
            of_alpha, of_beta = np.hsplit(np.nan_to_num(both.ln_f), 2)
            x = np.where(
                absent, 2 * middle * scan.share(np.array([of_beta - of_alpha, of_alpha - of_beta])), x
            )
        return x

    def _flashed(self, model: Bound, T: Array) -> tuple[Array, Array]:
        """The outermost two liquids at the middle of each tie line, or NaN, and their status as a pair.

        This is slow, but needs no start.
        """
        found = phase_split.flash(model, T, self.P, self.measured.mean(axis=0))
        liquids = (found.count > 1) & phase_split.lightest_is_liquid(model, T, found)
        x = found.rho / found.rho.sum(axis=1, keepdims=True)
        along = (x * (self.measured[1] - self.measured[0])).sum(axis=1)
        ends = np.array([np.nan_to_num(sign * along, nan=np.inf).argmin(axis=0) for sign in (1, -1)])
        code = np.select([~liquids, found.count > 2], [status.NO_SOLUTION, status.UNSTABLE], status.OK)
        return np.where(liquids, np.take_along_axis(x, ends[:, None], axis=0), np.nan), code

    def _search(self, model: Bound, T: Array, warm: Array | None) -> tuple[Split, Lacking | None, Line]:
        if self.n == 1:
            raise InputError(f"{self.name} is for a mixture, but the model has one component.")
        alpha, beta = self.measured
        conditions, starts = pairs.LIQUIDS, [warm]
        if self.n == 2:
            line = Line.of_binary(T, self.P, True)
        elif self.one_sided:
            conditions = conditions._replace(through=np.fmin(alpha, beta))
            line = scan.softest_line(model, T, self.P, np.fmin(alpha, beta))
        else:
            # The tie line is the one through the middle of the measured one, as a flash there would give.
            conditions = conditions._replace(through=(alpha + beta) / 2)
            line = Line.through(T, self.P, alpha, beta)
            starts.append(self._near_measured(model, T))
        near = np.array([line.place(alpha), line.place(beta)])
        split, lacking = pairs.search(model, line, conditions, starts, near)
        if lacking and warm is None and self.n > 2 and not self.one_sided:
            starts = [split.state.x, self._flashed(model, T)[0]]
            split, lacking = pairs.search(model, line, conditions, starts, near)
        return split, lacking, line

    def _arranger(self, pair: Array, line: Line) -> Callable[[Array], Columns]:
        """What turns a pair, or its slopes, into columns."""
        swapped = sides_of(pair, line.end - line.start, self.measured[0], self.measured[1], self.stated) == 1

        def columns(x: Array) -> Columns:
            liquids = zip(self.names, np.where(swapped, x[::-1], x), strict=False)
            return {
                name: fractions
                for names, liquid in liquids
                for name, fractions in zip(names, liquid, strict=False)
            }

        return columns

    def results(self, model: Model, options: Options) -> Results:
        with np.errstate(all="ignore"):
            split, _, line = self._search(model.bound, self["T_K"], None)
            code, x = split.code(model.bound), split.state.x
            if self.n > 2 and not self.one_sided and not split.found.all():
                # Newton's method refuses a liquid that is stable only just, at a critical end point.
                flashed, verdict = self._flashed(model.bound, self["T_K"])
                x, code = np.where(split.found, x, flashed), np.where(split.found, code, verdict)
            values = self._arranger(x, line)(status.only_ok(x, code))
        return Results(status.NAMES[code], values, self._assumed_pressure())

    def _assumed_pressure(self) -> Columns:
        given = has(self.frame, "P_MPa")
        return {} if given.all() else {"P_assumed_MPa": np.where(given, np.nan, self.P / 1e6)}

    def outputs(self) -> list[str]:
        return [name for names in self.names for name in names]

    def inputs(self) -> Columns:
        return {"T_K": self["T_K"]}

    def is_logit(self, name: str) -> Array | bool:
        """Not with more components, where minor ones are often at the limit of detection."""
        return self.n == 2 and is_mixed(self[name])

    def prepare(self) -> None:
        self.warm: Array | None = None

    def forget(self) -> None:
        self.warm = None

    def solve(self, model: Bound, inputs: Columns) -> Solved:
        split, lacking, line = self._search(model, inputs["T_K"], self.warm)
        self.warm, pair = split.state.x, split.state.x.copy()
        if lacking:
            pair[..., lacking.points] = lacking.stand_ins()
        columns = self._arranger(pair, line)

        def slopes(direction: Array) -> Columns:
            change = split.along(model, direction).x
            if lacking:
                change[..., lacking.points] = lacking.slopes(model, direction)
            return columns(change)

        def input_slopes(name: str) -> Columns:
            return columns(np.nan_to_num(split.by_held(model, 0).x) / inputs["T_K"])

        values = columns(pair) | {"P_MPa": self.P / 1e6}
        return Solved(values, slopes, input_slopes, lacking.points if lacking else None)

    def _third_liquid(self, model: Bound) -> str:
        """At the lowest and the highest temperature."""
        for row in sorted({self["T_K"].argmin(), self["T_K"].argmax()}):
            diagram = ternary_diagram(model, self["T_K"][row], self.P[row])
            if diagram.three_phase.size and all(one.kind == "liquid-liquid" for one in diagram.regions):
                middle = ", ".join(f"{x:.2f}" for x in diagram.three_phase[0].mean(axis=0))
                return (
                    f"At {diagram.T:g} K the model has three liquids around x = ({middle}), where the data "
                    "show no more than two. Do not rely on it there."
                )
        return ""

    def flaw(self, model: Bound) -> str:
        """An activity model can match two liquids twice over, and both matches are stable."""
        if self.n != 2:
            return self._third_liquid(model) if self.n == 3 else ""
        humps = scan.humps(scan.profile(model, Line.of_binary(self["T_K"], self.P, True)))
        if not (humps > 1).any():
            return ""
        return (
            f"At {self['T_K'][humps.argmax()]:g} K the liquid's Gibbs energy has {2 * humps.max()} "
            "inflections, where one miscibility gap needs two, so the model may show a false second gap. "
            "With NRTL, a smaller alpha12 usually avoids this."
        )


class TieLines(TwoLiquids):
    marks = ("x1_alpha", "x1_beta")
    endings = ("_alpha", "_beta")
    phase, other_liquid = "x_alpha", "x_beta"

    @classmethod
    def marked_rows(cls, frame: pd.DataFrame, n: int) -> Array:
        """With a vapour, they are three phases."""
        return has(frame, *cls.marks) & ~(has(frame, "y1") & (n == 2))

    @classmethod
    def batches(cls, frame: pd.DataFrame, n: int) -> Array:
        """Beyond a binary, rows differ in which liquids they give, and in being plait points."""
        return (has(frame, "x1_alpha") + 2 * has(frame, "x1_beta") + 4 * is_plait(frame, n)) * (n > 2)

    def weight(self, name: str) -> Array | float:
        """A plait point is compared, but not fitted."""
        return 1.0 - is_plait(self.frame, self.n)

    def results(self, model: Model, options: Options) -> Results:
        """A measured plait point gets the model's nearest, as both its liquids."""
        if not is_plait(self.frame, self.n).all():
            return super().results(model, options)
        x = np.full((len(self), 3), np.nan)
        for row, (T, P, measured) in enumerate(zip(self["T_K"], self.P, self.measured[0].T, strict=True)):
            if len(points := model.ternary_diagram(T, P).plait_points):
                x[row] = points[np.linalg.norm(points - measured, axis=1).argmin()]
        values = {name: x[:, i] for names in self.names for i, name in enumerate(names)}
        code = np.where(np.isnan(x[:, 0]), status.NO_SOLUTION, status.OK)
        return Results(status.NAMES[code], values, self._assumed_pressure())

    def needs(self) -> list[str]:
        if self.n <= 2:
            return ["T_K"]
        given = [ending for ending in self.endings if has(self.frame, f"x1{ending}").any()] or self.endings
        return ["T_K", *(f"x{i + 1}{ending}" for ending in given for i in range(self.n - 1))]


class CloudPoints(TwoLiquids):
    point = CLOUD
    endings = ("",)
    phase = "x"

    def needs(self) -> list[str]:
        return ["T_K", *self.given_fractions()]
