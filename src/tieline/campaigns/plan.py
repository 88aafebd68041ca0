"""The campaign file, and its division into jobs."""

import hashlib
import re
from pathlib import Path
from typing import Any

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


class Candidate(Settings):
    model: str  # in words, such as pr+mhv1+nrtl
    data_checks: bool = False


class Campaign(Strict):
    format: int = FORMAT
    title: str
    citation: str
    kind: Kind
    systems: Source
    data: Source
    class_column: str | None = None
    classes: dict[int | str, str] = Field(default_factory=dict)
    models: dict[Name, Candidate] = Field(min_length=1)
    jobs: int = Field(8, ge=1, le=10_000)  # for each model


class CampaignPlan:
    def __init__(self, path: Path, results: Path, literature: str | None = None) -> None:
        self.path, self.name, self.results, self.literature = (
            path,
            path.stem,
            results,
            literature_folder(literature),
        )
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

    def error(self, cause: str, *keys: str, hint: str = "") -> InputError:
        return InputError(cause, self.path, self.document.line(*keys), hint)

    def file(self, key: str) -> Path:
        """That of `systems` or of `data`."""
        source = getattr(self.campaign, key)
        if source.literature and not self.literature:
            raise self.error(
                f"{source.literature} cannot be redistributed, and is not here.",
                key,
                hint="Set TIELINE_LITERATURE.",
            )
        return (
            self.path.parent / source.file if source.file else Path(str(self.literature), source.literature)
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
        return hashlib.sha256(repr((content, code_version())).encode()).hexdigest()[:16]


def component_key(heading: str) -> tuple[int, str] | None:
    """`Tc1_K` is (0, `Tc_K`), and `name2` is (1, `name`)."""
    match = re.fullmatch(r"(.*?)([12])(_[A-Za-z].*)?", heading)
    return (int(match[2]) - 1, match[1] + (match[3] or "")) if match else None
