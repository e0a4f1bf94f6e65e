"""Where to start the lines of one family, so that they lie evenly.

Every line runs to its natural end, so lines crowd where the force does. Each new one starts one spacing beside an
earlier one, at a place where the strip between the two has its typical width.
"""

from __future__ import annotations

from collections.abc import Iterator
from heapq import heappop, heappush
from itertools import count

import numpy as np

from scheibe.fields.trajectories.field import TensorField
from scheibe.fields.trajectories.follow import Follower

PIXELS = 8  # to one spacing
# distances from a line: crowded, no place for a seed, not yet a gap
CLOSE = 0.25
CLEAR = 0.75
FAR = 1.25
WIDE = 1.75  # a gap that reaches farther than this from every line is filled in any case
MOST_CROWDED = 0.25  # the share of a line that may be close to others; more if it fills a gap
GAP_WORTH = 1.2  # how much more, for each share of its length that lies in a gap
TYPICAL = 0.6  # the share of a strip that is narrower than the spacing
STRIDE = 0.4  # between the points of a line that are marked on the sheet
SHORTEST_LINE = 0.3


def place(field: TensorField, family: int, poles: np.ndarray) -> list[np.ndarray]:
    """The lines of the greater principal value (`family` 1) or of the lesser (-1)."""
    sheet = _Sheet(field, family, poles)
    for seed in sheet.open_places():
        sheet.draw(seed)
        sheet.spread()
    return sheet.lines


class _Sheet:
    def __init__(self, field: TensorField, family: int, poles: np.ndarray) -> None:
        self.field = field
        self.family = family
        self.follower = Follower(field, family, poles)
        self.lines: list[np.ndarray] = []
        self.width = (field.columns + 6) * PIXELS
        self.close, self.taken, self.served, self.reached = np.zeros((4, self.width * (field.rows + 6) * PIXELS), bool)
        row, column = np.mgrid[-2 * PIXELS : 2 * PIXELS + 1, -2 * PIXELS : 2 * PIXELS + 1]
        self.discs = {
            r: (row * self.width + column)[np.hypot(row, column) <= r * PIXELS] for r in (CLOSE, CLEAR, FAR, WIDE)
        }
        self.fronts: list[tuple[float, int, np.ndarray, np.ndarray]] = []  # rank, order, seeds, widths of the strip
        self.order = count()

    def open_places(self) -> Iterator[complex]:
        """Points that no line has come near yet, from the middle outwards."""
        field = self.field
        x, y = (np.arange(-cells, cells + 1) / 2 for cells in (field.columns, field.rows))
        centre = complex(*field.body.centroid.coords[0])
        places = (x + 1j * y[:, None]).ravel() + complex(centre.real % 0.5, centre.imag % 0.5)
        places = places[field.holds(places)]
        places = np.r_[places, complex(*field.body.representative_point().coords[0])]
        deviator = self.family * field.deviator(places)
        places = places[deviator != 0]
        deviator = deviator[deviator != 0]
        across = 1j * np.sqrt(deviator / abs(deviator))
        sides = places + np.array([[-0.5], [0], [0.5]]) * across
        inside = field.holds(sides)
        usable = inside[0] == inside[2]  # in the open, or in a member so thin that one line must do
        order = np.argsort(abs(places - centre)[usable] + 1e6 * ~inside[0, usable], kind="stable")
        places = places[usable][order]
        pixels = self._pixels(sides)[:, usable][:, order]
        while True:
            free = ~self.taken[pixels].any(axis=0)
            if not free.any():
                return
            places = places[free]
            pixels = pixels[:, free]
            yield complex(places[0])
            places = places[1:]
            pixels = pixels[:, 1:]

    def draw(self, seed: complex) -> None:
        line = self.follower.through(seed)
        lengths = np.concatenate([[0], np.cumsum(abs(np.diff(line)))])
        points = np.interp(np.linspace(0, lengths[-1], int(lengths[-1] / STRIDE) + 3), lengths, line)
        pixels = self._pixels(np.append(points, seed))
        crowded = self.close[pixels].mean()
        needed = 1 - self.served[pixels].mean()
        if lengths[-1] < SHORTEST_LINE or (crowded > MOST_CROWDED + GAP_WORTH * needed and self.reached[pixels].all()):
            self.taken[pixels[:, None] + self.discs[CLOSE]] = True
        else:
            for marks, radius in ((self.close, CLOSE), (self.taken, CLEAR), (self.served, FAR)):
                marks[pixels[:, None] + self.discs[radius]] = True
            self.reached[pixels[::2, None] + self.discs[WIDE]] = True
            self.lines.append(line)
            self._add_fronts(points)

    def spread(self) -> None:
        """Draw neighbours of neighbours while there is room, the longest first."""
        while self.fronts:
            _, _, seeds, widths = heappop(self.fronts)
            if self.taken[self._pixels(seeds)].any():
                self._queue(seeds, widths, np.ones(len(seeds), bool))
                continue
            # In a strip of even width any point will do, and the middle one is the best.
            misfit = abs(widths - np.sort(widths)[int(TYPICAL * len(seeds))])
            self.draw(complex(seeds[np.argmin(misfit + 0.02 * abs(np.linspace(-1, 1, len(seeds))))]))
            self._queue(seeds, widths, np.ones(len(seeds), bool))

    def _add_fronts(self, points: np.ndarray) -> None:
        steps = np.gradient(points)
        across = 1j * steps / np.maximum(abs(steps), 1e-12)
        left, right = self.field.deviator(points + np.array([[0.05], [-0.05]]) * across)
        spreading = np.clip(np.angle(left * right.conj()) / 0.2, -2, 2) * abs(steps)
        widths = np.cumsum(spreading) - spreading / 2  # the logarithm of the distance to a neighbouring line
        room = self.field.holds(points + np.array([[[0.5], [1], [1.4]], [[-0.5], [-1], [-1.4]]]) * across).all(axis=1)
        self._queue(points + across, widths, np.asarray(room)[0])
        self._queue(points - across, widths, np.asarray(room)[1])

    def _queue(self, seeds: np.ndarray, widths: np.ndarray, inside: np.ndarray) -> None:
        free = np.concatenate([[False], inside & ~self.taken[self._pixels(seeds)], [False]])
        for start, stop in np.flatnonzero(free[1:] != free[:-1]).reshape(-1, 2).tolist():
            if stop - start >= max(3, 0.2 * len(seeds)):
                heappush(self.fronts, (start - stop, next(self.order), seeds[start:stop], widths[start:stop]))

    def _pixels(self, z: np.ndarray) -> np.ndarray:
        offset = (z - self.field.corner + 3 + 3j) * PIXELS
        return offset.imag.astype(int) * self.width + offset.real.astype(int)
