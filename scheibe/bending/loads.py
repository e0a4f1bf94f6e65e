"""The loads of slabs and shallow shells. All are positive downwards, and count per area or length of the plan."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from scheibe.core.audit import SLACK, Amount, Statement
from scheibe.core.dimensions import FORCE, FORCE_PER_LENGTH, STRESS
from scheibe.core.fields import POINT, Number
from scheibe.core.model import Load
from scheibe.core.records import entry
from scheibe.geometry.outline import OneShape
from scheibe.geometry.region import Region
from scheibe.plane.body import body_of
from scheibe.plane.coverage import line_coverage, lost_line_load, stray_part

if TYPE_CHECKING:
    from scheibe.bending.model import BendingModel


@dataclass(frozen=True)
class AreaLoad(Load):
    """A force `p` per area, downwards, on all the material or on that inside `region`."""

    kind = "area"

    p: float = entry(Number(STRESS))
    region: Any = entry(OneShape(), default=None, kw_only=True)

    def _statements(self, model: BendingModel) -> Iterator[Statement]:
        if self.region is None:
            return
        body = body_of(model)
        region = Region(self.region, ()).polygon
        stray = stray_part(model, region)
        if stray.area <= SLACK * region.area:
            return
        place = body.frame.text(body.frame.inward(stray.representative_point().coords[0]))
        reason = (
            f"The region lies partly outside the body or over an opening, as at {place}, and what falls there is not "
            "carried. Keep the region on the material, and put what spans an opening on its edges."
        )
        loaded = body.patch(self.region).area * body.frame.size**2
        yield Amount("total", FORCE, self.p * region.area, self.p * loaded, reason, ("region",))


@dataclass(frozen=True)
class SlabLineLoad(Load):
    """A force `q` per length, downwards, along a straight line wherever that meets material, edges included."""

    kind = "line"

    start: Sequence[float] = entry(POINT, key="from")
    end: Sequence[float] = entry(POINT, key="to")
    q: float = entry(Number(FORCE_PER_LENGTH), kw_only=True)

    def _statements(self, model: BendingModel) -> Iterator[Statement]:
        line = line_coverage(body_of(model), *body_of(model).ends(self))
        yield Amount("total", FORCE, self.q * line.length, self.q * line.covered, lost_line_load(line))


@dataclass(frozen=True)
class SlabPointLoad(Load):
    """A concentrated `force`, downwards, inside or on the edge."""

    kind = "point"

    at: Sequence[float] = entry(POINT)
    force: float = entry(Number(FORCE), kw_only=True)
