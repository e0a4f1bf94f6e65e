"""How the steel works in a cracked state: its greatest stresses, and the cracks beside the bars."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
import shapely

from scheibe.core.model import code_of
from scheibe.design import formulas
from scheibe.design.grades import megapascal
from scheibe.design.stress_fields.field import Field
from scheibe.design.stress_fields.service import piece_forces
from scheibe.design.stress_fields.setting import Setting
from scheibe.plane.provided import area_of
from scheibe.plane.reinforcement import Bars

# Equations 7.9 and 7.11 of EN 1992-1-1:2004.
_K_2 = 1.0  # the whole thickness is in tension
_K_T = 0.4  # lasting loads
_EFFECTIVE_DEPTH = 2.5  # times the axis distance, by figure 7.1


class Working(NamedTuple):
    """The greatest tension of some steel, where it is, and under which combination."""

    stress: float
    point: complex
    combination: str
    crack_width: float | None = None


def bar_stresses(field: Field) -> dict[str, Working]:
    ties = field.division.ties
    setting = field.division.setting
    stresses = piece_forces(field) / ties.areas[ties.owner]
    found = {}
    for number, tie in enumerate(ties.members):
        own = np.flatnonzero(ties.owner == number)
        if not len(own):
            continue
        piece = own[stresses[own].argmax()]
        stress = max(float(stresses[piece]), 0.0)
        point = complex(ties.points[piece].mean())
        width = _crack_width(setting, setting.bars[tie.name], point, ties.directions[number], stress)
        found[tie.name] = Working(stress, point, field.loads.name, width)
    return found


def mesh_stress(field: Field) -> Working:
    """As a mean within one thickness, since the stress at an inner corner has no bound."""
    from scipy.spatial import KDTree

    division = field.division
    triangles = division.triangles
    centres = np.column_stack([triangles.centres.real, triangles.centres.imag])
    reach = division.thickness.mean(axis=1) / division.setting.body.frame.size
    stresses = field.mesh.mean(axis=1) / division.mesh
    neighbours = KDTree(centres).query_ball_point(centres, reach)
    means = np.array([triangles.areas[near] @ stresses[near] / triangles.areas[near].sum() for near in neighbours])
    worst = means.max(axis=1).argmax()
    return Working(max(float(means.max()), 0.0), complex(triangles.centres[worst]), field.loads.name)


def _crack_width(setting: Setting, bars: Bars, point: complex, direction: complex, stress: float) -> float:
    """The bars and the mesh beside them make a tie, as thick as the wall."""
    frame = setting.body.frame
    strengths = setting.strengths
    cover = setting.reinforcement.cover
    thickness = float(setting.body.thickness_at(frame.outward(np.array([point])))[0])
    to_edges = [_room(setting, point, side * direction) * frame.size for side in (1j, -1j)]
    reach = _EFFECTIVE_DEPTH * (cover + bars.diameter / 2)
    if min(to_edges) < thickness:
        reach = max(reach, (_EFFECTIVE_DEPTH - 1) * min(to_edges))
        depth = min(to_edges) + min(max(to_edges), reach)
    else:
        depth = 2 * reach
    along_x, along_y = setting.mesh_at(np.array([point]))[0]
    mesh = along_x * direction.real**2 + along_y * direction.imag**2
    ratio = (area_of(bars) + mesh * depth) / (depth * thickness)

    code = code_of(setting.wall)
    spacing = formulas.close_crack_spacing(cover, bars.diameter, ratio, _K_2, code.k_3, code.k_4)
    unit = megapascal(setting.wall.units)
    concrete = strengths.concrete
    strain = formulas.crack_strain(stress / unit, ratio, concrete.f_ctm / unit, concrete.E_cm / unit, _K_T)
    return float(spacing * strain)


def _room(setting: Setting, point: complex, direction: complex) -> float:
    """From a point to the edge in one direction, in shares of the body's size."""
    ends = np.array([point, point + 2 * direction])
    beyond = shapely.linestrings(ends.real, ends.imag).difference(setting.material)
    distance = beyond.distance(shapely.Point(point.real, point.imag))
    return 0.0 if math.isnan(distance) else float(distance)
