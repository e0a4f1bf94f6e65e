"""An elastic bed under a slab."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import shapely

from scheibe.bending.hooks import BendingSupport
from scheibe.bending.outline.patches import NO_AREA, Patch
from scheibe.bending.stencil.contribution import Contribution
from scheibe.core.audit import Remark, Statement
from scheibe.core.dimensions import FORCE_PER_VOLUME
from scheibe.core.errors import InputError, located
from scheibe.core.fields import Flag, Number
from scheibe.core.records import entry
from scheibe.geometry.outline import OneShape
from scheibe.geometry.region import Region
from scheibe.plane.body import body_of
from scheibe.slabs.advice import of_lift
from scheibe.slabs.supports.bedding import Bedding, bedded_area

if TYPE_CHECKING:
    from scheibe.bending.model import BendingModel
    from scheibe.bending.moments.result import BendingResult
    from scheibe.bending.outline.body import DividedBody
    from scheibe.bending.outline.plate import Plate
    from scheibe.bending.stencil.loading import Loading

_LEAST_SHARE = 1e-6  # of a bed's area: less is left over by rounding


@dataclass(frozen=True)
class Bed(BendingSupport):
    """A Winkler foundation: a pressure of `modulus` times the deflection.

    It lies under the whole slab, or within `region`, where it replaces the beds and thick walls listed before it.
    Without `tension` the slab may lift off. Each combination is then solved by itself, and cases have no results.
    """

    kind = "bed"

    modulus: float = entry(Number(FORCE_PER_VOLUME, above=0))
    region: Any = entry(OneShape(), default=None, kw_only=True)
    tension: bool = entry(Flag(), default=True, kw_only=True)

    def _check_model(self, model: BendingModel) -> None:
        with located("region"):
            if self.region is not None and body_of(model).patch(self.region).area < NO_AREA:
                raise InputError("lies outside the outline or in a hole, so it holds nothing. Check its points.")

    def _statements(self, model: BendingModel) -> Iterator[Statement]:
        supports = list(model.supports.values())
        place = max(number for number, support in enumerate(supports) if support is self)
        own = model.polygon if self.region is None else model.polygon & Region(self.region, ()).polygon
        regions = [getattr(later, "region", None) for later in supports[place + 1 :]]
        covered = shapely.union_all([Region(region, ()).polygon for region in regions if region is not None])
        if own.difference(covered).area < _LEAST_SHARE * own.area:
            yield Remark("the regions of later beds replace all of it, so it holds nothing. List it after them.")

    def _patches(self, body: DividedBody) -> Sequence[Patch]:
        return [] if self.region is None else [body.patch(self.region)]

    def _scaled_modulus(self, plate: Plate) -> float:
        return self.modulus * (plate.size**4 / plate.rigidity)

    def _hold(self, plate: Plate, number: int) -> None:
        modulus = self._scaled_modulus(plate)
        if self.region is None:
            plate.bedding += modulus
        else:
            plate.bedding = max(plate.bedding, modulus)
            plate.grounds[number] = Region(self.region, ()).polygon

    def _contributions(self, loading: Loading, number: int) -> Sequence[Contribution]:
        area = bedded_area(loading, number, [] if self.region is None else [self.region])
        return [Bedding(loading, number, self._scaled_modulus(loading.plate), area)]

    def _advice(self, result: BendingResult, name: str) -> Iterable[str]:
        return of_lift(result, name) if self.tension else ()
