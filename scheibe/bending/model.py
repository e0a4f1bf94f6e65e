"""The part of a model that slabs and shallow shells share."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from typing import Any

from scheibe.bending.loads import AreaLoad, SlabLineLoad, SlabPointLoad
from scheibe.bending.outline.body import DividedBody
from scheibe.bending.outline.patches import Patch
from scheibe.bending.supports import EdgeSupport
from scheibe.core.errors import InputError, located
from scheibe.core.fields import Many
from scheibe.core.model import SelfWeight
from scheibe.core.records import OneOf, entry
from scheibe.plane.model import PlaneModel

LOADS = OneOf(AreaLoad, SlabLineLoad, SlabPointLoad, SelfWeight)


@dataclass(frozen=True, kw_only=True)
class BendingModel(PlaneModel):
    """A body in the x-y plane that is loaded across it."""

    loads: Sequence[Any] = entry(Many(LOADS), default=())

    @cached_property
    def _body(self) -> DividedBody:
        return DividedBody(self)

    @property
    def _edge_supports(self) -> dict[str, EdgeSupport]:
        return {name: support for name, support in self.supports.items() if isinstance(support, EdgeSupport)}

    @property
    def _walls(self) -> dict[str, Any]:
        """The supports along a straight line from `start` to `end`, by name."""
        return {}

    @cached_property
    def _regions(self) -> dict[int, Patch]:
        """The material under each load that has a region, by the load's number."""
        regions = {}
        for number, load in enumerate(self.loads):
            if isinstance(load, AreaLoad) and load.region is not None:
                with located("loads", number, "region"):
                    regions[number] = self._body.patch(load.region)
                    if regions[number].area < 1e-10:
                        raise InputError(
                            "lies outside the outline or in a hole, so it loads nothing. Check its points."
                        )
        return regions

    def _check(self) -> None:
        super()._check()
        body = self._body
        for number, load in enumerate(self.loads):
            with located("loads", number):
                if isinstance(load, SlabPointLoad):
                    with located("at"):
                        body.place(body.frame.inward([load.at]))
                elif isinstance(load, SlabLineLoad):
                    self._check_line(load)
        for name, wall in self._walls.items():
            with located("supports", name):
                self._check_line(wall)
        for (first, one), (second, other) in combinations(self._edge_supports.items(), 2):
            if body.span(one).overlaps(body.span(other)):
                raise overlap(first, second)
        self._regions  # noqa: B018

    def _check_line(self, line: Any) -> None:
        start, end = self._body.ends(line)
        if abs(end - start) <= 1e-5:
            raise InputError("'from' and 'to' are the same point. Move one of them.")
        if not self._body.edges.across(start, end):
            raise InputError("this line meets no material. Move its ends so that it crosses the body.")

    @property
    def _curved(self) -> bool:
        """Whether the loads also stretch it."""
        return False


def overlap(first: str, second: str) -> InputError:
    return InputError(f"it overlaps the support '{first}'. Shorten or move one of them.", ("supports", second))
