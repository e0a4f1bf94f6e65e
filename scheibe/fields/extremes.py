"""The largest and least values outside the zones of the singular points, and their places."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from scheibe.core.dimensions import LENGTH
from scheibe.core.tables import Cell, Quantity, Table
from scheibe.geometry.curves import batches
from scheibe.plane.body import body_of

if TYPE_CHECKING:
    from scheibe.fields.result import PlaneResult

_PATTERN = (np.arange(-2, 3) + 1j * np.arange(-2, 3)[:, None]).ravel() / 2
_RIM = 1.001 * 1j ** (np.arange(16)[:, None] / 4)
_STARTS = 3


class Peak(NamedTuple):
    value: float
    at: tuple[float, float]
    by_singular_point: bool


class Search:
    """For the peaks of a result. It leaves out the zones of those features that are `avoided`."""

    def __init__(self, result: PlaneResult, avoided: np.ndarray) -> None:
        self.result = result
        self.cells = result._outcome.check.space.cells
        self.centres = result._features.position[avoided]
        self.radius = result._features.radius[avoided]
        cells = self.cells
        pieces = self.cells.pieces
        whole = self.cells.share == 1
        on_edge, tangent = cells.curves.at(pieces.curve, (pieces.first + pieces.last) / 2)
        rim_part, rims = self._allowed((self.centres + self.radius * _RIM).ravel())
        part = np.concatenate([cells.part[whole], cells.part[pieces.cell], rim_part])
        points = np.concatenate([cells.centre[whole], on_edge + 1e-10j * tangent, rims])
        clear = self._nearest_zone(points)[1] >= 1
        self.part, self.points = (part[clear], points[clear]) if clear.any() else (part, points)
        self.values = result._values(self.part, self.points, fitted=False)

    def peak(self, name: str, sign: int) -> Peak:
        """The largest value (`sign` 1) or the least (-1): from a few starts, on ever finer patterns of points."""
        starts = np.argsort(-sign * self.values[name])[:_STARTS]
        points = self.points[starts]
        step = self.cells.width[self.cells.locate(points, self.part[starts])]
        for _ in range(4):
            part, trial = self._allowed((points[:, None] + step[:, None] * _PATTERN).ravel())
            values = sign * self.result._values(part, trial)[name]
            values = (values - 2 * abs(values).max() * (self._nearest_zone(trial)[1] < 1)).reshape(len(points), -1)
            best = np.arange(len(points)), values.argmax(1)
            points = trial.reshape(values.shape)[best]
            found = values[best]
            step = step / 3
        place = points[[found.argmax()]]
        frame = body_of(self.result.model).frame
        digits = 7 - int(np.ceil(np.log10(frame.size)))  # hides the solver's nudge from the edge into the material
        x, y = (frame.outward(place)[0].round(digits) + 0.0).tolist()
        return Peak(float(sign * found.max()), (x, y), bool(self._nearest_zone(place)[1][0] < 1.05))

    def _nearest_zone(self, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """For each point a zone, and the distance from its centre in radii."""
        zone = np.zeros(len(points), int)
        distance = np.full(len(points), np.inf)
        for batch in batches(len(points) if len(self.centres) else 0, len(self.centres)):
            radii = abs(points[batch, None] - self.centres) / self.radius
            zone[batch] = radii.argmin(1)
            distance[batch] = radii.min(1)
        return zone, distance

    def _allowed(self, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The points, moved out of the zones and into the material."""
        edges = body_of(self.result.model).edges
        part, points, _ = edges.settle(points)
        if len(self.centres) and len(points):
            zone = self._nearest_zone(points)[0]
            offset = points - self.centres[zone] + 1e-12
            outward = np.maximum(1.0001 * self.radius[zone] / abs(offset), 1)
            part, points, _ = edges.settle(self.centres[zone] + offset * outward)
        return part, points


def peaks(result: PlaneResult, wanted: tuple[tuple[str, int], ...]) -> list[Peak]:
    """Of quantities, each with its sign. Displacements have far fewer singular points than the others."""
    moves = {quantity.name for quantity in result.quantities if quantity.dimension == LENGTH}
    searches = {
        moving: Search(result, result._unbounded_motion if moving else result._features.singular)
        for moving in {name in moves for name, _ in wanted}
    }
    return [searches[name in moves].peak(name, sign) for name, sign in wanted]


def extremes_table(result: PlaneResult) -> Table:
    rows: dict[str, dict[str, Cell]] = {}
    for (name, sign), (value, (x, y), near) in zip(result._extremes, peaks(result, result._extremes), strict=True):
        rows[f"{'max' if sign > 0 else 'min'} {name}"] = {name: value, "x": x, "y": y, "by_singular_point": near}
    columns = [
        *(quantity for quantity in result.quantities if quantity.name in dict(result._extremes)),
        Quantity("x", LENGTH),
        Quantity("y", LENGTH),
        Quantity("by_singular_point", meaning="on the rim of a singular point's zone, within which it may grow"),
    ]
    note = "Outside the zones of the singular points, so the grid does not matter."
    return Table("extremes", "Extremes", columns, rows, note)
