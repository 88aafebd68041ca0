"""The words of a model file, as opposed to its numbers: they choose the structure of an equation."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

from tieline.errors import InputError, suggest
from tieline.models.substitutes import Fluid

T = TypeVar("T")


def _no_fluid(i: int) -> Fluid:
    raise NotImplementedError


@dataclass
class Choices:
    options: Mapping[str, Any]
    components: Sequence[Mapping[str, Any]]
    error: Callable[..., InputError]  # (cause, hint, *keys), which knows the file and its lines
    cas: Callable[[int], str]  # a component's CAS number, looked up
    fluid: Callable[[int], Fluid] = _no_fluid  # what the database knows of a component
    free: Sequence[str] = ()  # the parameters that are about to be fitted, as they were named
    # What was read, with defaults filled in. Any other word in the file is an unknown key.
    taken: dict[str, Any] = field(default_factory=dict)
    taken_by_component: dict[int, dict[str, Any]] = field(default_factory=dict)

    # Keys that a component may set to zero to say that it lacks a feature, as tables of parameters do.
    absent: set[str] = field(default_factory=set)
    unused: set[str] = field(default_factory=set)  # keys that a component may have, to no effect here

    @property
    def n(self) -> int:
        return len(self.components)

    def _find(self, word: Any, table: Mapping[str, T], *keys: str | int) -> tuple[str, T]:
        for name, entry in table.items():
            if name.lower() == str(word).lower():
                return name, entry
        cause = f"{keys[-1]} is not given." if word is None else f'"{word}" is not a known {keys[-1]}.'
        raise self.error(cause, suggest(str(word or ""), table), *keys)

    def pick(self, key: str, table: Mapping[str, T], default: str | None = None) -> T:
        self.taken[key], entry = self._find(self.options.get(key, default), table, key)
        return entry

    def pick_each(
        self, key: str, table: Mapping[str, T], default: str | Sequence[str | None]
    ) -> tuple[T, ...]:
        """The default is one word, or one for each component."""
        picked = []
        for i, component in enumerate(self.components):
            usual = default if isinstance(default, str) else default[i]
            name, entry = self._find(component.get(key) or usual, table, "components", i, key)
            self.take(i, key, name)
            picked.append(entry)
        return tuple(picked)

    def take(self, i: int, key: str, value: Any) -> None:
        self.taken_by_component.setdefault(i, {})[key] = value

    def require_pure(self) -> None:
        if self.n != 1:
            cause = f"{self.taken['eos']} is an equation for one pure fluid, but {self.n} are listed."
            raise self.error(cause, "", "components")
