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
from scheibe.core.model import DEFAULT_TOLERANCE, NOTHING, Model, SelfWeight, check_tolerance
from scheibe.core.records import Named, OneOf, Record, check_fit, entry
from scheibe.core.sizes import BLOCK, PLATE, Extent, Gauge
from scheibe.shells import loads as kinds
from scheibe.shells.layout import Layout, Side
from scheibe.shells.parts import Buckling, RingBeam, ShellProbe
from scheibe.shells.result import ShellResult
from scheibe.shells.segments import SEGMENTS
from scheibe.shells.shapes import Shapes
from scheibe.shells.silo import BulkSolid
from scheibe.shells.soundness import check_connected, check_crossings, check_supports
from scheibe.shells.supports import SUPPORTS


class _AnyLoad(OneOf):
    def clean(self, value: Any) -> Record:
        return kinds.ShellWeight(case=value.case) if isinstance(value, SelfWeight) else super().clean(value)


LOADS = _AnyLoad(
    kinds.ShellWeight,
    kinds.Snow,
    kinds.ShellPressure,
    kinds.ShellWater,
    kinds.Wind,
    kinds.ShellLineLoad,
    kinds.Temperature,
    BulkSolid,
    kinds.HoopPrestress,
    kinds.Spin,
)


@dataclass(frozen=True)
class Shell(Shapes, Model):
    """A thin shell of revolution, given by the named `segments` of its meridian in (r, z).

    `tank`, `dome`, `cone`, `torispherical_head`, `hyperboloid` and `from_meridian` make the everyday ones.
    """

    kind = "shell"

    segments: Mapping[str, Any] = entry(Named(SEGMENTS))
    rings: Mapping[str, RingBeam] = entry(Named(OneOf(RingBeam)), default=NOTHING, kw_only=True)
    supports: Mapping[str, Any] = entry(Named(SUPPORTS), default=NOTHING, kw_only=True)
    loads: Sequence[Any] = entry(Many(LOADS), default=(), kw_only=True)
    probes: Mapping[str, ShellProbe] = entry(Named(OneOf(ShellProbe)), default=NOTHING, kw_only=True)
    buckling: Buckling | None = entry(OneOf(Buckling), default=None, kw_only=True)

    @cached_property
    def _layout(self) -> Layout:
        return Layout(self.segments, self.rings)

    def _check(self) -> None:
        if not self.segments:
            raise InputError("a shell needs at least one segment. Add one.", ("segments",))
        for name in self.rings:
            if name in self.segments:
                raise InputError(f"a segment is also called '{name}'. Give the ring another name.", ("rings", name))
        check_crossings(self._layout)
        check_connected(self._layout)
        check_supports(self._layout, self.supports)
        for index, load in enumerate(self.loads):
            with located("loads", index):
                check_fit(load, self)
                if self.buckling and any(load._series()):
                    raise InputError(
                        "buckling needs loads that are the same all round. Remove this load or [buckling].", ("cos",)
                    )
        _ = self._probe_sides

    def _statements(self, model: Model) -> Iterator[Statement]:
        layout = self._layout
        yield Extent(layout.size, ("segments",))
        for index, name in enumerate(layout.names):
            thickness = float(layout.thickness(index, np.linspace(0, 1, 9)).max())
            yield Gauge(thickness, layout.size, layout.size, PLATE, self.material, ("segments", name, "thickness"))
        for name, ring in self.rings.items():
            key = ("rings", name, "size")
            yield Gauge(max(ring.size), layout.size, layout.size, BLOCK, self.material, key, "a section")

    @cached_property
    def _probe_sides(self) -> list[Side]:
        sides = []
        for name, probe in self.probes.items():
            with located("probes", name):
                sides.append(self._layout.side_of(probe))
        return sides

    def solve(self, *, tolerance: float = DEFAULT_TOLERANCE) -> ShellResult:
        """Solve to within `tolerance` of the largest value of each family of results."""
        return ShellResult._of(self, check_tolerance(tolerance))
