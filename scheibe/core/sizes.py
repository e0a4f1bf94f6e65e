"""Sizes that are implausible for their unit. The limits are judgement: wide enough for any built structure."""

from __future__ import annotations

from dataclasses import dataclass
from math import inf
from typing import NamedTuple

from scheibe.core.audit import figure
from scheibe.core.dimensions import STRESS
from scheibe.core.errors import Key
from scheibe.core.material import Material
from scheibe.core.units import METRES, Units, in_si

_SMALLEST_STRUCTURE = 0.02  # m
_LARGEST_STRUCTURE = 1500.0  # m; a dam with its rock stays below it
_MASSIVE = 1.5  # m; a thinner member may be as stocky as it likes
_SLENDEREST = 1000  # length over thickness, up to which nothing is too thin
_METAL = 60e9  # Pa; glass and aluminium lie above this modulus, and any concrete below it
_THINNEST_METAL = 0.0005  # m
_THINNEST_OTHER = 0.01  # m


class Build(NamedTuple):
    """How thick a kind of member can be."""

    stockiest: float  # its thickness over its breadth, if it is massive
    thickest: float  # in metres
    longest: float = 1.0  # its thickness over its length, whatever its size


PLATE = Build(stockiest=0.25, thickest=6.0)
BLOCK = Build(stockiest=0.5, thickest=50.0, longest=3.0)  # a cylinder for a splitting test has 2
SLICE = Build(stockiest=inf, thickest=50.0, longest=inf)


@dataclass(frozen=True)
class Extent:
    """The size of a whole structure."""

    length: float
    key: Key

    def doubt(self, units: Units) -> str | None:
        if _SMALLEST_STRUCTURE <= self.length * METRES[units.length] <= _LARGEST_STRUCTURE:
            return None
        return (
            f"the structure measures {figure(self.length)} {units.length}, which is implausible. "
            "Check that its points are in the unit that units.length names."
        )


@dataclass(frozen=True)
class Gauge:
    """A thickness, or a side of a cross-section, in a structure of this `length` and `breadth`."""

    value: float
    length: float
    breadth: float
    build: Build
    material: Material
    key: Key
    name: str = "a thickness"

    def doubt(self, units: Units) -> str | None:
        if self.value == 1:  # stands for "per unit of thickness"
            return None
        if self._too_thick(units):
            fault = "thick"
        elif self._too_thin(units):
            fault = "thin"
        else:
            return None
        return (
            f"{self.name} of {figure(self.value)} {units.length} is implausibly {fault} for a structure that measures "
            f"{figure(self.length)} {units.length}. Check its unit: bare numbers are in {units.length}, and a problem "
            'file also takes a value with its own, such as "200 mm".'
        )

    def _too_thick(self, units: Units) -> bool:
        metres = self.value * METRES[units.length]
        stocky = metres > _MASSIVE and self.value > self.build.stockiest * self.breadth
        return stocky or self.value > self.build.longest * self.length or metres > self.build.thickest

    def _too_thin(self, units: Units) -> bool:
        is_metal = self.material.E * in_si(units, STRESS) > _METAL
        thinnest = _THINNEST_METAL if is_metal else _THINNEST_OTHER
        return self.value * METRES[units.length] < thinnest and self.length > _SLENDEREST * self.value
