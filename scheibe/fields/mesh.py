"""The body in triangles, with results at their corners, for contours and for export. The solver uses no mesh.

A lattice of triangles covers the body, finer where the grid was. Each part of the body cuts its share out of it.
All lengths are in the body's frame, where its size is 1.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, partial
from typing import NamedTuple

import numpy as np
import shapely

from grids.curves import Curves
from scheibe.core.tables import Values
from scheibe.fields.probes import UNBOUNDED
from scheibe.fields.reader import Reader, deferred
from scheibe.fields.sampled import Sampled, triangle_areas
from scheibe.geometry.edges import Edges
from scheibe.plane.body import body_of
from scheibe.plane.model import PlaneModel

CELLS = 5000  # about so many squares cover the body, before those near corners are split
MOST_NODES = 40_000
MOST_FITTED = 12_000  # a quick sample with more points takes plain derivatives
LEVELS = 4  # how often a square may be halved
MERGE = 1e-8  # points so near each other are one
SAG = 4e-6  # the most by which a chord misses its arc
NUDGE = 4e-5  # how far inside its zone a point on a joint takes its values

_BEYOND = 2.0  # so far from any point of the body lies none of it
_MOST_TURN = 0.1  # of an arc along one chord, in radians
_NARROWEST_SQUARE = 1 / 1500
_SQUARES_PER_HALF_DEPTH = 5  # across a slender member, whose half depth is about its area over its perimeter
_FINER_CELL = 1.5  # a square is split where a cell of the grid is narrower than this many of its halves
_OFF_ROUND = 0.318  # shifts the steps of the rounding, so that no round coordinate lies between two of them


class Lattice(NamedTuple):
    """Triangles that fill the body exactly, and where a reader takes the values of their corners."""

    plan: np.ndarray  # (point, 2): the user's x and y
    cells: np.ndarray
    part: np.ndarray
    places: np.ndarray
    fitted: bool


def lattice_of(reader: Reader, quick: bool, jumps: Curves | None = None, grid: np.ndarray | None = None) -> Lattice:
    """As along a joint, each side of the `jumps` has points of its own.

    The triangles are finer where the `grid` is: rows as `reader.cells`, and by default those.
    """
    dividers = _dividers(jumps) if jumps is not None else []
    frame = reader.body.frame
    corners, cells = _triangles(reader, dividers, reader.cells if grid is None else grid)
    fitted = not quick or len(corners) <= MOST_FITTED
    spots = frame.outward(_complex(_where_to_read(reader, corners, cells, dividers)))
    part, places = reader.place(reader.inward(spots), strict=fitted)
    return Lattice(frame.outward(_complex(corners)), cells, part, places, fitted)


def triangulated(reader: Reader, quick: bool, groups: Sequence[Reader] = ()) -> Sampled:
    """The lattice with its values. `groups` read the same solution under each group of loads alone."""
    plan, cells, part, places, fitted = lattice_of(reader, quick)
    values = reader.values(part, places, fitted)
    lazy = deferred(values)
    lazy["singular"] = lambda: reader.features.zone_at(places) > 0

    @cache
    def by_group() -> list[Values]:
        return [group.linear(part, places, fitted) for group in groups]

    def columns_of(name: str) -> np.ndarray:
        return np.column_stack([linear[name] for linear in by_group()])

    names = groups[0].linear(part[:1], places[:1], False) if groups else ()
    columns = Values({}, {name: partial(columns_of, name) for name in names})
    points = np.column_stack([plan, reader.body.heights(plan)])
    return Sampled(points, cells, Values({}, lazy), columns, reader.completed)


def joints(model: PlaneModel) -> list[np.ndarray]:
    """The lines along which thickness or material change, as complex points. The solver may have further joints."""
    body = body_of(model)
    edges = body.edges
    lines = []
    for index in _joint_edges(edges):
        line = _chords(edges.curves, index)
        left = edges.part[index]
        right = edges.part[edges.twin[index]]
        left_thickness = body.thickness(np.full(len(line), left), line)
        right_thickness = body.thickness(np.full(len(line), right), line)
        same_material = body.materials[left] == body.materials[right]
        if not (same_material and np.allclose(left_thickness, right_thickness, atol=0)):
            lines.append(_complex(body.frame.outward(line)))
    return lines


def _dividers(jumps: Curves) -> list[np.ndarray]:
    """The jumps as lines (point, 2), drawn out beyond the body so that they divide it."""
    chords = [shapely.LineString(_pairs(_chords(jumps, index))) for index in range(len(jumps.start))]
    lines = []
    for chain in shapely.get_parts(shapely.line_merge(shapely.union_all(chords, grid_size=MERGE))):
        points = _complex(shapely.get_coordinates(chain))
        before = points[0] + _BEYOND * np.sign(points[0] - points[1])
        after = points[-1] + _BEYOND * np.sign(points[-1] - points[-2])
        lines.append(_pairs(np.r_[before, points, after]))
    return lines


def _divided(parts: np.ndarray, dividers: Sequence[np.ndarray]) -> list[shapely.Polygon]:
    if not dividers:
        return list(parts)
    pieces = []
    for part in parts:
        net = shapely.union_all([part.boundary, shapely.MultiLineString(list(dividers))], grid_size=MERGE)
        faces = shapely.get_parts(shapely.polygonize([net]))
        pieces += [face for face in faces if face.area > SAG**2 and part.contains(face.representative_point())]
    return pieces


def _triangles(reader: Reader, dividers: Sequence[np.ndarray], grid: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Points (point, 2), and the numbers of the corners of each triangle (triangle, 3)."""
    frame = reader.body.frame
    polygon = shapely.transform(reader.model.polygon, lambda xy: _pairs(frame.inward(xy)))
    cover = _cover(polygon, _pairs(frame.inward(grid[:, :2])), grid[:, 2] / frame.size)
    points = []
    cells = []
    first = 0
    for part in _divided(_part_polygons(reader.body.edges), dividers):
        own_points, own_cells = _merged(_clipped(cover, part))
        points.append(own_points)
        cells.append(first + own_cells)
        first += len(own_points)
    return np.concatenate(points), np.concatenate(cells)


def _joint_edges(edges: Edges) -> list[int]:
    """One of the two edges along each joint."""
    return [index for index, twin in enumerate(edges.twin) if twin > index]


def _chords(curves: Curves, index: int) -> np.ndarray:
    """Points along a curve. Each of n chords misses an arc of length l and angle a by l a / (8 n²)."""
    sweep = abs(curves.sweep[index])
    if not sweep:
        return np.array([curves.start[index], curves.end[index]])
    for_sag = (curves.length[index] * sweep / (8 * SAG)) ** 0.5
    count = int(max(sweep / _MOST_TURN, for_sag)) + 1
    points, _ = curves.at(np.full(count + 1, index), np.linspace(0, 1, count + 1))
    return points


def _part_polygons(edges: Edges) -> np.ndarray:
    lines = [_chords(edges.curves, index)[:-1] for index in range(len(edges))]
    ring_of_point = np.repeat(edges.ring, [len(line) for line in lines])
    rings = shapely.linearrings(_pairs(np.concatenate(lines)), indices=ring_of_point)
    return np.asarray(shapely.polygons(rings, indices=edges.part[edges.ring_starts]))


def _square_width(body: shapely.Polygon) -> float:
    usual = (body.area / CELLS) ** 0.5
    for_members = body.area / body.length / _SQUARES_PER_HALF_DEPTH
    affordable = (body.area / MOST_NODES) ** 0.5
    return float(max(min(usual, for_members), affordable, _NARROWEST_SQUARE))


def _cover(body: shapely.Polygon, cell_corners: np.ndarray, cell_widths: np.ndarray) -> np.ndarray:
    """The corners (triangle, 3, 2) of triangles that reach over the whole body.

    Nodes are complex whole numbers, counted in the finest steps from the lower left corner of the body's bounds.
    """
    from scipy.spatial import Delaunay

    width = _square_width(body)
    low, high = np.reshape(body.bounds, (2, 2))
    counts = np.ceil((high - low) / width)
    finest = (high - low) / counts / 2**LEVELS  # so that the nodes meet the edges of a rectangle
    columns = np.arange(-1, counts[0] + 2)
    rows = np.arange(-1, counts[1] + 2)
    nodes = (columns + 1j * rows[:, None]).ravel() * 2**LEVELS
    shapely.prepare(body)
    spots = shapely.points(low + _pairs(nodes) * finest)
    nodes = nodes[shapely.dwithin(body, spots, 2 * width)]

    centres = (cell_corners + cell_widths[:, None] / 2 - low) / finest
    for level in range(1, LEVELS + 1):
        step = 2 ** (LEVELS - level)
        is_finer = cell_widths < _FINER_CELL * width / 2**level
        squares = np.unique(_complex(np.floor(centres[is_finer] / step)))
        square_corners = squares[:, None] + (0, 1, 1j, 1 + 1j)
        more_nodes = np.union1d(nodes, square_corners * step)
        if len(more_nodes) > MOST_NODES:
            break
        nodes = more_nodes
    points = low + _pairs(nodes) * finest
    return points[Delaunay(_pairs(nodes)).simplices]


def _clipped(cover: np.ndarray, part: shapely.Polygon) -> np.ndarray:
    """The triangles inside the part, and those into which its edge cuts the others: (triangle, 3, 2)."""
    low, high = np.reshape(part.bounds, (2, 2))
    overlaps = (cover.max(axis=1) > low) & (cover.min(axis=1) < high)
    cover = cover[overlaps.all(axis=1)]
    shapes = shapely.polygons(cover)
    boundary = part.boundary
    shapely.prepare([part, boundary])
    cut = shapely.intersects(boundary, shapes)
    x, y = cover.mean(axis=1).T
    whole = ~cut & shapely.contains_xy(part, x, y)

    pieces = shapely.get_parts(shapely.intersection(shapes[cut], part))
    pieces = pieces[shapely.area(pieces) > MERGE**2]
    triangles = shapely.get_parts(shapely.constrained_delaunay_triangles(pieces))
    closed_rings = shapely.get_coordinates(triangles).reshape(-1, 4, 2)
    return np.concatenate([cover[whole], closed_rings[:, :3]])


def _merged(corners: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each point once, and no triangle that rounding alone has made."""
    sides = corners - np.roll(corners, 1, axis=1)
    longest = np.linalg.norm(sides, axis=2).max(axis=1)
    corners = corners[abs(triangle_areas(corners)) > MERGE * longest]
    backwards = triangle_areas(corners) < 0
    corners[backwards] = corners[backwards, ::-1]
    keys = _complex(np.round(corners / MERGE + _OFF_ROUND))
    _, first, cells = np.unique(keys.ravel(), return_index=True, return_inverse=True)
    return corners.reshape(-1, 2)[first], cells.reshape(-1, 3)


def _where_to_read(reader: Reader, points: np.ndarray, cells: np.ndarray, dividers: Sequence[np.ndarray]) -> np.ndarray:
    """Where each point takes its values: itself, or a place inside its largest triangle.

    That is a hair inside on a joint, to be sure of the zone; and the middle where the value is unbounded.
    """
    by_size = cells[np.argsort(triangle_areas(points[cells]))]
    middles = np.empty_like(points)
    middles[by_size] = points[by_size].mean(axis=1)[:, None]  # the largest writes last
    inwards = middles - points

    edges = reader.body.edges
    features = reader.features
    joint_lines = [_pairs(_chords(edges.curves, index)) for index in _joint_edges(edges)]
    seams = shapely.MultiLineString([*joint_lines, *dividers])
    peaks = shapely.MultiPoint(_pairs(features.position[features.exponent < UNBOUNDED]))
    shapely.prepare([seams, peaks])
    spots = shapely.points(points)
    on_joint = shapely.dwithin(seams, spots, 2 * SAG)
    on_peak = shapely.dwithin(peaks, spots, NUDGE)

    hair = np.minimum(1, NUDGE / np.linalg.norm(inwards, axis=1))
    share = np.where(on_joint, hair, 0)
    share[on_peak] = 1
    return points + inwards * share[:, None]


def _pairs(points: np.ndarray) -> np.ndarray:
    return np.stack([points.real, points.imag], axis=-1)


def _complex(pairs: np.ndarray) -> np.ndarray:
    return pairs[..., 0] + 1j * pairs[..., 1]
