"""An elastic bed under a slab."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from scheibe.bending.hooks import BendingSupport
from scheibe.bending.stencil.contribution import Contribution
from scheibe.core.dimensions import FORCE_PER_VOLUME
from scheibe.core.fields import Number
from scheibe.core.records import entry
from scheibe.slabs.advice import of_lift
from scheibe.slabs.supports.bedding import Bedding, bedded_area

if TYPE_CHECKING:
    from scheibe.bending.moments.result import BendingResult
    from scheibe.bending.outline.plate import Plate
    from scheibe.bending.stencil.loading import Loading


@dataclass(frozen=True)
class Bed(BendingSupport):
    """A Winkler foundation under the whole slab: a pressure of `modulus` times the deflection, in tension too."""

    kind = "bed"

    modulus: float = entry(Number(FORCE_PER_VOLUME, above=0))

    def _scaled_modulus(self, plate: Plate) -> float:
        return self.modulus * (plate.size**4 / plate.rigidity)

    def _hold(self, plate: Plate, number: int) -> None:
        plate.bedding += self._scaled_modulus(plate)

    def _contributions(self, loading: Loading, number: int) -> Sequence[Contribution]:
        return [Bedding(loading, number, self._scaled_modulus(loading.plate), bedded_area(loading, number))]

    def _advice(self, result: BendingResult, name: str) -> Iterable[str]:
        return of_lift(result, name)
