"""The loads of slabs and shallow shells. All are positive downwards, and count per area or length of the plan."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from scheibe.core.dimensions import FORCE, FORCE_PER_LENGTH, STRESS
from scheibe.core.fields import POINT, Number
from scheibe.core.model import Load
from scheibe.core.records import entry
from scheibe.geometry.outline import OneShape


@dataclass(frozen=True)
class AreaLoad(Load):
    """A force `p` per area, downwards, on all the material or on that inside `region`."""

    kind = "area"

    p: float = entry(Number(STRESS))
    region: Any = entry(OneShape(), default=None, kw_only=True)


@dataclass(frozen=True)
class SlabLineLoad(Load):
    """A force `q` per length, downwards, along a straight line wherever that meets material, edges included."""

    kind = "line"

    start: Sequence[float] = entry(POINT, key="from")
    end: Sequence[float] = entry(POINT, key="to")
    q: float = entry(Number(FORCE_PER_LENGTH), kw_only=True)


@dataclass(frozen=True)
class SlabPointLoad(Load):
    """A concentrated `force`, downwards, inside or on the edge."""

    kind = "point"

    at: Sequence[float] = entry(POINT)
    force: float = entry(Number(FORCE), kw_only=True)
