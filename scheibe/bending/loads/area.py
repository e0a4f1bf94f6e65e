"""A pressure on a plate."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from scheibe.bending.hooks import BendingLoad
from scheibe.core.audit import SLACK, Amount, Statement
from scheibe.core.dimensions import FORCE, STRESS
from scheibe.core.errors import InputError, located
from scheibe.core.fields import Number
from scheibe.core.records import entry
from scheibe.geometry.outline import OneShape
from scheibe.geometry.region import Region
from scheibe.plane.body import body_of
from scheibe.plane.coverage import stray_part

if TYPE_CHECKING:
    from scheibe.bending.model import BendingModel
    from scheibe.bending.outline.body import DividedBody
    from scheibe.bending.outline.patches import Patch
    from scheibe.bending.stencil.loading import Loading

_NO_AREA = 1e-10  # of the body's size squared: what rounding leaves of a region that only touches the material


@dataclass(frozen=True)
class AreaLoad(BendingLoad):
    """A force `p` per area, downwards, on all the material or on that inside `region`."""

    kind = "area"

    p: float = entry(Number(STRESS))
    region: Any = entry(OneShape(), default=None, kw_only=True)

    def _check_model(self, model: BendingModel) -> None:
        if self.region is None:
            return
        with located("region"):
            if body_of(model).patch(self.region).area < _NO_AREA:
                raise InputError("lies outside the outline or in a hole, so it loads nothing. Check its points.")

    def _statements(self, model: BendingModel) -> Iterator[Statement]:
        if self.region is None:
            return
        body = body_of(model)
        region = Region(self.region, ()).polygon
        stray = stray_part(model, region)
        if stray.area <= SLACK * region.area:
            return
        point = stray.representative_point().coords[0]
        place = body.frame.text(body.frame.inward(point))
        reason = (
            f"The region lies partly outside the body or over an opening, as at {place}, and what falls there is not "
            "carried. Keep the region on the material, and put what spans an opening on its edges."
        )
        loaded = body.patch(self.region).area * body.frame.size**2
        yield Amount("total", FORCE, self.p * region.area, self.p * loaded, reason, ("region",))

    def _patches(self, body: DividedBody) -> Sequence[Patch]:
        return [] if self.region is None else [body.patch(self.region)]

    def _apply(self, loading: Loading, group: int) -> None:
        area = loading.area(self.region)
        loading.add(group, area.times(self.p * loading.plate.size**2))
