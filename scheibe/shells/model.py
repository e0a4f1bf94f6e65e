"""The model of a shell of revolution."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from scheibe.core.audit import Statement
from scheibe.core.errors import InputError, located
from scheibe.core.fields import Many
from scheibe.core.imposed import Temperature
from scheibe.core.model import DEFAULT_TOLERANCE, NOTHING, Model, SelfWeight, check_tolerance
from scheibe.core.records import Named, OneOf, Record, check_fit, entry
from scheibe.core.sizes import BLOCK, PLATE, Extent, Gauge
from scheibe.core.tabulated import check_axes
from scheibe.shells.inputs.effects import effects_of, stand_in
from scheibe.shells.inputs.loads import (
    HoopPrestress,
    ShellLineLoad,
    ShellLoad,
    ShellPressure,
    ShellWater,
    ShellWeight,
    Snow,
    Spin,
    Wind,
)
from scheibe.shells.inputs.materials import material_of
from scheibe.shells.inputs.parts import Buckling, RingBeam, ShellProbe
from scheibe.shells.inputs.releases import ShellJoint, check_releases
from scheibe.shells.inputs.segments import SEGMENTS, Segment
from scheibe.shells.inputs.shapes import Shapes
from scheibe.shells.inputs.silo import BulkSolid
from scheibe.shells.inputs.supports import SUPPORTS, ShellSupport, holds_of
from scheibe.shells.inputs.tabulated import MERIDIAN_AXES
from scheibe.shells.meridian.joints import Meridian, probe_sides
from scheibe.shells.meridian.soundness import check_connected, check_crossings, check_supports
from scheibe.shells.result import ShellResult
from scheibe.shells.solve import solve_shell


class _AnyLoad(OneOf):
    def clean(self, value: Any) -> Record:
        return ShellWeight(case=value.case) if isinstance(value, SelfWeight) else super().clean(value)


LOADS = _AnyLoad(
    ShellWeight,
    Snow,
    ShellPressure,
    ShellWater,
    Wind,
    ShellLineLoad,
    Temperature,
    BulkSolid,
    HoopPrestress,
    Spin,
)


@dataclass(frozen=True)
class Shell(Shapes, Model):
    """A thin shell of revolution, given by the named `segments` of its meridian in (r, z).

    `tank`, `dome`, `cone`, `torispherical_head`, `hyperboloid` and `from_meridian` make the everyday ones.
    By name, `rings` are `RingBeam`s, `joints` are `ShellJoint`s and `probes` are `ShellProbe`s. `buckling` asks for
    the least factor at which it bifurcates.
    """

    kind = "shell"

    segments: Mapping[str, Segment] = entry(Named(SEGMENTS))
    rings: Mapping[str, RingBeam] = entry(Named(OneOf(RingBeam)), default=NOTHING, kw_only=True)
    supports: Mapping[str, ShellSupport] = entry(Named(SUPPORTS), default=NOTHING, kw_only=True)
    loads: Sequence[ShellLoad | Temperature] = entry(Many(LOADS), default=(), kw_only=True)
    probes: Mapping[str, ShellProbe] = entry(Named(OneOf(ShellProbe)), default=NOTHING, kw_only=True)
    buckling: Buckling | None = entry(OneOf(Buckling), default=None, kw_only=True)
    joints: Mapping[str, ShellJoint] = entry(Named(OneOf(ShellJoint)), default=NOTHING, kw_only=True)

    @cached_property
    def _meridian(self) -> Meridian:
        return Meridian(self.segments, self.rings)

    def _check(self) -> None:
        if not self.segments:
            raise InputError("a shell needs at least one segment. Add one.", ("segments",))
        for name in self.rings:
            if name in self.segments:
                raise InputError(f"a segment is also called '{name}'. Give the ring another name.", ("rings", name))
        check_crossings(self._meridian)
        check_connected(self._meridian)
        holds = holds_of(self)
        check_supports(holds)
        check_releases(self)
        if holds.may_lift and self.buckling:
            raise InputError("buckling needs a bed that takes tension. Remove 'tension', or this.", ("buckling",))
        for index, load in enumerate(self.loads):
            with located("loads", index):
                check_axes(load, MERIDIAN_AXES)
                check_fit(stand_in(load), self)
                if self.buckling and effects_of(load, self).varies:
                    raise InputError(
                        "buckling needs loads that are the same all round. Remove this load or [buckling].", ("cos",)
                    )
                if holds.may_lift and effects_of(load, self).varies:
                    raise InputError(
                        "a bed that lifts off needs loads that are the same all round. Remove this load, or let the "
                        "bed take tension."
                    )
        probe_sides(self)  # refuses a probe that is off its segment

    def _statements(self, model: Model) -> Iterator[Statement]:
        meridian = self._meridian
        yield Extent(meridian.size, ("segments",))
        for index, name in enumerate(meridian.names):
            thickness = float(meridian.thickness(index, np.linspace(0, 1, 9)).max())
            key = ("segments", name, "thickness")
            yield Gauge(thickness, meridian.size, meridian.size, PLATE, material_of(self, name), key)
        for name, ring in self.rings.items():
            key = ("rings", name, "size")
            yield Gauge(max(ring.size), meridian.size, meridian.size, BLOCK, material_of(self, name), key, "a section")

    def solve(self, *, tolerance: float = DEFAULT_TOLERANCE) -> ShellResult:
        """Solve to within `tolerance` of the largest value of each family of results."""
        return solve_shell(self, check_tolerance(tolerance))
