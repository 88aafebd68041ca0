"""The wording of the reader's messages: options that work as printed, and all the faults at once."""

import re
import shlex
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from tieline.errors import InputError


class NotForThisFile(InputError):
    """An entry of the options that fits nothing in a file, though it may in another that is read with it."""

    entry = ("", "")
    """The option's field, and its key."""

    def of(self, field: str, key: str = "") -> "NotForThisFile":
        self.entry = (field, key)
        return self


def quoted(word: str) -> str:
    """One argument for a shell."""
    return shlex.quote(word) if re.search(r'["$`\\!]', word) else f'"{word}"'


def option(flag: str, key: str, value: str | None = None) -> str:
    """Such as `--unit "P=bar"`."""
    argument = key if value is None else f"{key}={value}"
    return f"--{flag}{'=' if argument.startswith('-') else ' '}{quoted(argument)}"


def list_option(flag: str, words: Iterable[str]) -> str:
    return f"--{flag} {' '.join(map(quoted, words))}"


def listed(words: Iterable[str]) -> str:
    """Such as `"a", "b" and "c"`."""
    *others, last = (f'"{word}"' for word in words)
    return f"{', '.join(others)} and {last}" if others else last


def list_lines(lines: Iterable[int]) -> str:
    """Such as `lines 2, 6 to 9`."""
    runs: list[list[int]] = []
    for line in sorted(set(lines)):
        if runs and line == runs[-1][-1] + 1:
            runs[-1].append(line)
        else:
            runs.append([line])
    shown = [f"{run[0]} to {run[-1]}" if len(run) > 2 else ", ".join(map(str, run)) for run in runs[:8]]
    more = f" and {sum(map(len, runs[8:]))} more" if runs[8:] else ""
    return f"{'lines' if sum(map(len, runs)) > 1 else 'line'} {', '.join(shown)}{more}"


@dataclass
class Remarks:
    """What a reading has to say. Each thing is said once, however many sections of a file it holds for."""

    faults: list[InputError] = field(default_factory=list)
    _said: dict[tuple[str, bool], list[int]] = field(default_factory=dict)

    def note(self, text: str, lines: Iterable[int] = ()) -> None:
        """In the text, LINES stands for a list of them."""
        self._said.setdefault((text, False), []).extend(lines)

    def warn(self, text: str, lines: Iterable[int] = ()) -> None:
        """A note on something that may make the reading wrong."""
        self._said.setdefault((text, True), []).extend(lines)

    def sentences(self, warnings: bool = False) -> list[str]:
        return [
            text.replace("LINES", list_lines(lines)) if lines else text
            for (text, is_warning), lines in self._said.items()
            if is_warning == warnings
        ]

    @contextmanager
    def collecting(self, line: int | None = None) -> Iterator[None]:
        """Keep a fault for later, so that the user hears of all in one run."""
        try:
            yield
        except NotForThisFile:
            raise
        except InputError as error:
            self.faults.append(InputError(error.cause, line=error.line or line, hint=error.hint))

    def raise_faults(self) -> None:
        if not self.faults:
            return
        # The first that gives each piece of advice is enough.
        distinct: dict[str, InputError] = {}
        for fault in self.faults:
            distinct.setdefault(fault.hint if "--" in fault.hint else fault.cause, fault)
        first, *others = list(distinct.values())[:8]
        lines = [first.hint]
        for fault in others:
            place = f", on line {fault.line}" if fault.line and fault.line != first.line else ""
            lines += [f"Also{place}: {fault.cause}", fault.hint]
        lines += [f"Also: {warning}" for warning in self.sentences(warnings=True)]
        raise InputError(first.cause, line=first.line, hint="\n".join(filter(None, lines)))
