"""The campaign file, and its division into jobs."""

import hashlib
import re
from pathlib import Path
from typing import Any, Literal

from pydantic import Field, model_validator

from tieline.errors import InputError
from tieline.fitting.settings import Settings
from tieline.reading.documents import Strict, check_format, read_yaml, validate
from tieline.reading.options import ReadOptions
from tieline.report.provenance import Kind
from tieline.studies.plan import code_version, literature_folder
from tieline.studies.schema import Name

FORMAT = 1


class Source(Strict):
    file: str | None = None
    literature: str | None = None
    read: ReadOptions = Field(default_factory=ReadOptions)

    @model_validator(mode="after")
    def _one_origin(self) -> "Source":
        if bool(self.file) == bool(self.literature):
            raise ValueError("give either file or literature.")
        return self


class Values(Source):
    """A table of parameters, with a row for each system."""

    columns: dict[str, str] = Field(min_length=1)  # the parameter under each heading
    factor: float = 1.0  # from the table's unit to the model's


class Candidate(Settings):
    model: str  # in words, such as pr+mhv1+nrtl
    data_checks: bool = False
    constants: Literal["table", "looked-up"] = "table"
    parameters_from: Literal["handbooks"] | None = None
    # The rest are for a graded campaign.
    fit: bool = True
    values: Values | None = None
    best: Literal[2, 4] | None = None
    held_out: bool = False

    @property
    def is_fitted(self) -> bool:
        return self.fit and not self.values

    @model_validator(mode="after")
    def _one_source_of_parameters(self) -> "Candidate":
        if not self.is_fitted and (self.free or self.best or self.held_out):
            raise ValueError("free, best and held_out are for a model that is fitted.")
        searching = self.model_fields_set & {*Settings.model_fields, "parameters_from"}
        if self.best and (self.model != "tc-pr" or searching):
            raise ValueError("best goes with `model: tc-pr`, and with no setting of a fit.")
        return self


class Grading(Strict):
    groups: dict[int | str, list[int | str]] = Field(default_factory=dict)  # of classes


class Campaign(Strict):
    format: int = FORMAT
    title: str
    citation: str
    kind: Kind
    systems: Source | None = None  # without it, the rows of the data name their components
    data: Source
    class_column: str | None = None
    classes: dict[int | str, str] = Field(default_factory=dict)
    grading: Grading | None = None
    models: dict[Name, Candidate] = Field(min_length=1)
    jobs: int = Field(8, ge=1, le=10_000)  # for each model


class CampaignPlan:
    def __init__(self, path: Path, results: Path, literature: str | None = None) -> None:
        self.path, self.name, self.results = path, path.stem, results
        self.literature = literature_folder(literature)
        self.document = read_yaml(path)
        check_format(self.document, FORMAT)
        self.campaign = validate(Campaign, self.document)
        for name, candidate in self.campaign.models.items():
            if candidate.by or candidate.shared or candidate.series:
                raise self.error(
                    "a campaign makes one fit for each system, so by, shared and series do not apply.",
                    "models",
                    name,
                )
            if not self.campaign.grading and (
                not candidate.is_fitted or candidate.best or candidate.held_out
            ):
                cause = "fit, values, best and held_out are for a graded campaign."
                raise self.error(cause, "models", name, hint="Add `grading: {}` to the file.")

    def error(self, cause: str, *keys: str, hint: str = "") -> InputError:
        return InputError(cause, self.path, self.document.line(*keys), hint)

    def file(self, key: str) -> Path:
        """That of `systems` or of `data`."""
        key = key if self.campaign.systems else "data"
        return self.path_of(getattr(self.campaign, key), key)

    def values_files(self, model: str) -> list[Path]:
        source = self.campaign.models[model].values
        return [self.path_of(source, "models", model)] if source else []

    def path_of(self, source: Source, *keys: str) -> Path:
        if source.literature and not self.literature:
            raise self.error(
                f"{source.literature} cannot be redistributed, and is not here.",
                *keys,
                hint="Set TIELINE_LITERATURE.",
            )
        return (
            self.path.parent / source.file
            if source.file
            else Path(str(self.literature), str(source.literature))
        )

    def parts(self, table: str) -> list[Path]:
        """The `fits` or `points` files of every job."""
        return [
            self.part(model, job, table)
            for model in self.campaign.models
            for job in range(self.campaign.jobs)
        ]

    def part(self, model: str, job: int, table: str) -> Path:
        return self.results / model / f"{job}.{table}.csv"

    def fingerprint(self, model: str | None = None) -> str:
        """Changes with what one model's jobs read from the file, or without a model with any of it."""
        content: Any = self.campaign.model_dump()
        if model:
            content = [content[key] for key in ("systems", "data", "jobs")], content["models"][model]
            content = content, bool(self.campaign.grading)
        return hashlib.sha256(repr((content, code_version())).encode()).hexdigest()[:16]


def is_graded(path: Path) -> bool:
    """For the workflow, to which a faulty file is no error until its campaign is asked for."""
    try:
        data = read_yaml(path).data
    except InputError:
        return False
    return isinstance(data, dict) and data.get("grading") is not None


def component_key(heading: str) -> tuple[int, str] | None:
    """`Tc1_K` is (0, `Tc_K`), and `name2` is (1, `name`)."""
    match = re.fullmatch(r"(.*?)([1-9])(_[A-Za-z].*)?", heading)
    return (int(match[2]) - 1, match[1] + (match[3] or "")) if match else None
