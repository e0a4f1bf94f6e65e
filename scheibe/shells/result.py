"""The result of a shell of revolution."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from time import perf_counter
from typing import TYPE_CHECKING, Any

import numpy as np

from scheibe.core.errors import InputError, located
from scheibe.core.fields import FrozenDict
from scheibe.core.result import Result
from scheibe.core.tables import Table, Values
from scheibe.shells import quantities as listed
from scheibe.shells.accuracy import counted
from scheibe.shells.advice import shell_warnings
from scheibe.shells.balance import reaction, ring_state
from scheibe.shells.basis import DEGREE
from scheibe.shells.buckling import bifurcate
from scheibe.shells.extremes import peaks
from scheibe.shells.field import OVAL, Arrays, ShellField
from scheibe.shells.membrane import MEMBRANE, membrane_amplitudes
from scheibe.shells.revolve import revolve
from scheibe.shells.solve import Solution, solve_statics
from scheibe.shells.tables import ROUND_THE_AXIS, shell_tables

if TYPE_CHECKING:
    from scheibe.shells.model import Shell

_NAMES = tuple(quantity.name for quantity in listed.QUANTITIES)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ShellResult(Result):
    """A solved shell of revolution. Forces and moments are per length."""

    quantities = listed.QUANTITIES
    conventions = listed.CONVENTIONS

    model: Shell
    _solution: Solution
    _static_error: float
    _bifurcations: dict[tuple[float, ...], Values] = field(default_factory=dict)  # shared by cases and combinations

    @classmethod
    def _of(cls, model: Shell, tolerance: float) -> ShellResult:
        start = perf_counter()
        # A buckling factor may hang on a compression that is small against the largest force.
        # So may a verdict, on a part that carries little.
        coarsest = 1e-4 if model.buckling else 1e-3 if model.checks else tolerance
        solution, error = solve_statics(model, min(tolerance, coarsest))
        result = cls(
            model=model,
            tolerance=tolerance,
            estimated_error=error,
            unknowns=sum(part.unknowns for part in solution.parts),
            seconds=0.0,
            scheme=f"ring elements of degree {DEGREE}",
            _solution=solution,
            _static_error=error,
        )
        warnings = shell_warnings(result, solution)
        if result.buckling is not None:
            error = max(error, result.buckling.estimated_error or 0.0)
            if result.buckling.factor is None:
                warnings.append(
                    "No factor on all loads together makes the shell bifurcate while its strains are small."
                )
        if error > tolerance:
            warnings.append(f"The tolerance of {tolerance:g} was not reached. The error is about {error:.1g}.")
        return replace(result, estimated_error=error, warnings=tuple(warnings), seconds=perf_counter() - start)

    @cached_property
    def _scales(self) -> np.ndarray:
        return self._solution.scales(np.array(self._weights))

    def _field_of(self, amplitudes: np.ndarray, names: tuple[str, ...]) -> ShellField:
        noise = min(self._static_error / 10, 1e-7) * self._scales
        return ShellField(self._solution.mesh, self._solution.harmonics, amplitudes, noise, names)

    @cached_property
    def _field(self) -> ShellField:
        return self._field_of(self._solution.fields @ np.array(self._weights), _NAMES)

    def at(self, points: Any, *, angle: Any = 0.0, segment: str | None = None) -> Values:
        """The `quantities` at `(r, z)` and `angle`, or at `(r, z, angle)`. At a joint, `segment` picks the side."""
        return self._field.at(points, angle=angle, segment=segment)

    def profile(self, segment: str, *, angle: float = 0.0, count: int | None = None) -> Values:
        """The `quantities` along a segment, with `s`, `r`, `z` and `thickness`. `count` spaces the points evenly."""
        return self._field.profile(segment, angle=angle, count=count)

    @cached_property
    def membrane(self) -> ShellField:
        """The solution without bending, with its own `at` and `profile`: the three forces, `u_r` and `rotation`.

        Values are NaN where membrane theory gives none, as in a plate.
        """
        return self._field_of(membrane_amplitudes(self._solution, np.array(self._weights)), MEMBRANE)

    @cached_property
    def reactions(self) -> Mapping[str, Values]:
        """What each support exerts on the shell: `r`, `z` and `moment` per length (not for a bed), and totals."""
        scale = dict(zip(_NAMES, self._scales, strict=False))
        force = 1e-11 * max(scale["n_hoop"], scale["q"])
        size = self.model._layout.size
        noise = {quantity.name: force * size ** (quantity.dimension.length + 1) for quantity in listed.REACTIONS}
        found = {name: reaction(self._solution, name, np.array(self._weights)) for name in self.model.supports}
        return FrozenDict(
            {
                name: Values({key: value if abs(value) > noise[key] else 0.0 for key, value in own.items()})
                for name, own in found.items()
            }
        )

    @cached_property
    def rings(self) -> Mapping[str, Values]:
        """The `hoop_force`, `hoop_moment` and motions of each ring, averaged round it, and its extreme forces."""
        weights = np.array(self._weights)
        return FrozenDict({name: Values(ring_state(self._solution, name, weights)) for name in self.model.rings})

    def extremes(self, quantity: str) -> Values:
        """`min` and `max` over the whole surface. `min_at` is `(r, z, angle)` on `min_segment`, and so for `max`."""
        if (quantity := self._quantity_name(quantity)) not in self._peaks:
            with located("quantity"):
                raise InputError("on a closed shell under the harmonic 2, 'q' has no bound. Use 'q_meridional'.")
        found: dict[str, Any] = {}
        for side, peak in self._peaks[quantity].items():
            found |= {side: peak.value, f"{side}_at": (peak.r, peak.z, peak.angle), f"{side}_segment": peak.segment}
        return Values(found)

    @cached_property
    def _peaks(self) -> Values:
        """For each bounded quantity its `min` and `max`, each with `value`, `segment`, `r`, `z` and `angle`."""

        def measure(values: Arrays) -> np.ndarray:
            rising = np.array([abs(values[name]) if name in ROUND_THE_AXIS else values[name] for name in _NAMES])
            return np.concatenate([rising, -rising])

        found = peaks(self._field, measure, self._regular_elements)
        extremes = {}
        for name, high, low in zip(_NAMES, found, found[len(_NAMES) :], strict=False):
            top = {"value": high.value} | high.place
            bottom = {"value": 0.0 - low.value} | low.place
            if name in ROUND_THE_AXIS:  # odd in the angle, so the two extremes mirror each other
                top["angle"] *= 1 if high.values[name] >= 0 else -1
                bottom = top | {"value": 0.0 - high.value, "angle": 0.0 - top["angle"]}
            extremes[name] = Values({"min": Values(bottom), "max": Values(top)})
        if OVAL in self._solution.harmonics and self._solution.mesh.on_axis.any():
            del extremes["q"]
        return Values(extremes)

    @cached_property
    def _regular_elements(self) -> np.ndarray:
        return np.flatnonzero(counted(self._solution.mesh, self._solution.harmonics).any(1))

    @property
    def buckling(self) -> Values | None:
        """`factor`, `waves`, `estimated_error` and the `mode`, which has its own `at` and `profile`.

        None unless the model asks for buckling. Each of the four is None if these loads cause no bifurcation.
        """
        if self.model.buckling is None:
            return None
        if self._weights not in self._bifurcations:
            forces = {name: ring.hoop_force for name, ring in self.rings.items()}
            least = min(
                [self._field._amplitudes[..., :2].min(), *(forces[n] / self.model.rings[n].at[0] for n in forces)]
            )
            found = None
            if least < -max(1e-6, 2 * self._static_error) * self._scales[0]:
                found = bifurcate(self._field, forces, np.array(self._weights), self.tolerance)
            names = ("factor", "waves", "estimated_error", "mode")
            self._bifurcations[self._weights] = Values(dict(zip(names, found or [None] * 4, strict=True)))
        return self._bifurcations[self._weights]

    def _tables(self) -> list[Table]:
        return shell_tables(self)

    def _mesh(self) -> tuple[np.ndarray, np.ndarray, Mapping[str, np.ndarray]]:
        return revolve(self._field)
