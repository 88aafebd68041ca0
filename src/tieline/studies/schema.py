"""The study file. docs/studies.md describes each key."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, NonNegativeFloat, StringConstraints, model_validator

from tieline.fitting.settings import Convention, HoldOut, Property, Settings
from tieline.reading.documents import Strict, as_list
from tieline.reading.exclusions import Exclusion
from tieline.reading.generated.recipe import Recipe
from tieline.reading.options import ReadOptions
from tieline.report.provenance import Kind

FORMAT = 1


def _as_labelled(value: Any) -> Any:
    """A name, or a list of them, labels each by itself."""
    names = as_list(value)
    return {name: name for name in names} if all(isinstance(name, str) for name in names) else value


def _as_finding(value: Any) -> Any:
    return {"text": value} if isinstance(value, str) else value


# Names become folders and the tables of queries, so they are plain.
Name = Annotated[str, StringConstraints(pattern=r"^[A-Za-z][A-Za-z0-9_]{0,63}$")]
Names = Annotated[list[str], BeforeValidator(as_list)]
Labelled = Annotated[dict[str, str], BeforeValidator(_as_labelled)]
Verdict = Literal["reproduced", "differs", "no-data"]
Cause = Literal["paper", "inputs", "unknown"]
Range = tuple[float | None, float | None]


class Data(Strict):
    file: str | None = None
    literature: str | None = None
    dois: list[str] | dict[str, list[str]] = Field(default_factory=list)
    generate: Recipe | None = None
    query: str | None = None
    kind: Kind | None = None
    citation: str = ""
    read: ReadOptions = Field(default_factory=ReadOptions)
    exclude: list[Exclusion] = Field(default_factory=list)

    @model_validator(mode="after")
    def _one_origin(self) -> Self:
        if sum(map(bool, (self.file, self.literature or self.dois, self.generate, self.query))) != 1:
            raise ValueError("give one of file, literature or dois, generate, and query.")
        if self.generate and self.kind:
            raise ValueError("a generated table has the kind of its source; leave kind out.")
        if not self.generate and not (self.kind and self.citation):
            raise ValueError(
                "every table needs its kind (measured, correlation, reference-eos or model) and its citation."
            )
        return self


class Fit(Settings):
    model: str
    data: Names
    where: str | None = None
    note: str = ""


class Series(Strict):
    model: str
    members: list[str] = Field(default_factory=list)
    masses: dict[str, float] = Field(default_factory=dict)
    lines: dict[Literal["m", "m_sigma3", "m_eps"], tuple[float, float]] = Field(default_factory=dict)
    predict: str | None = None


class Steps(Strict):
    first: float = Field(alias="from")
    last: float = Field(alias="to")
    count: int = Field(50, ge=2, le=2000)
    log: bool = False


class Prediction(Strict):
    model: Labelled
    only: list[str] = Field(default_factory=list)
    data: Names = Field(default_factory=list)
    where: str | None = None
    grid: dict[Literal["T_K", "Tr", "P_MPa", "rho_mol_m3", "x1", "y1"], float | list[float] | Steps] = Field(
        default_factory=dict
    )
    calculate: Property | None = None
    convention: Convention = "own"

    @model_validator(mode="after")
    def _has_points(self) -> Self:
        if bool(self.data) == bool(self.grid):
            raise ValueError("give either data or a grid.")
        if self.grid and not self.calculate:
            raise ValueError("a grid needs calculate.")
        return self


class Diagram(Strict):
    model: Labelled
    only: list[str] = Field(default_factory=list)
    critical: bool = False
    T_min_K: float | None = Field(None, gt=0)
    isotherms_K: list[Annotated[float, Field(gt=0)]] = Field(default_factory=list)
    isobars_MPa: list[Annotated[float, Field(gt=0)]] = Field(default_factory=list)
    inversion: bool = False


class Comparison(Strict):
    fits: Labelled
    hold_out: HoldOut | None = None


class TableSpec(Strict):
    caption: str
    query: str
    decimals: list[Annotated[int, Field(ge=0, le=12)] | None] = Field(default_factory=list)


class LayerSpec(Strict):
    query: str
    style: Literal["points", "open", "dots", "line", "dashed", "dotted", "joined", "bars"] = "points"
    note: str = ""


class PanelSpec(Strict):
    layers: list[LayerSpec] = Field(min_length=1)
    x: str | None = None
    y: str | None = None
    title: str = ""
    x_log: bool = False
    y_log: bool = False
    x_range: Range | None = None
    y_range: Range | None = None
    guide: Literal["zero", "diagonal"] | None = None
    each: list[dict[str, float | str]] = Field(default_factory=list, max_length=24)


class FigureSpec(Strict):
    caption: str
    panels: list[PanelSpec] = Field(min_length=1, max_length=24)


class Claim(Strict):
    claim: str | None = None
    published: float | tuple[float, float] | str | None = None
    computed: str | None = None
    test: Literal["equal", "at-most", "at-least"] = "equal"
    tolerance: NonNegativeFloat | Annotated[str, StringConstraints(pattern=r"^\d*\.?\d+ ?%$")] = 0.0
    because: str = ""
    note: str = ""
    cause: Cause | None = None
    see: Names = Field(default_factory=list)
    id: Name | None = None
    expect: Verdict | None = None
    value: float | str | None = None
    drift: NonNegativeFloat = 0.0
    variables: dict[str, float | str] = Field(default_factory=dict, alias="with")


class ClaimGroup(Claim):
    each: list[Claim] = Field(default_factory=list)

    def expanded(self) -> list[Claim]:
        shared = self.model_dump(by_alias=True, exclude_unset=True, exclude={"each"})
        return [
            Claim(**shared | row.model_dump(by_alias=True, exclude_unset=True))
            for row in self.each or [Claim()]
        ]

    @model_validator(mode="after")
    def _complete(self) -> Self:
        for claim in self.expanded():
            if not claim.claim or claim.published is None:
                raise ValueError('a claim needs "claim" and "published".')
            if claim.tolerance and not claim.because:
                raise ValueError(
                    f'"{claim.claim}" has a tolerance, so it needs "because" to give its reason.'
                )
            if (claim.expect == "differs" or not claim.computed) and not claim.note:
                raise ValueError(
                    f'"{claim.claim}" differs or cannot be computed, so it needs a "note" that says why.'
                )
            if claim.cause == "paper" and not claim.see:
                raise ValueError(
                    f'"{claim.claim}" blames the paper, so it needs "see" to name the table, figure or '
                    "claim that shows the cause."
                )
        return self


class _Finding(Strict):
    text: str
    see: Names = Field(default_factory=list)


Finding = Annotated[_Finding, BeforeValidator(_as_finding)]


class Study(Strict):
    format: int = FORMAT
    title: str
    citation: str = ""
    summary: Finding | None = None
    cover: Names = Field(default_factory=list)
    findings: list[Finding] = Field(default_factory=list)
    errata: list[str] = Field(default_factory=list)
    components: dict[str, dict[str, Any]] = Field(default_factory=dict)
    data: dict[Name, Data] = Field(default_factory=dict)
    models: dict[Name, dict[str, Any]] = Field(default_factory=dict)
    fits: dict[Name, Fit] = Field(default_factory=dict)
    series: dict[Name, Series] = Field(default_factory=dict)
    predictions: dict[Name, Prediction] = Field(default_factory=dict)
    diagrams: dict[Name, Diagram] = Field(default_factory=dict)
    comparisons: dict[Name, Comparison] = Field(default_factory=dict)
    tables: dict[Name, TableSpec] = Field(default_factory=dict)
    figures: dict[Name, FigureSpec] = Field(default_factory=dict)
    claims: list[ClaimGroup] = Field(default_factory=list)

    def all_claims(self) -> list[Claim]:
        return [claim for group in self.claims for claim in group.expanded()]

    def all_findings(self) -> list[Finding]:
        return [self.summary, *self.findings] if self.summary else self.findings
