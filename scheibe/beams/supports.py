"""The supports of a beam."""

from __future__ import annotations

from dataclasses import dataclass

from scheibe.core.dimensions import LENGTH
from scheibe.core.fields import Number
from scheibe.core.records import Record, entry


@dataclass(frozen=True)
class BeamSupport(Record):
    at: float = entry(Number(LENGTH))


@dataclass(frozen=True)
class BeamPinned(BeamSupport):
    """No deflection `at` the end of a span. The beam runs on over it, free to turn."""

    kind = "pinned"


@dataclass(frozen=True)
class BeamClamped(BeamSupport):
    """No deflection and no rotation `at` the end of a span."""

    kind = "clamped"
