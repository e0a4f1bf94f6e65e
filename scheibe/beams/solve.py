"""The force method: each bay by statics, then the moments over the supports from the three-moment equations."""

from __future__ import annotations

from time import perf_counter
from typing import TYPE_CHECKING

import numpy as np

from scheibe.beams.axis import Axis
from scheibe.beams.division import ColumnLoads, Division
from scheibe.beams.members import BENDING, LEFT, RIGHT, SHEAR, Member, member_of
from scheibe.beams.pieces import Pieces
from scheibe.beams.result import BeamResult, SolvedBeam
from scheibe.beams.rigid import centre, check_balance, freedom_of, turn
from scheibe.core.audit import audit

if TYPE_CHECKING:
    from scheibe.beams.model import Beam


ROUNDING = 1e-10  # the pieces follow the haunches this closely
_STOCKY = 3  # length over depth, below which sections no longer stay plane


def solve_beam(model: Beam, tolerance: float) -> BeamResult:
    start = perf_counter()
    division = Division(model)
    axis = division.axis
    loads = division.loads()
    totals = _totals(division.pieces, loads)
    freedom = freedom_of(axis)
    if freedom is not None:
        check_balance(division, freedom, loads, totals)
    members = [member_of(division, bay, loads) for bay in division.bays]
    unknowns = _join(axis, members)
    rotation, w = _deflect(axis, members)
    if freedom is not None:
        centre(division.pieces, freedom, rotation, w)
    fields = {
        "moment": np.concatenate([member.moment for member in members]),
        "shear": np.concatenate([member.shear for member in members]),
        "w": w,
        "rotation": rotation,
    }
    return BeamResult(
        model=model,
        tolerance=tolerance,
        estimated_error=ROUNDING,
        unknowns=unknowns,
        seconds=perf_counter() - start,
        scheme="three-moment equations",
        warnings=(*audit(model), *_warnings(division)),
        _solution=SolvedBeam(division, fields, _reactions(axis, members), totals),
    )


def _totals(pieces: Pieces, loads: ColumnLoads) -> np.ndarray:
    """The upward force of the loads and their moment about x = 0, by column."""
    force = pieces.total(loads.q) + loads.forces.sum(0)
    clockwise = pieces.total(loads.q * pieces.x[:, :, None]) + pieces.edges @ loads.forces
    return np.array([-force, loads.moments.sum(0) - clockwise])


def _join(axis: Axis, members: list[Member]) -> int:
    """Give the inner bays the end moments that close the kinks between them. Returns how many were unknown."""
    inner = [member for member in members if member.is_inner]
    if not inner:
        return 0
    numbers = _number_end_moments(axis, inner)
    matrix, kinks = _three_moment_equations(inner, numbers)

    # Over an outermost pinned support the moment is known: that of the cantilever beyond it, or zero.
    moments = np.zeros_like(kinks)
    unknown = np.ones(len(matrix), bool)
    unknown[0] = inner[0].bay.left in axis.clamped
    unknown[-1] = inner[-1].bay.right in axis.clamped
    if not unknown[0] and not members[0].is_inner:
        moments[0] = members[0].ends[RIGHT, BENDING]
    if not unknown[-1] and not members[-1].is_inner:
        moments[-1] = members[-1].ends[LEFT, BENDING]

    open_kinks = kinks + matrix @ moments
    moments[unknown] = np.linalg.solve(matrix[np.ix_(unknown, unknown)], -open_kinks[unknown])
    for member, (left, right) in zip(inner, numbers, strict=True):
        member.set_end_moments(moments[left], moments[right])
    return int(unknown.sum())


def _number_end_moments(axis: Axis, inner: list[Member]) -> list[list[int]]:
    """Left and right for each bay. Neighbours share a moment, but the two sides of a clamp have one each."""
    numbers = [[0, 1]]
    for member in inner[1:]:
        left = numbers[-1][RIGHT]
        if member.bay.left in axis.clamped:
            left += 1
        numbers.append([left, left + 1])
    return numbers


def _three_moment_equations(inner: list[Member], numbers: list[list[int]]) -> tuple[np.ndarray, np.ndarray]:
    """By virtual work: matrix[i, j] = ∫ m_i m_j / EI dx, and kinks[i, column] = ∫ m_i M / EI dx.

    m_i is the moment under a unit end moment i, and M that of the simple beams under their loads.
    """
    count = numbers[-1][RIGHT] + 1
    matrix = np.zeros((count, count))
    kinks = np.zeros((count, inner[0].ends.shape[2]))
    for member, own in zip(inner, numbers, strict=True):
        share = member.s / member.length
        units = np.concatenate([1 - share, share], axis=2)  # piece, point, end
        for end, row in enumerate(own):
            curvature = units[:, :, end, None] * member.flexibility
            matrix[row, own] += member.pieces.total(curvature * units)
            kinks[row] += member.pieces.total(curvature * member.moment)
    return matrix, kinks


def _deflect(axis: Axis, members: list[Member]) -> tuple[np.ndarray, np.ndarray]:
    """The rotation and the deflection. Each bay is bent, and then turned onto its supports."""
    bent = [member.bend() for member in members]
    over: dict[str | None, np.ndarray] = {}  # the rotation over each support that lets the beam turn
    for member, (rotation, w) in zip(members, bent, strict=True):
        if member.is_inner:
            turn(rotation, w, w[-1, -1] / member.length, member.s)
            over[member.bay.left] = rotation[0, 0]
            over[member.bay.right] = rotation[-1, -1]
    for name in axis.clamped:
        over.pop(name, None)
    for member, (rotation, w) in zip(members, bent, strict=True):
        if member.bay.right is None:
            turn(rotation, w, over.get(member.bay.left, 0.0), member.s)
        elif member.bay.left is None:
            turn(rotation, w, over.get(member.bay.right, 0.0) - rotation[-1, -1], member.s)
            w -= w[-1, -1].copy()
    rotations, deflections = zip(*bent, strict=True)
    return np.concatenate(rotations), np.concatenate(deflections)


def _reactions(axis: Axis, members: list[Member]) -> np.ndarray:
    """By (support, force or moment, column): the jumps in shear and moment."""
    rows = {name: row for row, name in enumerate(axis.model.supports)}
    reactions = np.zeros((len(rows), *members[0].ends[LEFT].shape))
    for member in members:
        jumps = ((member.bay.left, member.ends[LEFT]), (member.bay.right, -member.ends[RIGHT]))
        for name, (shear, moment) in jumps:
            if name is None:
                continue
            reactions[rows[name], SHEAR] += shear
            if name in axis.clamped:
                reactions[rows[name], BENDING] -= moment
    return reactions


def _warnings(division: Division) -> list[str]:
    spans = division.model.spans
    stocky = []
    for bay in division.bays:
        length = sum(spans[index].length for index in bay.spans)
        if bay.left is None or bay.right is None:
            length *= 2
        for index in bay.spans:
            size = spans[index].size
            if size and length < _STOCKY * size[1]:
                stocky.append(str(index + 1))
    if not stocky:
        return []
    return [
        f"Span {', '.join(stocky)}: less than three times as long as deep (a cantilever counts double), "
        "so beam theory does not hold there. Model it as a wall."
    ]
