"""What the loader of a model file knows of one component."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from tieline.errors import InputError
from tieline.kernels import Array
from tieline.substances import liquids
from tieline.substances.bonding import is_carboxylic_acid
from tieline.substances.reference_fluid import ReferenceFluid
from tieline.substances.vapour_pressure import identity, vapour_pressure

if TYPE_CHECKING:
    from tieline.api.loading import _Loader


@dataclass(frozen=True)
class LoadedFluid:
    """One component, as the rules for missing parameters see it."""

    loader: "_Loader"
    i: int

    def __call__(self, key: str) -> float:
        name = f"{key}[{self.i + 1}]"
        return (
            self.loader.value(name) if name in self.loader.parameters else self.loader.constant(self.i, key)
        )

    def gives(self, key: str) -> bool:
        return f"{key}[{self.i + 1}]" in self.loader.written

    def states(self, key: str) -> bool:
        return self.loader.components[self.i].get(key) is not None

    def looked_up(self, key: str) -> float:
        return self.loader.constant(self.i, key)

    def cas(self) -> str:
        compound = identity(self.loader.components[self.i])
        return self.loader.identified.setdefault(self.i, compound.cas) if compound else ""

    def vapour_pressure(self, T: Array) -> Array:
        return vapour_pressure(self.loader.components[self.i], T)

    def has(self, key: str) -> bool:
        return bool(self.cas()) and key in self.loader.entry(self.i).constants

    def is_free(self, key: str) -> bool:
        return f"{key}[{self.i + 1}]" in self.loader.freed

    def curves(self) -> list[liquids.Curve]:
        return liquids.curves(cas) if (cas := self.cas()) else []

    def has_size(self, key: str) -> bool:
        return bool(self.cas() and liquids.size(self.cas(), key))

    def size(self, key: str) -> float:
        if not (found := self.cas() and liquids.size(self.cas(), key)):
            hint = f'Give it in a model file, or to `tieline fit` as --set "{key}[{self.i + 1}]=VALUE".'
            name = self.loader.components[self.i]["name"]
            raise InputError(f"{key} of {name} is neither given nor in the database.", hint=hint)
        self.note(found[1])
        return found[0]

    def polar_terms(self) -> tuple[tuple[float, float], str]:
        return liquids.polar_terms(self.cas(), self("Tc_K"), 1e6 * self("Pc_MPa"))

    def is_acid(self) -> bool:
        compound = identity(self.loader.components[self.i])
        return compound is not None and is_carboxylic_acid(compound)

    def mixture(self) -> list["LoadedFluid"]:
        return [LoadedFluid(self.loader, i) for i in range(len(self.loader.components))]

    def note(self, text: str) -> None:
        self.loader.substituted.setdefault(self.i, []).append(text)

    def reference(self) -> ReferenceFluid:
        component, references = self.loader.components[self.i], self.loader.references
        if self.i not in references:
            references[self.i] = ReferenceFluid(str(component.get("cas") or component["name"]))
        return references[self.i]
