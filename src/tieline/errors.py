"""The two ways in which a command fails, and the wording that they share."""

import difflib
from collections.abc import Iterable
from os import PathLike


class InputError(ValueError):
    """Bad input. The message names the file, the line and the cause, and says what to do."""

    def __init__(
        self, cause: str, file: str | PathLike[str] | None = None, line: int | None = None, hint: str = ""
    ) -> None:
        super().__init__(cause, file, line, hint)
        self.cause, self.file, self.line, self.hint = cause, file, line, hint

    def __str__(self) -> str:
        place = ", ".join(str(part) for part in (self.file, self.line and f"line {self.line}") if part)
        return (f"{place}: " if place else "") + self.cause + (f"\n{self.hint}" if self.hint else "")


class FitError(RuntimeError):
    """A fit that gave no usable parameters."""


def counted(count: int, noun: str) -> str:
    return f"1 {noun}" if count == 1 else f"{count} {noun}s"


def suggest(word: str, valid: Iterable[str]) -> str:
    """A sentence that offers the valid word nearest to a mistyped one, or else all of them."""
    by_folded = {choice.lower(): choice for choice in valid}
    nearest = difflib.get_close_matches(word.lower(), by_folded, n=1, cutoff=0.6)
    if nearest:
        return f'Did you mean "{by_folded[nearest[0]]}"?'
    return f"Choose from: {', '.join(by_folded.values())}." if by_folded else "None is defined."
