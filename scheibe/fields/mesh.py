"""The body in triangles, with results at their corners, for contours and for export. The solver uses no mesh."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import shapely

from grids.curves import Curves
from scheibe.core.tables import Values
from scheibe.geometry.edges import Edges
from scheibe.plane.body import body_of

CELLS = 5000  # about so many squares cover the body, before those near corners are split
MOST_NODES = 40_000
MOST_FITTED = 12_000
LEVELS = 4
MERGE = 1e-8  # of the body's size
SAG = 4e-6  # the most by which a chord misses its arc
NUDGE = 4e-5


class Mesh(NamedTuple):
    """Each zone has points of its own along a joint, so that a jump stays a jump. `cells` run counter-clockwise."""

    points: np.ndarray
    cells: np.ndarray
    values: Mapping[str, np.ndarray]

    def areas(self) -> np.ndarray:
        return _areas(self.points[self.cells])


def triangles(result: Any, *, quick: bool = False) -> Mesh:
    """Triangles that fill the body exactly, finer where the grid was. If `quick`, many get rougher values."""
    body = body_of(result.model)
    frame = body.frame
    rings = _rings(body.edges)
    owners = body.edges.part[body.edges.ring_starts]
    parts = shapely.polygons(rings, indices=owners)
    grid = np.c_[_pairs(frame.inward(result._cells[:, :2])), result._cells[:, 2] / frame.size]
    cover = _cover(_prepared(shapely.transform(result.model.polygon, lambda xy: _pairs(frame.inward(xy)))), grid)
    meshes = [_merged(_clipped(cover, part)) for part in parts]
    starts = np.cumsum([0, *(len(corners) for corners, _ in meshes)])
    points = np.concatenate([corners for corners, _ in meshes])
    cells = np.concatenate([own + start for (_, own), start in zip(meshes, starts, strict=False)])
    evaluate = result._field if quick and len(points) > MOST_FITTED else result.at
    found = evaluate(frame.outward(_probes(result, points, cells) @ (1, 1j)))
    lazy: dict[str, Callable[[], Any]] = {name: partial(found.__getitem__, name) for name in found}
    return Mesh(frame.outward(points @ (1, 1j)), cells, Values({}, lazy))


def exported(result: Any) -> tuple[np.ndarray, np.ndarray, Mapping[str, np.ndarray]]:
    """Points in space, triangles and values, as `result._mesh()` gives them."""
    points, cells, values = triangles(result)
    names = [quantity.name for quantity in result.quantities]
    return np.c_[points, heights(result.model, points)], cells, {name: values[name] for name in names}


def heights(model: Any, points: np.ndarray) -> np.ndarray:
    """The level of the middle surface, upwards. It is zero but for a shallow shell."""
    return model._heights(points) if hasattr(model, "_heights") else np.zeros(len(points))


def joints(model: Any) -> list[np.ndarray]:
    """The lines along which thickness or material change, as complex points. The solver may have further joints."""
    body = body_of(model)
    lines = []
    for index in np.flatnonzero(body.edges.twin > np.arange(len(body.edges))).tolist():
        line = _chords(body.edges.curves, index)
        sides = body.edges.part[[index, body.edges.twin[index]]]
        left, right = (body.thickness(np.full(len(line), side), line) for side in sides)
        if body.materials[sides[0]] != body.materials[sides[1]] or not np.allclose(left, right, atol=0):
            lines.append(body.frame.outward(line) @ (1, 1j))
    return lines


def _joints(edges: Edges) -> list[np.ndarray]:
    return [_chords(edges.curves, index) for index in np.flatnonzero(edges.twin > np.arange(len(edges))).tolist()]


def _chords(curves: Curves, index: int) -> np.ndarray:
    sweep = abs(curves.sweep[index])
    if not sweep:
        return np.array([curves.start[index], curves.end[index]])
    count = int(max(sweep / 0.1, (curves.length[index] * sweep / (8 * SAG)) ** 0.5)) + 1
    return curves.at(np.full(count + 1, index), np.linspace(0, 1, count + 1))[0]


def _rings(edges: Edges) -> np.ndarray:
    lines = [_chords(edges.curves, index)[:-1] for index in range(len(edges))]
    return shapely.linearrings(_pairs(np.concatenate(lines)), indices=np.repeat(edges.ring, [*map(len, lines)]))


def _pairs(z: np.ndarray) -> np.ndarray:
    return np.stack([z.real, z.imag], axis=-1)


def _cover(body: shapely.Polygon, grid: np.ndarray) -> np.ndarray:
    """The corners (m, 3, 2) of triangles that reach over the whole body."""
    from scipy.spatial import Delaunay

    width = max(min((body.area / CELLS) ** 0.5, body.area / body.length / 5), (body.area / MOST_NODES) ** 0.5, 1 / 1500)
    low, high = np.reshape(body.bounds, (2, 2))
    counts = np.ceil((high - low) / width)
    finest = (high - low) / counts / 2**LEVELS  # so that the nodes meet the edges of a rectangle
    columns, rows = (np.arange(-1, count + 2) for count in counts)
    nodes = (columns + 1j * rows[:, None]).ravel() * 2**LEVELS
    near = shapely.dwithin(body, shapely.points(low + _pairs(nodes) * finest), 2 * width)
    nodes = nodes[near]
    centres = (grid[:, :2] + grid[:, 2:] / 2 - low) / finest
    for level in range(1, LEVELS + 1):
        step = 2 ** (LEVELS - level)
        squares = np.unique(np.floor(centres[grid[:, 2] < 1.5 * width / 2**level] / step) @ (1, 1j))
        finer = np.union1d(nodes, (squares[:, None] + (0, 1, 1j, 1 + 1j)) * step)
        if len(finer) > MOST_NODES:
            break
        nodes = finer
    return (low + _pairs(nodes) * finest)[Delaunay(_pairs(nodes)).simplices]


def _prepared(shape: Any) -> Any:
    shapely.prepare(shape)
    return shape


def _clipped(cover: np.ndarray, part: shapely.Polygon) -> np.ndarray:
    """The triangles inside the part, and those into which its edge cuts the others."""
    low, high = np.reshape(part.bounds, (2, 2))
    cover = cover[((cover.max(axis=1) > low) & (cover.min(axis=1) < high)).all(axis=1)]
    shapes = shapely.polygons(cover)
    cut = shapely.intersects(_prepared(part.boundary), shapes)
    whole = ~cut & shapely.contains_xy(_prepared(part), *cover.mean(axis=1).T)
    pieces = shapely.get_parts(shapely.intersection(shapes[cut], part))
    pieces = shapely.get_parts(shapely.constrained_delaunay_triangles(pieces[shapely.area(pieces) > MERGE**2]))
    return np.concatenate([cover[whole], shapely.get_coordinates(pieces).reshape(-1, 4, 2)[:, :3]])


def _merged(corners: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each point once, and no triangle that rounding alone has made."""
    sides = np.linalg.norm(corners - np.roll(corners, 1, axis=1), axis=2).max(axis=1)
    corners = corners[abs(_areas(corners)) > MERGE * sides]
    backwards = _areas(corners) < 0
    corners[backwards] = corners[backwards, ::-1]
    keys = np.round(corners / MERGE + 0.318) @ (1, 1j)  # round numbers lie in the middle of no step
    _, first, cells = np.unique(keys.ravel(), return_index=True, return_inverse=True)
    return corners.reshape(-1, 2)[first], cells.reshape(-1, 3)


def _probes(result: Any, points: np.ndarray, cells: np.ndarray) -> np.ndarray:
    """Where each point takes its values: itself, or a place inside its largest triangle.

    That is a hair inside on a joint, to be sure of the zone; and the middle where the value is unbounded.
    """
    middles = np.empty_like(points)
    order = np.argsort(_areas(points[cells]))
    middles[cells[order]] = points[cells[order]].mean(axis=1)[:, None]
    spots = shapely.points(points)
    features = result._features
    seams = shapely.MultiLineString([_pairs(line) for line in _joints(body_of(result.model).edges)])
    peaks = shapely.MultiPoint(_pairs(features.position[features.exponent < 0.99]))
    on_joint = shapely.dwithin(_prepared(seams), spots, 2 * SAG)
    on_peak = shapely.dwithin(_prepared(peaks), spots, NUDGE)
    shares = np.maximum(on_peak, on_joint * np.minimum(1, NUDGE / np.linalg.norm(middles - points, axis=1)))
    return points + (middles - points) * shares[:, None]


def _areas(corners: np.ndarray) -> np.ndarray:
    first = corners[:, 1] - corners[:, 0]
    second = corners[:, 2] - corners[:, 0]
    return (first[:, 0] * second[:, 1] - first[:, 1] * second[:, 0]) / 2
