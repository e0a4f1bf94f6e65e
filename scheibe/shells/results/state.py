"""A solved shell under one set of factors on its load groups. `ShellResult` is the public face of this."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from scheibe.core.fields import FrozenDict
from scheibe.core.tables import Values
from scheibe.shells.equations.accuracy import counted
from scheibe.shells.equations.primary import OVAL, PRIMARY
from scheibe.shells.equations.refinement import SolvedShell
from scheibe.shells.results.balance import reaction, ring_state
from scheibe.shells.results.bearing import bed_state, joint_state
from scheibe.shells.results.buckling import Bifurcation, bifurcate
from scheibe.shells.results.extremes import Peak, peaks
from scheibe.shells.results.field import Arrays, FourierField
from scheibe.shells.results.membrane import MEMBRANE, membrane_amplitudes
from scheibe.shells.results.quantities import QUANTITIES, REACTIONS, ROUND_THE_AXIS

NAMES_OF_QUANTITIES = tuple(quantity.name for quantity in QUANTITIES)

# Shares of the size of a family of results.
_FIELD_NOISE = 1e-7  # a value below this is shown as zero, unless the solution is more exact still
_REACTION_NOISE = 1e-11  # rounding
_LEAST_COMPRESSION = 1e-6  # less is taken for an error of the solution, and starts no search for a buckle

Bifurcations = dict[tuple[float, ...], Bifurcation | None]  # by the factors on the load groups


@dataclass(frozen=True, eq=False)
class ShellState:
    solution: SolvedShell
    weights: np.ndarray
    static_error: float
    tolerance: float
    bifurcations: Bifurcations  # shared by the cases and combinations, since a search is costly

    @cached_property
    def scales(self) -> dict[str, float]:
        """The size of the family of each of PRIMARY."""
        return dict(zip(PRIMARY, self.solution.scales(self.weights), strict=True))

    def field_of(self, amplitudes: np.ndarray, names: Sequence[str]) -> FourierField:
        """Other amplitudes on the same mesh."""
        share = min(self.static_error / 10, _FIELD_NOISE)
        noise = share * np.array(list(self.scales.values()))
        return FourierField(self.solution.mesh, self.solution.harmonics, amplitudes, noise, names)

    @cached_property
    def field(self) -> FourierField:
        return self.field_of(self.solution.fields @ self.weights, NAMES_OF_QUANTITIES)

    @cached_property
    def membrane(self) -> FourierField:
        return self.field_of(membrane_amplitudes(self.solution, self.weights), MEMBRANE)

    @cached_property
    def reactions(self) -> Mapping[str, Values]:
        mesh = self.solution.mesh
        per_length = _REACTION_NOISE * max(self.scales["n_hoop"], self.scales["q"])
        noise = {}
        for quantity in REACTIONS:
            noise[quantity.name] = per_length * mesh.meridian.size ** (quantity.dimension.length + 1)
        reactions = {}
        for name in mesh.model.supports:
            found = reaction(self.solution, name, self.weights)
            reactions[name] = Values({key: value if abs(value) > noise[key] else 0.0 for key, value in found.items()})
        return FrozenDict(reactions)

    @cached_property
    def rings(self) -> Mapping[str, Values]:
        names = self.solution.mesh.model.rings
        return FrozenDict({name: Values(ring_state(self.solution, name, self.weights)) for name in names})

    @cached_property
    def joints(self) -> Mapping[str, Values]:
        names = self.solution.mesh.releases
        return FrozenDict({name: Values(joint_state(self.solution, name, self.weights)) for name in names})

    @cached_property
    def beds(self) -> Mapping[str, Values]:
        beds = self.solution.mesh.holds.beds
        return FrozenDict({name: Values(bed_state(self.field, bed)) for name, bed in beds.items()})

    @cached_property
    def extremes(self) -> dict[str, dict[str, Values]]:
        """For each bounded quantity its `min` and `max`, each with `value`, `segment`, `r`, `z` and `angle`."""
        mesh = self.solution.mesh
        harmonics = self.solution.harmonics
        regular = np.flatnonzero(counted(mesh, harmonics).any(1))
        found = peaks(self.field, _both_signs, regular)
        count = len(NAMES_OF_QUANTITIES)
        extremes = {}
        for name, high, low in zip(NAMES_OF_QUANTITIES, found[:count], found[count:], strict=True):
            extremes[name] = _least_and_greatest(name, low, high)
        if OVAL in harmonics and mesh.on_axis.any():
            del extremes["q"]
        return extremes

    @property
    def bifurcation(self) -> Bifurcation | None:
        """None if these loads cause none."""
        key = tuple(self.weights.tolist())
        if key not in self.bifurcations:
            self.bifurcations[key] = self._bifurcate()
        return self.bifurcations[key]

    def _bifurcate(self) -> Bifurcation | None:
        ring_forces = {name: ring.hoop_force for name, ring in self.rings.items()}
        least = self.field.amplitudes[..., :2].min()  # of n_meridional and n_hoop
        for name, ring in self.solution.mesh.model.rings.items():
            least = min(least, ring_forces[name] / ring.at[0])
        doubt = max(_LEAST_COMPRESSION, 2 * self.static_error) * self.scales["n_meridional"]
        if least >= -doubt:
            return None
        return bifurcate(self.field, ring_forces, self.weights, self.tolerance)


def _both_signs(values: Arrays) -> np.ndarray:
    """Each quantity, then its negative. Those that are odd in the angle count by their magnitude."""
    rising = np.array([abs(values[name]) if name in ROUND_THE_AXIS else values[name] for name in NAMES_OF_QUANTITIES])
    return np.concatenate([rising, -rising])


def _least_and_greatest(name: str, low: Peak, high: Peak) -> dict[str, Values]:
    # Subtracting from 0.0 avoids a negative zero.
    top = {"value": high.value} | high.place
    bottom = {"value": 0.0 - low.value} | low.place
    if name in ROUND_THE_AXIS:  # odd in the angle, so the two extremes mirror each other
        if high.values[name] < 0:
            top["angle"] *= -1
        bottom = top | {"value": 0.0 - high.value, "angle": 0.0 - top["angle"]}
    return {"min": Values(bottom), "max": Values(top)}
