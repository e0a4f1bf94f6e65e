"""The gravity method on the joint of a dam: stresses that are linear along its chord, and a crack without tension.

Points are x + iy in the axes of the chord: from the heel towards the toe, and upwards. Distances are their x.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from grids.curves import cross
from grids.splines import gauss
from scheibe.design.dams.uplift import Uplift

# The lengths of crack that are tried, as shares of the joint: in even steps, and then ever closer to its other end
_TRIALS = np.append(np.linspace(0, 0.995, 200), 1 - np.geomspace(4e-3, 1e-5, 20))
_HALVINGS = 45  # of the step between two trials, which brings it down to rounding
_ROUNDING = 1e-9


class Forces(NamedTuple):
    """What presses on the joint, what pushes towards its toe, and the first moment of the pressure about its heel."""

    pressing: float
    thrust: float
    moment: float


class Lift(NamedTuple):
    """The resultant of the uplift: square to the chord, towards the toe, and its moment about the heel."""

    force: float
    thrust: float
    moment: float


class Soaking(NamedTuple):
    """The uplift on pieces of the joint, along each of which it is linear. All are (piece, 2)."""

    points: np.ndarray
    pressure: np.ndarray
    thickness: np.ndarray


class Contact(NamedTuple):
    """The part of a joint that carries stress, the uplift that goes with it, and the stress at its two ends."""

    start: float
    end: float
    lift: Lift
    stresses: tuple[float, float]


class Bond(NamedTuple):
    """How a joint cracks. Up to `initial_crack` from the heel it takes compression only."""

    tensile_strength: float = 0.0
    initial_crack: float = 0.0
    water_in_crack: bool = True

    def strength_at(self, distance: float) -> float:
        return 0.0 if distance < self.initial_crack else self.tensile_strength

    def watertight(self, start: float, end: float, length: float) -> tuple[float, float]:
        """The part that is closed for the water, if that from `start` to `end` carries stress."""
        if not self.water_in_crack:
            return 0.0, length
        return min(max(start, self.initial_crack), end), end


@dataclass(frozen=True, eq=False)
class JointSection:
    """Straight strips of material. Along each, the thickness and the level above the heel are linear."""

    points: np.ndarray  # (strip, 2)
    thickness: np.ndarray  # (strip, 2)
    levels: np.ndarray  # (strip, 2)

    @property
    def length(self) -> float:
        return float(self.points[-1, 1].real)

    def level_at(self, distance: float) -> float:
        return float(np.interp(distance, self.points.real.ravel(), self.levels.ravel()))

    def _shares(self, distances: np.ndarray) -> np.ndarray:
        """How far along each strip these distances lie: (strip, distance). A step lies at one distance."""
        first = self.points.real[:, :1]
        widths = np.maximum(np.diff(self.points.real), _ROUNDING * self.length)
        return np.clip((distances - first) / widths, 0, 1)

    def rule(self, start: float, end: float) -> tuple[np.ndarray, np.ndarray]:
        """Places and areas that integrate a parabola exactly over the material between two distances."""
        limits = self._shares(np.array([start, end]))
        nodes, weights = gauss(2)
        shares = _between(limits, nodes)
        places = _between(self.points.real, shares)
        widths = np.diff(limits) * np.diff(self.points.real)
        areas = _between(self.thickness, shares) * widths * weights
        return places.ravel(), areas.ravel()

    def centroid(self) -> float:
        places, areas = self.rule(0, self.length)
        return float(places @ areas / areas.sum())

    def pressed_area(self, contact: Contact, beyond: float = 0.0) -> float:
        """Of the closed part `beyond` a distance, without what a tensile strength holds shut."""
        start = contact.start
        end = contact.end
        first, last = contact.stresses
        if min(first, last) >= 0:
            return 0.0
        if max(first, last) > 0:
            neutral = start + (end - start) * first / (first - last)
            if first > 0:
                start = neutral
            else:
                end = neutral
        _, areas = self.rule(max(start, beyond), max(end, beyond))
        return float(areas.sum())

    def soaking(self, uplift: Uplift, start: float, end: float) -> Soaking:
        """The uplift, if the joint is watertight from `start` to `end`."""
        distances, heads = uplift.heads(start, end, self.length)
        knots = self._shares(np.r_[-np.inf, distances[1:-1], np.inf])

        def pieces(values: np.ndarray) -> np.ndarray:
            at_knots = _between(values, knots)
            return np.stack([at_knots[:, :-1], at_knots[:, 1:]], axis=-1).reshape(-1, 2)

        points = pieces(self.points)
        pressure = uplift.pressure(np.interp(points.real, distances, heads), pieces(self.levels))
        wet = _positive_shares(pressure)
        wet_pressure = np.maximum(_between(pressure, wet), 0)
        return Soaking(_between(points, wet), wet_pressure, _between(pieces(self.thickness), wet))

    def lift(self, uplift: Uplift, start: float, end: float) -> Lift:
        """The uplift acts square to each true piece of the joint."""
        soaking = self.soaking(uplift, start, end)
        nodes, weights = gauss(2)
        per_length = _between(soaking.pressure, nodes) * _between(soaking.thickness, nodes)
        forces = per_length * weights * 1j * np.diff(soaking.points)
        moment = cross(_between(soaking.points, nodes), forces).sum()
        total = complex(forces.sum())
        return Lift(total.imag, total.real, float(moment))

    def contact(self, forces: Forces, lift: Lift, start: float, end: float) -> Contact:
        """With the net force N and its moment M about the centroid c of the closed part, σ(s) = -N/A - M (s - c)/I."""
        force = forces.pressing - lift.force
        moment = forces.moment - lift.moment
        places, areas = self.rule(start, end)
        area = float(areas.sum())
        centroid = places @ areas / area
        inertia = (places - centroid) ** 2 @ areas
        slope = (moment - force * centroid) / inertia
        first = float(-force / area - slope * (start - centroid))
        last = float(-force / area - slope * (end - centroid))
        return Contact(start, end, lift, (first, last))

    def uncracked(self, forces: Forces, uplift: Uplift) -> Contact:
        return self.contact(forces, self.lift(uplift, 0, self.length), 0, self.length)

    def cracked(self, forces: Forces, uplift: Uplift, bond: Bond) -> Contact | None:
        """The joint once a crack has run until the stress at its tip is down to the strength. None if it never is."""

        def closed_between(start: float, end: float) -> Contact:
            lift = self.lift(uplift, *bond.watertight(start, end, self.length))
            return self.contact(forces, lift, start, end)

        def excess(contact: Contact) -> np.ndarray:
            return np.subtract(contact.stresses, (bond.strength_at(contact.start), bond.strength_at(contact.end)))

        whole = closed_between(0.0, self.length)
        noise = _ROUNDING * max(map(abs, whole.stresses))
        if excess(whole).max() <= noise:
            return whole
        from_toe = int(excess(whole).argmax())

        def opened(crack: float) -> Contact:
            return closed_between(0.0, self.length - crack) if from_toe else closed_between(crack, self.length)

        running = 0.0
        for stopped in self._trials(uplift, bond, from_toe):
            if excess(opened(stopped))[from_toe] <= 0:
                break
            running = stopped
        else:
            return None
        for _ in range(_HALVINGS):
            middle = (running + stopped) / 2
            if excess(opened(middle))[from_toe] <= 0:
                stopped = middle
            else:
                running = middle
        found = opened(stopped)
        return found if excess(found).max() <= noise else None

    def _trials(self, uplift: Uplift, bond: Bond, from_toe: int) -> list[float]:
        """Lengths of crack. The uplift jumps at the drains, and the strength at the tip of an initial crack."""
        trials = (_TRIALS * self.length).tolist()
        if uplift.drains is not None:
            to_drains = abs(from_toe * self.length - uplift.drains)
            trials.append(max(to_drains - _ROUNDING * self.length, 0))
        if not from_toe:
            trials.append(bond.initial_crack)
        return sorted(trials)


def _between(ends: np.ndarray, shares: np.ndarray) -> np.ndarray:
    """Values that are linear between the two columns of `ends`, at these shares of the way."""
    return ends[:, :1] + np.diff(ends) * shares


def _positive_shares(ends: np.ndarray) -> np.ndarray:
    """The shares (piece, 2) between which such a value is not negative. If it is so all along, 0 and 1."""
    first, last = ends.T
    changes_sign = first * last < 0
    zero = first / np.where(changes_sign, first - last, 1)
    low = np.where(changes_sign & (first < 0), zero, 0)
    high = np.where(changes_sign & (last < 0), zero, 1)
    return np.column_stack([low, high])
