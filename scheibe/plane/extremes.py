"""The largest and least values outside the zones of the singular points, and their places."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from scheibe.core.dimensions import LENGTH
from scheibe.core.tables import Cell, Quantity, Table

if TYPE_CHECKING:
    from scheibe.plane.result import PlaneResult

_PATTERN = (np.arange(-2, 3) + 1j * np.arange(-2, 3)[:, None]).ravel() / 2
_STARTS = 3


def extremes_table(result: PlaneResult) -> Table:
    body, features, cells = result.model._body, result._features, result._outcome.check.space.cells
    pieces, whole = cells.pieces, cells.share == 1
    on_edge, tangent = cells.curves.at(pieces.curve, (pieces.first + pieces.last) / 2)
    rims = (features.position + features.radius * 1.001 * 1j ** (np.arange(16)[:, None] / 4))[
        :, features.singular
    ].ravel()
    rim_part, rims = _allowed(result, rims)
    part = np.concatenate([cells.part[whole], cells.part[pieces.cell], rim_part])
    points = np.concatenate([cells.centre[whole], on_edge + 1e-10j * tangent, rims])
    clear = features.zone_at(points) == 0
    part, points = (part[clear], points[clear]) if clear.any() else (part, points)
    values, rows = result._values(part, points, fitted=False), {}
    quantities = {quantity.name: quantity for quantity in result.quantities if quantity.name in dict(result._extremes)}
    for name, sign in result._extremes:
        best = np.argsort(-sign * values[name])[:_STARTS]
        width = cells.width[cells.locate(points[best], part[best])]
        value, place = _climb(result, name, sign, points[best], width)
        x, y = body.frame.outward(np.array(place))
        near = (abs(features.position - place) < 1.05 * features.radius).any()
        row: dict[str, Cell] = {name: value, "x": x, "y": y, "by_singular_point": bool(near)}
        rows[f"{'max' if sign > 0 else 'min'} {name}"] = row
    columns = [*quantities.values(), Quantity("x", LENGTH), Quantity("y", LENGTH)]
    columns.append(
        Quantity("by_singular_point", meaning="on the rim of a singular point's zone, within which it may grow")
    )
    return Table(
        "extremes", "Extremes", columns, rows, "Outside the zones of the singular points, so the grid does not matter."
    )


def _allowed(result: PlaneResult, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The points, moved out of the singular zones and into the material."""
    features, edges = result._features, result.model._body.edges
    centres, radius = features.position[features.singular], features.radius[features.singular]
    part, points, _ = edges.settle(points)
    if len(centres) and len(points):
        zone = (abs(points[:, None] - centres) / radius).argmin(1)
        offset = points - centres[zone] + 1e-12
        part, points, _ = edges.settle(centres[zone] + offset * np.maximum(1.0001 * radius[zone] / abs(offset), 1))
    return part, points


def _climb(result: PlaneResult, name: str, sign: int, points: np.ndarray, step: np.ndarray) -> tuple[float, complex]:
    """From a few starts, on ever finer patterns of points."""
    for _ in range(4):
        part, trial = _allowed(result, (points[:, None] + step[:, None] * _PATTERN).ravel())
        values = sign * result._values(part, trial)[name]
        values = np.where(result._features.zone_at(trial) > 0, values - 2 * abs(values).max(), values).reshape(
            len(points), -1
        )
        best = np.arange(len(points)), values.argmax(1)
        points, found, step = trial.reshape(values.shape)[best], values[best], step / 3
    return float(sign * found.max()), complex(points[found.argmax()])
