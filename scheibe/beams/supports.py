"""The supports of a beam. A new one is a class here, listed in `Beam.supports`."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass

from scheibe.core.acting import act_on
from scheibe.core.dimensions import LENGTH
from scheibe.core.fields import Number
from scheibe.core.records import Record, entry


@dataclass
class Fixity:
    """What a support holds besides the deflection."""

    rotation: bool = False


@dataclass(frozen=True)
class BeamSupport(Record, ABC):
    at: float = entry(Number(LENGTH))

    @abstractmethod
    def _act_on(self, fixity: Fixity) -> None: ...


def fixity_of(support: BeamSupport) -> Fixity:
    fixity = Fixity()
    act_on(support, fixity)
    return fixity


@dataclass(frozen=True)
class BeamPinned(BeamSupport):
    """No deflection `at` the end of a span. The beam runs on over it, free to turn."""

    kind = "pinned"

    def _act_on(self, fixity: Fixity) -> None:
        fixity.rotation = False


@dataclass(frozen=True)
class BeamClamped(BeamSupport):
    """No deflection and no rotation `at` the end of a span."""

    kind = "clamped"

    def _act_on(self, fixity: Fixity) -> None:
        fixity.rotation = True
