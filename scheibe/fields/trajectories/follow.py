"""One trajectory, followed from a seed to both its ends.

A line has a hundred steps, each of which needs the last, so plain Python numbers are faster here than arrays.
"""

from __future__ import annotations

from cmath import sqrt

import numpy as np
import shapely

from scheibe.fields.trajectories.field import TensorField, as_complex, as_points

# steps
LONGEST = 0.5
SHORTEST = 0.004
TURN = 0.055  # radians in half a step
SNAP = 0.25  # a line that stops this near an edge, an isotropic point or its own start ends there

# Found by trial on the validation cases:
_GROWTH = 1.6  # of a step over the one before
_SWAP = 0.5  # the cosine of a turn at which the two families have changed places
_MOST_STALLS = 60  # shortest steps in a row
_NEARLY_ROUND = 5.5  # radians that a line has turned before it may close
_WOUND = 8  # radians, after which it stops where it comes near its last turn


class Follower:
    """Follows the greater principal value (`family` 1) or the lesser (-1). Lines may end at the `poles`."""

    def __init__(self, field: TensorField, family: int, poles: np.ndarray) -> None:
        self.field = field
        self.poles = poles
        self.children = field.children.tolist()
        self.centres = field.centres.tolist()
        self.halves = field.halves.tolist()
        self.terms = (family * field.terms).tolist()
        self.doubts = np.sqrt(0.01 * abs(field.terms).sum(axis=1)).tolist()  # a smaller root is the error of the fit
        self.most_steps = 200 * (field.columns + field.rows)

    def through(self, seed: complex) -> np.ndarray:
        """The points of the whole line. It is closed, or runs as far as the field has a direction."""
        heading = self._direction(seed, 1)[0]
        if not heading:
            return np.array([seed])
        ahead = self._ended(self._run(seed, heading))
        if len(ahead) > 2 and ahead[-1] == seed:
            return ahead
        return np.concatenate([self._ended(self._run(seed, -heading))[:0:-1], ahead])

    def _direction(self, z: complex, heading: complex) -> tuple[complex, float]:
        """The unit direction nearest to `heading`, or 0 where there is none; and half the width of the cell."""
        field = self.field
        children = self.children
        centres = self.centres
        offset = z - field.corner
        if not (0 <= offset.real < field.columns and 0 <= offset.imag < field.rows):
            return 0, 0
        cell = int(offset.imag) * field.columns + int(offset.real)
        offset = z - centres[cell]
        while children[cell]:
            cell = children[cell] + (offset.real > 0) + 2 * (offset.imag > 0)
            offset = z - centres[cell]
        half = self.halves[cell]
        x = offset.real / half
        y = offset.imag / half
        one, by_x, by_y, xx, xy, yy = self.terms[cell]
        root = sqrt(one + (by_x + xx * x + xy * y) * x + (by_y + yy * y) * y)
        if abs(root) <= self.doubts[cell]:
            return 0, half
        return root / (abs(root) if (root / heading).real > 0 else -abs(root)), half

    def _run(self, seed: complex, start: complex) -> list[complex]:
        """Midpoint steps that shorten where the line bends. The last may lie outside the body."""
        points = [seed]
        z = seed
        heading = start
        step = LONGEST
        turned = 0.0
        stalls = 0
        for _ in range(self.most_steps):
            here, half = self._direction(z, heading)
            if here and abs(here - heading) > 4 * TURN and step > 2 * SHORTEST:  # a kink: creep up to it
                points.pop()
                z = points[-1]
                step = step / 4
                here, half = self._direction(z, heading)
            if not here or (here / heading).real < _SWAP:  # an isotropic point or line
                break
            step = min(_GROWTH * step, LONGEST, 3 * half)
            middle = self._direction(z + here * step / 2, here)[0]
            while step > SHORTEST and middle and abs(middle - here) > TURN:
                step *= max(0.25, 0.85 * TURN / abs(middle - here))
                middle = self._direction(z + here * step / 2, here)[0]
            stalls = stalls + 1 if step < 2 * SHORTEST else 0
            if stalls > _MOST_STALLS:
                break
            middle = middle if middle and abs(middle - here) < 1 else here
            turned += (middle / heading).imag
            z = z + middle * step
            heading = middle
            points.append(z)
            if abs(turned) > _NEARLY_ROUND and _has_come_round(points, start):
                break
        return points

    def _ended(self, run: list[complex]) -> np.ndarray:
        """The run up to where it first leaves the body, or drawn on to the end that it has all but reached."""
        points = np.array(run)
        if len(points) < 2:
            return points
        line = shapely.linestrings(as_points(points))
        if shapely.intersects(self.field.edge, line):
            return self._clipped(points, line)
        if points[-1] == points[0]:
            return points
        if len(self.poles) and abs(self.poles - points[-1]).min() < SNAP:
            return np.r_[points[:-1], self.poles[abs(self.poles - points[-1]).argmin()]]
        onward = np.r_[points, points[-1] + 2 * SNAP * np.sign(points[-1] - points[-2])]
        line = shapely.linestrings(as_points(onward))
        if shapely.intersects(self.field.edge, line):
            return self._clipped(onward, line)
        nearest = self.field.on_edge(points[-1:])[0]
        return np.r_[points[:-1], nearest] if abs(nearest - points[-1]) < SNAP else points

    def _clipped(self, points: np.ndarray, line: shapely.LineString) -> np.ndarray:
        crossings = shapely.get_coordinates(shapely.intersection(line, self.field.edge))
        if not len(crossings):  # it grazes the edge, within rounding
            return points[self.field.holds(points)]
        reached = shapely.line_locate_point(line, shapely.points(crossings))
        before = np.searchsorted(np.cumsum(abs(np.diff(points))), reached.min() - 1e-6)
        return np.concatenate([points[: before + 1], as_complex(crossings[[reached.argmin()]])])


def _has_come_round(points: list[complex], start: complex) -> bool:
    """Whether the line has closed, which is then made exact, or winds on too near its last turn."""
    before, after = ((point - points[0]) / start for point in points[-2:])
    if before.real < 0 <= after.real and abs(before) < LONGEST + SNAP:
        miss = before + (after - before) * before.real / (before.real - after.real)
        if abs(miss) < SNAP:
            points[-1] = points[0] + miss * start
            lengths = np.r_[0, np.cumsum(abs(np.diff(points)))]
            points[:] = [*(np.array(points) - miss * start * lengths / lengths[-1])[:-1].tolist(), points[0]]
            return True
    if len(points) % 8:
        return False
    line = np.array(points)
    turns = np.cumsum(np.angle(np.diff(line)[1:] / np.diff(line)[:-1]))
    earlier = line[2:][abs(turns[-1] - turns) > _NEARLY_ROUND]
    return bool(abs(turns[-1]) > _WOUND and abs(earlier - line[-1]).min() < 0.6 * SNAP + abs(line[-1] - line[-2]) / 2)
