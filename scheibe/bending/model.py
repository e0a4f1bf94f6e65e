"""The part of a model that slabs and shallow shells share."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from typing import Any

from scheibe.bending.loads import LOADS
from scheibe.bending.outline.body import DividedBody, overlap
from scheibe.core.errors import located
from scheibe.core.fields import Many
from scheibe.core.records import check_fit, entry
from scheibe.plane.model import PlaneModel


@dataclass(frozen=True, kw_only=True)
class BendingModel(PlaneModel):
    """A body in the x-y plane that is loaded across it."""

    loads: Sequence[Any] = entry(Many(LOADS), default=())

    @cached_property
    def _body(self) -> DividedBody:
        return DividedBody(self)

    def _check(self) -> None:
        super()._check()
        for name, support in self.supports.items():
            with located("supports", name):
                check_fit(support, self)
        spans = self._body.supported_spans
        for first, second in combinations(spans, 2):
            if spans[first].overlaps(spans[second]):
                raise overlap(first, second)
