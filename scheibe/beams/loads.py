"""The loads of a beam. Forces are positive downwards, moments counter-clockwise."""

from __future__ import annotations

from dataclasses import dataclass

from scheibe.core.dimensions import FORCE, FORCE_PER_LENGTH, LENGTH, MOMENT
from scheibe.core.fields import Number
from scheibe.core.model import Load
from scheibe.core.records import entry


@dataclass(frozen=True)
class BeamLineLoad(Load):
    """A force per length, downwards, linear from `q` at `start` to `q_end` at `end`; by default on the whole beam."""

    kind = "line"

    start: float | None = entry(Number(LENGTH), default=None, key="from")
    end: float | None = entry(Number(LENGTH), default=None, key="to")
    q: float = entry(Number(FORCE_PER_LENGTH), kw_only=True)
    q_end: float | None = entry(Number(FORCE_PER_LENGTH), default=None, kw_only=True)

    def _reach(self, length: float) -> tuple[float, float]:
        return self.start or 0.0, length if self.end is None else self.end


@dataclass(frozen=True)
class BeamPointLoad(Load):
    """A concentrated `force`, downwards."""

    kind = "point"

    at: float = entry(Number(LENGTH))
    force: float = entry(Number(FORCE), kw_only=True)


@dataclass(frozen=True)
class BeamMoment(Load):
    """A concentrated `moment`, counter-clockwise."""

    kind = "moment"

    at: float = entry(Number(LENGTH))
    moment: float = entry(Number(MOMENT), kw_only=True)
