"""The gravity method on the joint of a dam: stresses that are linear along it, uplift, and a crack without tension."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from grids.splines import gauss

# The lengths of crack that are tried, as shares of the joint: in even steps, and then ever closer to its other end
_TRIALS = np.append(np.linspace(0, 0.995, 200), 1 - np.geomspace(4e-3, 1e-5, 20))
_HALVINGS = 45  # of the step between two trials, which brings it down to rounding
_ROUNDING = 1e-9


class Uplift(NamedTuple):
    """The water pressure at both ends. At the `drains`, only `drain_factor` of their difference is left."""

    heel: float
    toe: float
    drains: float | None
    drain_factor: float
    in_crack: bool


class Contact(NamedTuple):
    """The closed part of a joint, the uplift with its moment about the heel, and the stress at each end."""

    start: float
    end: float
    uplift: float
    uplift_moment: float
    stresses: tuple[float, float]


@dataclass(frozen=True, eq=False)
class JointSection:
    """Distances run from the heel. The thickness is linear on each strip of material, between its two ends."""

    ends: np.ndarray  # (strip, 2)
    thickness: np.ndarray  # (strip, 2)

    @property
    def length(self) -> float:
        return float(self.ends[-1, 1])

    def rule(self, start: float, end: float) -> tuple[np.ndarray, np.ndarray]:
        """Places and areas that integrate a parabola exactly over the material between two distances."""
        low, high = self.ends.clip(start, end).T[..., None]
        nodes, weights = gauss(2)
        places = low + (high - low) * nodes
        along_strip = (places - self.ends[:, :1]) / np.diff(self.ends)
        thickness = self.thickness[:, :1] + np.diff(self.thickness) * along_strip
        areas = thickness * (high - low) * weights
        return places.ravel(), areas.ravel()

    def centroid(self) -> float:
        places, areas = self.rule(0, self.length)
        return float(places @ areas / areas.sum())

    def pressed_area(self, contact: Contact) -> float:
        """Of the closed part, without what a tensile strength holds shut."""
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
        _, areas = self.rule(start, end)
        return float(areas.sum())

    def contact(self, force: float, moment: float, uplift: Uplift, start: float, end: float) -> Contact:
        """Under a pressing `force` and its `moment` about the heel, both without the uplift.

        With the net force N and its moment M about the centroid c of the closed part, σ(s) = -N/A - M (s - c)/I.
        """
        if uplift.in_crack:
            lift, lift_moment = self._lift(uplift, start, end)
        else:
            lift, lift_moment = self._lift(uplift, 0, self.length)
        force = force - lift
        moment = moment - lift_moment
        places, areas = self.rule(start, end)
        area = float(areas.sum())
        centroid = places @ areas / area
        inertia = (places - centroid) ** 2 @ areas
        slope = (moment - force * centroid) / inertia
        first = float(-force / area - slope * (start - centroid))
        last = float(-force / area - slope * (end - centroid))
        return Contact(start, end, lift, lift_moment, (first, last))

    def _lift(self, uplift: Uplift, start: float, end: float) -> tuple[float, float]:
        """A crack has the pressure of its mouth, and one that reaches the drains floods them."""
        knots = [(0.0, uplift.heel), (start, uplift.heel), (end, uplift.toe), (self.length, uplift.toe)]
        if uplift.drains is not None and start < uplift.drains < end:
            undrained = np.interp(uplift.drains, (start, end), (uplift.heel, uplift.toe))
            drained = uplift.toe + uplift.drain_factor * (uplift.heel - uplift.toe)
            knots.insert(2, (uplift.drains, min(drained, undrained)))
        distances, pressures = np.transpose(knots)
        places, areas = np.hstack([self.rule(*ends) for ends in pairwise(distances)])
        forces = np.interp(places, distances, pressures) * areas
        return float(forces.sum()), float(forces @ places)

    def cracked(self, force: float, moment: float, uplift: Uplift, strength: float) -> Contact | None:
        """The joint once a crack has run until the stress at its tip is down to `strength`. None if it never is."""
        whole = self.contact(force, moment, uplift, 0, self.length)
        limit = strength + _ROUNDING * max(map(abs, whole.stresses))
        if max(whole.stresses) <= limit:
            return whole
        side = int(np.argmax(whole.stresses))

        def opened(share: float) -> Contact:
            ends = (0, 1 - share) if side else (share, 1)
            return self.contact(force, moment, uplift, ends[0] * self.length, ends[1] * self.length)

        # The uplift jumps at the drains, so the last place before them is tried too.
        trials = _TRIALS
        if uplift.drains is not None:
            to_drains = abs(side - uplift.drains / self.length)
            trials = np.sort(np.append(trials, max(to_drains - _ROUNDING, 0)))
        running = 0.0
        for stopped in trials.tolist():
            if opened(stopped).stresses[side] <= strength:
                break
            running = stopped
        else:
            return None
        for _ in range(_HALVINGS):
            middle = (running + stopped) / 2
            if opened(middle).stresses[side] <= strength:
                stopped = middle
            else:
                running = middle
        found = opened(stopped)
        return found if max(found.stresses) <= limit else None
