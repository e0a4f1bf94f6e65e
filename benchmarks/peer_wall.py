"""A problem file as the finite-element packages need it: sides with tractions, and where the mesh must be fine.

It reads only what the walls of the race use, and takes nothing from scheibe. Points and forces are x + iy.
"""

from __future__ import annotations

import cmath
import math
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

Table = dict[str, Any]


class Fineness(NamedTuple):
    """One mesh with its elements."""

    order: int
    across: float  # elements across the wall
    layers: int  # round a singular point, each a quarter as wide as the one before
    at_probes: float  # the width of the elements there, over the distance to the nearest rough point
    growth: float  # of the width with the distance from a fine place


@dataclass
class Side:
    """A line, or an arc that turns by `angle`, with the wall on its left. The traction is linear between its ends."""

    start: complex
    end: complex
    angle: float = 0.0
    first_traction: complex = 0j
    last_traction: complex = 0j
    fixed: bool = False

    @property
    def chord(self) -> complex:
        return self.end - self.start

    @property
    def centre(self) -> complex:
        return self.start + self.chord / (1 - cmath.exp(1j * self.angle))

    @property
    def radius(self) -> float:
        return abs(self.start - self.centre)

    @property
    def loaded(self) -> bool:
        return bool(self.first_traction or self.last_traction)

    def share(self, point: complex) -> float:
        """How far along the chord the point lies, or NaN if it is beside it."""
        local = (point - self.start) / self.chord
        return local.real if abs(local.imag) < 1e-9 else math.nan


class PeerWall:
    """Stresses are per thickness throughout. Bearings turn into the tractions that statics gives them."""

    def __init__(self, problem: Table) -> None:
        geometry, material, supports = problem["geometry"], problem["material"], problem.get("supports", [])
        self.thickness, nu = geometry["thickness"], material["nu"]
        self.mu = material["E"] / (2 + 2 * nu)
        self.lam = 2 * self.mu * nu / (1 - 2 * nu if geometry.get("plane") == "strain" else 1 - nu)
        self.probes = np.array([complex(*probe["at"]) for probe in problem["probes"]])
        breaks = [point for entry in problem["loads"] + supports if "from" in entry for point in _breaks(entry)]
        self.rings = [_ring(geometry, breaks, 1), *(_ring(hole, breaks, -1) for hole in geometry.get("holes", []))]
        self.sides = [side for ring in self.rings for side in ring]
        corners = np.array([side.start for side in self.rings[0]])
        self.size = max(np.ptp(corners.real), np.ptp(corners.imag))
        self.body_force = 0j
        for load in problem["loads"]:
            self._add_load(load, material.get("unit_weight", 0.0))
        self._add_supports(supports)
        self.singular, self.rough = self._rough_points()

    def probe_widths(self, fineness: Fineness) -> np.ndarray:
        distances = abs(self.probes[:, None] - np.array(self.rough)).min(axis=1, initial=self.size)
        return fineness.at_probes * np.maximum(distances, self.size / 200)

    def _under(self, entry: Table) -> list[tuple[Side, float, float]]:
        """The sides along a straight stretch, with the shares of the stretch at which each starts and ends."""
        stretch = Side(complex(*entry["from"]), complex(*entry["to"]))
        shares = [(side, stretch.share(side.start), stretch.share(side.end)) for side in self.sides if not side.angle]
        found = [(side, *ends) for side, *ends in shares if all(-1e-9 < share < 1 + 1e-9 for share in ends)]
        if not math.isclose(sum(abs(last - first) for _, first, last in found), 1):
            raise ValueError("the peers take loads and supports only on straight edges")
        return found

    def _add_load(self, load: Table, unit_weight: float) -> None:
        if load["kind"] in ("self-weight", "inertia"):
            self.body_force += unit_weight * (complex(*load["factor"]) if load["kind"] == "inertia" else -1j)
            return
        for side, first, last in self._under(load):
            side.first_traction += self._traction(load, side, side.start, first)
            side.last_traction += self._traction(load, side, side.end, last)

    def _traction(self, load: Table, side: Side, point: complex, share: float) -> complex:
        inward = 1j * side.chord / abs(side.chord)
        match load["kind"]:
            case "line":
                first, last = complex(*load["q"]), complex(*load.get("q_end", load["q"]))
                return (first + share * (last - first)) / self.thickness
            case "pressure":
                return load["p"] * inward
            case "water":
                return load["unit_weight"] * max(load["level"] - point.imag, 0) * inward
        raise ValueError(f"the peers take no {load['kind']} load")

    def _add_supports(self, supports: list[Table]) -> None:
        if all(support["kind"] == "fixed" for support in supports):
            for side, _, _ in (under for support in supports for under in self._under(support)):
                side.fixed = True
            return
        reactions = [
            ([side for side, _, _ in self._under(support)], 1 if axis == "x" else 1j)
            for support in supports
            for axis in support.get("holds", "")
        ]
        if len(reactions) != 3 or self.body_force or any(support["kind"] != "bearing" for support in supports):
            raise ValueError("the peers take fixed edges, or three bearing reactions to loads on the edges")
        of_units = [
            sum(_resultant(Side(side.start, side.end, 0, unit, unit)) for side in sides) for sides, unit in reactions
        ]
        sizes = np.linalg.solve(np.transpose(of_units), -sum(map(_resultant, self.sides)))
        for (sides, unit), size in zip(reactions, sizes.tolist(), strict=True):
            for side in sides:
                side.first_traction += size * unit
                side.last_traction += size * unit

    def _rough_points(self) -> tuple[list[complex], list[complex]]:
        """Where the stress is infinite; and all places that the stress changes fast around."""
        singular, rough = [], [side.centre for side in self.sides if side.angle]
        for ring in self.rings:
            for before, after in pairwise([ring[-1], *ring]):
                turn = cmath.phase(after.chord / before.chord * cmath.exp(-0.5j * (before.angle + after.angle)))
                if turn < -1e-6 or before.fixed != after.fixed:
                    singular.append(after.start)
                elif turn < 1.4 and (before.loaded or after.loaded or turn > 1e-6):
                    rough.append(after.start)
        return singular, singular + rough


def _breaks(entry: Table) -> list[complex]:
    """The ends of a stretch, and the water line if it crosses it."""
    start, end = complex(*entry["from"]), complex(*entry["to"])
    if "level" in entry and min(start.imag, end.imag) < entry["level"] < max(start.imag, end.imag):
        return [start, end, start + (end - start) * (entry["level"] - start.imag) / (end - start).imag]
    return [start, end]


def _ring(shape: Table, breaks: list[complex], sense: int) -> list[Side]:
    """Anticlockwise for a `sense` of 1, clockwise for -1."""
    if "circle" in shape:
        x, y, radius = shape["circle"]
        points = [complex(x, y) + radius * 1j ** (sense * quarter) for quarter in range(5)]
        return [Side(start, end, sense * math.pi / 2) for start, end in pairwise(points)]
    rows, sides = shape["outline"], []
    for (x, y, *bulge), following in pairwise([*rows, rows[0]]):
        whole = Side(complex(x, y), complex(*following[:2]), 4 * math.atan(bulge[0]) if bulge else 0.0)
        inner = {point for point in breaks if not whole.angle and 1e-9 < whole.share(point) < 1 - 1e-9}
        points = [whole.start, *sorted(inner, key=whole.share), whole.end]
        sides += [Side(start, end, whole.angle) for start, end in pairwise(points)]
    if sense * sum((side.start.conjugate() * side.end).imag for side in sides) > 0:
        return sides
    return [Side(side.end, side.start, -side.angle) for side in reversed(sides)]


def _resultant(side: Side) -> np.ndarray:
    """The force in x and y of a straight side's traction, and its moment about the origin."""
    first, last = side.first_traction * abs(side.chord) / 2, side.last_traction * abs(side.chord) / 2
    moment = (side.start + side.chord / 3).conjugate() * first + (side.end - side.chord / 3).conjugate() * last
    return np.array([(first + last).real, (first + last).imag, moment.imag])
