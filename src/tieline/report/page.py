"""A self-contained HTML page made of plain parts. Text is escaped wherever it comes from."""

import base64
from collections.abc import Sequence
from dataclasses import dataclass, field
from importlib import resources
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

from tieline.reading.files import write_text
from tieline.report.tables import TextTable


class Warnings(NamedTuple):
    items: list[str]


class Bullets(NamedTuple):
    items: Sequence["str | Cited"]


class Link(NamedTuple):
    """To a file beside the page, or to an `Anchor` in that file or in this page."""

    text: str
    path: str
    anchor: str = ""

    @property
    def href(self) -> str:
        file = "./" + quote(self.path) if self.path else ""
        return f"{file}#{quote(self.anchor)}" if self.anchor else file

    def __str__(self) -> str:
        return self.text


class Anchor(NamedTuple):
    """A place that links lead to: a part of the page, or a cell of a table."""

    name: str
    text: str = ""

    def __str__(self) -> str:
        return self.text


class Cited(NamedTuple):
    """Sentences, followed by links to their evidence. It is a paragraph, a bullet or a cell."""

    text: str
    links: list[Link]

    def __str__(self) -> str:
        return self.text


class Picture(NamedTuple):
    path: Path
    caption: str

    @property
    def data(self) -> str:
        return base64.b64encode(self.path.read_bytes()).decode()


class Folded(NamedTuple):
    """Parts that open on a click."""

    summary: str
    parts: list["Part"]


class Verbatim(NamedTuple):
    text: str


Part = str | Warnings | Bullets | Link | Anchor | Cited | Picture | Folded | Verbatim | TextTable


@dataclass
class Page:
    title: str
    subtitle: str = ""
    sections: list[tuple[str, list[Part]]] = field(default_factory=list)

    def add(self, heading: str, *parts: Part | None) -> None:
        """A section, unless none of its parts has anything in it."""
        kept = [
            part for part in parts if part and getattr(part, "items", True) and getattr(part, "rows", True)
        ]
        if kept:
            self.sections.append((heading, kept))

    def save(self, path: Path) -> None:
        import jinja2

        environment = jinja2.Environment(
            autoescape=True, trim_blocks=True, lstrip_blocks=True, undefined=jinja2.StrictUndefined
        )
        environment.filters["kind"] = lambda part: type(part).__name__
        template = resources.files(__package__).joinpath("page.html").read_text(encoding="utf-8")
        write_text(path, environment.from_string(template).render(page=self))
