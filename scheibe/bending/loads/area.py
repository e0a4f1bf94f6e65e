"""A pressure on a plate."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from scheibe.bending.hooks import BendingLoad
from scheibe.bending.outline.patches import NO_AREA, Patch, patch_of, strip_between, within
from scheibe.core.audit import SLACK, Amount, Statement
from scheibe.core.dimensions import AREA, FORCE, STRESS
from scheibe.core.errors import InputError, located
from scheibe.core.fields import POINT, Number
from scheibe.core.records import entry
from scheibe.geometry.outline import OneShape
from scheibe.geometry.region import Region
from scheibe.plane.body import body_of
from scheibe.plane.coverage import stray_part

if TYPE_CHECKING:
    from scheibe.bending.model import BendingModel
    from scheibe.bending.outline.body import DividedBody
    from scheibe.bending.stencil.loading import Loading


@dataclass(frozen=True)
class AreaLoad(BendingLoad):
    """A force `p` per area, downwards, on all the material or on that inside `region`.

    With `p_end`, it runs linearly from `p` at the point `start` to `p_end` at `end`. It is constant across that
    direction, and zero before `start` and beyond `end`.
    """

    kind = "area"
    _has_mass = True

    p: float = entry(Number(STRESS))
    region: Any = entry(OneShape(), default=None, kw_only=True)
    p_end: float | None = entry(Number(STRESS), default=None, kw_only=True)
    start: Sequence[float] | None = entry(POINT, default=None, key="from", kw_only=True)
    end: Sequence[float] | None = entry(POINT, default=None, key="to", kw_only=True)

    def _check(self) -> None:
        keys = {"p_end": self.p_end, "from": self.start, "to": self.end}
        missing = [f"'{key}'" for key, value in keys.items() if value is None]
        if 0 < len(missing) < len(keys):
            raise InputError(f"a load that varies needs 'p_end', 'from' and 'to'. Add {' and '.join(missing)}.")
        if not missing and self.start == self.end:
            raise InputError("'from' and 'to' are the same point. Move one of them.")

    def _check_model(self, model: BendingModel) -> None:
        body = body_of(model)
        with located("region"):
            if self.region is not None and body.patch(self.region).area < NO_AREA:
                raise InputError("lies outside the outline or in a hole, so it loads nothing. Check its points.")
        if self.p_end is not None and self._strip(body).area < NO_AREA:
            where = "" if self.region is None else " within its 'region'"
            raise InputError(f"there is no material between 'from' and 'to'{where}, so it loads nothing. Move them.")

    def _ends(self, body: DividedBody) -> list[complex]:
        ends: list[complex] = body.frame.inward([self.start, self.end]).tolist()
        return ends

    def _strip(self, body: DividedBody) -> Patch:
        """The material on which a varying load acts."""
        ring = strip_between(*self._ends(body))
        if self.region is None:
            return patch_of(body.edges, ring)
        return within(body.edges, body.patch(self.region), ring)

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
        if self.p_end is None:
            yield Amount("total", FORCE, self.p * region.area, self.p * loaded, reason, ("region",))
        else:
            yield Amount("area", AREA, region.area, loaded, reason, ("region",))

    def _patches(self, body: DividedBody) -> Sequence[Patch]:
        if self.p_end is not None:
            return [self._strip(body)]
        return [] if self.region is None else [body.patch(self.region)]

    def _apply(self, loading: Loading, group: int) -> None:
        body = loading.plate.body
        to_force = loading.plate.size**2
        if self.p_end is None:
            loading.add(group, loading.area(self.region).times(self.p * to_force))
            return
        start, end = self._ends(body)
        area = loading.on_patch(self._strip(body))
        share = ((area.points - start) / (end - start)).real
        forces = area.times((self.p + share * (self.p_end - self.p)) * to_force)
        # Cell by cell, since a pressure that changes its sign may have no resultant.
        loading.add(group, forces, size=float(abs(forces.weights.sum(1)).sum()))
