"""The straight lines on which bars could be added: along each edge, behind its cover, and on the grid between."""

from __future__ import annotations

import math
from itertools import pairwise

import numpy as np
import shapely

from scheibe.design.stress_fields.division import Division, cell_for
from scheibe.design.stress_fields.meshing import Line, grid_lines, triangulate
from scheibe.design.stress_fields.setting import Setting
from scheibe.design.stress_fields.ties import Tie
from scheibe.plane.reinforcement import millimetre
from scheibe.walls.outline.action import covered_edges

_CELLS = 70
_BEHIND_COVER = 25  # mm from the cover to the axis of added bars: the mesh, and half a bar
_RUN_ON = 1500  # mm by which a line along an edge passes a corner: room for the force to fall, and for anchorage
_SHORTEST = 3  # axis distances: a shorter edge is part of a curve, and a shorter line holds no bar
_APART = 1.5  # axis distances between parallel lines
_SLACK = 1e-7  # of the size: keeps a line on the border of the room inside it


def _geometry(line: Line) -> shapely.LineString:
    return shapely.LineString([(end.real, end.imag) for end in line])


def _lines(geometry: shapely.Geometry) -> list[Line]:
    """The ends of each straight piece."""
    pieces = [piece for piece in shapely.get_parts(geometry) if piece.length]
    merged = shapely.get_parts(shapely.line_merge(shapely.multilinestrings(pieces))) if pieces else []
    return [(complex(*piece.coords[0]), complex(*piece.coords[-1])) for piece in merged]


class Candidates:
    def __init__(self, setting: Setting) -> None:
        self._setting = setting
        in_sizes = millimetre(setting.wall.units) / setting.body.frame.size
        self._distance = setting.reinforcement.cover / setting.body.frame.size + _BEHIND_COVER * in_sizes
        self._run_on = _RUN_ON * in_sizes
        self._room = self._room_for_bars()
        self._reach = self._room.buffer(_SLACK, join_style="mitre")

    def _room_for_bars(self) -> shapely.Geometry:
        """Behind the cover, but right up to the supports into which bars run on."""
        setting = self._setting
        spans = [span for span, hold in setting.supports.values() if not hold.is_pad]
        curves = setting.edges.curves[covered_edges(setting.edges, spans)]
        held = [_geometry(line) for line in zip(curves.start, curves.end, strict=True)]
        beyond = [line.buffer(2 * self._distance, cap_style="flat") for line in held]
        widened = shapely.union_all([setting.material, *beyond]).simplify(_SLACK)
        return widened.buffer(-self._distance, join_style="mitre").intersection(setting.material).simplify(_SLACK)

    def _along_edges(self) -> list[Line]:
        boundary = self._setting.material.boundary
        lines: list[Line] = []
        for ring in shapely.get_rings(shapely.get_parts(self._room)):
            for start, end in pairwise(shapely.get_coordinates(ring) @ (1, 1j)):
                own = _geometry((start, end))
                if own.length < _SHORTEST * self._distance or boundary.distance(own.centroid) < self._distance / 2:
                    continue
                onward = self._run_on * np.sign(end - start)
                longer = _geometry((start - onward, end + onward)).intersection(self._reach)
                for line in _lines(longer):
                    if _geometry(line).distance(own.centroid) < _SLACK:
                        lines = self._joined(lines, line)
        return lines

    def _joined(self, lines: list[Line], new: Line) -> list[Line]:
        """Lines that overlap on one axis become one."""
        apart = []
        for line in lines:
            direction = np.sign(new[1] - new[0])
            local = (np.array([*new, *line]) - new[0]) / direction
            if abs(local.imag).max() < 10 * _SLACK and _geometry(line).distance(_geometry(new)) < 10 * _SLACK:
                new = (new[0] + direction * local.real.min(), new[0] + direction * local.real.max())
            else:
                apart.append(line)
        return [*apart, new]

    def _on_grid(self, xs: np.ndarray, ys: np.ndarray, taken: list[Line]) -> list[Line]:
        upright = [(complex(x, -1), complex(x, 1)) for x in xs[1:-1]]
        level = [(complex(-1, y), complex(1, y)) for y in ys[1:-1]]
        lines = []
        for family, direction in ((upright, 1j), (level, 1)):
            parallel = [line for line in taken if abs(((line[1] - line[0]) / direction).imag) < self._distance]
            near = shapely.union_all([_geometry(line).buffer(_APART * self._distance) for line in parallel])
            for whole in family:
                pieces = _lines(_geometry(whole).intersection(self._room))
                lines += [line for line in pieces if _geometry(line).intersection(near).length < abs(np.diff(line)) / 2]
        return [line for line in lines if abs(line[1] - line[0]) > _SHORTEST * self._distance]

    def division(self) -> Division:
        setting = self._setting
        cell = cell_for(setting, _CELLS)
        along_edges = self._along_edges()
        # A little longer, so that they cross the lines that they end on.
        drawn = [(a - 10 * _SLACK * np.sign(b - a), b + 10 * _SLACK * np.sign(b - a)) for a, b in along_edges]
        drawing = setting.drawing._replace(lines=[*setting.drawing.lines, *drawn])
        lines = along_edges + self._on_grid(*grid_lines(drawing, cell), along_edges)
        ties = [Tie("", start, end, 0.0, math.inf) for start, end in lines]
        return Division(setting, triangulate(drawing, cell), ties)
