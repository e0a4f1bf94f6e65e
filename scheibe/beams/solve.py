"""The force method: each bay by statics, then the moments over the supports from the three-moment equations."""

from __future__ import annotations

from dataclasses import dataclass
from time import perf_counter

import numpy as np

from scheibe.beams.layout import Bay, Layout, Loading
from scheibe.beams.model import Beam
from scheibe.beams.pieces import Pieces
from scheibe.beams.result import BeamResult, Solution
from scheibe.core.audit import audit
from scheibe.core.errors import MechanismError
from scheibe.core.model import load_groups

ROUNDING = 1e-10  # the pieces follow the haunches this closely
BALANCED = 1e-9  # of the loads' own size


@dataclass(eq=False)
class _Member:
    """One bay, with its fields by (piece, point, column). `ends` are (shear, moment) outside the loads on its ends."""

    bay: Bay
    pieces: Pieces
    flexibility: np.ndarray
    shear: np.ndarray
    moment: np.ndarray
    ends: np.ndarray  # by (left or right, shear or moment, column)

    @property
    def length(self) -> float:
        return self.pieces.edges[-1] - self.pieces.edges[0]

    @property
    def s(self) -> np.ndarray:
        return self.pieces.x[:, :, None] - self.pieces.edges[0]

    def add(self, shear: np.ndarray, moment: np.ndarray) -> None:
        """Add the effect of a shear and a moment at the left end."""
        self.shear = self.shear + shear
        self.moment = self.moment + moment + shear * self.s
        self.ends = self.ends + np.array([[shear, moment], [shear, moment + shear * self.length]])

    def set_end_moments(self, left: np.ndarray, right: np.ndarray) -> None:
        left = left - self.ends[0, 1]
        right = right - self.ends[1, 1]
        self.add((right - left) / self.length, left)

    def bend(self) -> tuple[np.ndarray, np.ndarray]:
        """Rotation and deflection, both zero at the left end."""
        rotation = self.pieces.integral(self.moment * self.flexibility)
        return rotation, -self.pieces.integral(rotation)


def solve(model: Beam, tolerance: float) -> BeamResult:
    start = perf_counter()
    layout = Layout(model)
    loading = layout.loading()
    totals = _totals(layout.pieces, loading)
    free = _free_motions(layout, loading, totals)
    members = [_member(layout, bay, loading) for bay in layout.bays]
    unknowns = _join(model, members)
    rotation, w = _deflect(model, members)
    if free:
        _centre(layout.pieces, free, rotation, w)
    fields = {name: np.concatenate([getattr(member, name) for member in members]) for name in ("moment", "shear")}
    solution = Solution(layout, fields | {"w": w, "rotation": rotation}, _reactions(model, members), totals)
    return BeamResult(
        model=model,
        tolerance=tolerance,
        estimated_error=ROUNDING,
        unknowns=unknowns,
        seconds=perf_counter() - start,
        scheme="three-moment equations",
        warnings=(*audit(model), *_warnings(layout)),
        _solution=solution,
    )


def _totals(pieces: Pieces, loading: Loading) -> np.ndarray:
    """The upward force of the loads and their moment about x = 0, by column."""
    force = pieces.total(loading.q) + loading.forces.sum(0)
    clockwise = pieces.total(loading.q * pieces.x[:, :, None]) + pieces.edges @ loading.forces
    return np.array([-force, loading.moments.sum(0) - clockwise])


def _member(layout: Layout, bay: Bay, loading: Loading) -> _Member:
    """A bay in equilibrium with its loads: a cantilever, or a simple beam."""
    pieces = layout.pieces.part(bay.pieces)
    count = bay.pieces.stop - bay.pieces.start
    forces = loading.forces[layout.edges_of(bay)]
    moments = loading.moments[layout.edges_of(bay)]
    shear = pieces.integral(-loading.q[bay.pieces], -forces[:count])
    moment = pieces.integral(shear, -moments[:count])
    right = np.array([shear[-1, -1] - forces[count:].sum(0), moment[-1, -1] - moments[count:].sum(0)])
    member = _Member(bay, pieces, layout.flexibility[bay.pieces], shear, moment, np.array([0 * right, right]))
    if bay.left and bay.right:
        member.set_end_moments(0 * right[1], 0 * right[1])
    elif bay.left:
        member.add(-right[0], right[0] * member.length - right[1])
    return member


def _join(model: Beam, members: list[_Member]) -> int:
    """Give the inner bays the end moments that close the kinks between them. Returns how many were unknown."""
    inner = [member for member in members if member.bay.left and member.bay.right]
    if not inner:
        return 0
    places: list[list[int]] = []
    count = 0
    for member in inner:  # the two sides of a clamp have a moment each
        count += bool(places) and _clamped(model, member.bay.left)
        places.append([count, count := count + 1])
    matrix = np.zeros((count + 1, count + 1))
    kinks = np.zeros((count + 1, inner[0].ends.shape[2]))
    for member, place in zip(inner, places, strict=True):
        units = np.concatenate([1 - member.s / member.length, member.s / member.length], axis=2)
        for side, row in enumerate(place):
            curvature = units[:, :, side, None] * member.flexibility
            matrix[row, place] += member.pieces.total(curvature * units)
            kinks[row] += member.pieces.total(curvature * member.moment)
    moments = np.zeros_like(kinks)
    unknown = np.ones(count + 1, bool)
    for side, name in ((0, inner[0].bay.left), (-1, inner[-1].bay.right)):
        unknown[side] = _clamped(model, name)
        if not unknown[side] and members[side] is not inner[side]:  # a cantilever sets this moment
            moments[side] = members[side].ends[-1 - side, 1]
    moments[unknown] = np.linalg.solve(matrix[np.ix_(unknown, unknown)], -(kinks + matrix @ moments)[unknown])
    for member, place in zip(inner, places, strict=True):
        member.set_end_moments(*moments[place])
    return int(unknown.sum())


def _clamped(model: Beam, name: str | None) -> bool:
    return name is not None and model.supports[name].kind == "clamped"


def _deflect(model: Beam, members: list[_Member]) -> tuple[np.ndarray, np.ndarray]:
    bent = [member.bend() for member in members]
    over: dict[str | None, np.ndarray] = {}  # the rotation over each support that lets the beam turn
    for member, (rotation, w) in zip(members, bent, strict=True):
        if member.bay.left and member.bay.right:
            _turn(rotation, w, w[-1, -1] / member.length, member.s)
            over[member.bay.left] = rotation[0, 0]
            over[member.bay.right] = rotation[-1, -1]
    over = {name: angle for name, angle in over.items() if not _clamped(model, name)}
    for member, (rotation, w) in zip(members, bent, strict=True):
        if member.bay.right is None:
            _turn(rotation, w, over.get(member.bay.left, 0.0), member.s)
        elif member.bay.left is None:
            _turn(rotation, w, over.get(member.bay.right, 0.0) - rotation[-1, -1], member.s)
            w -= w[-1, -1].copy()
    return np.concatenate([rotation for rotation, _ in bent]), np.concatenate([w for _, w in bent])


def _turn(rotation: np.ndarray, w: np.ndarray, angle: np.ndarray | float, arm: np.ndarray) -> None:
    rotation += angle
    w -= angle * arm


def _reactions(model: Beam, members: list[_Member]) -> np.ndarray:
    """By (support, force or moment, column): the jumps in shear and moment."""
    jumps = {name: np.zeros_like(members[0].ends[0]) for name in model.supports}
    for member in members:
        for name, end in ((member.bay.left, member.ends[0]), (member.bay.right, -member.ends[1])):
            if name:
                jumps[name] += end * [[1], [-1 if _clamped(model, name) else 0]]
    return np.array(list(jumps.values())).reshape(len(jumps), *members[0].ends[0].shape)


def _free_motions(layout: Layout, loading: Loading, totals: np.ndarray) -> tuple[float, bool] | None:
    """The pivot of a rigid rotation that no support holds, and whether the beam can also sink.

    Loads that would do work in those motions are refused.
    """
    model = layout.model
    if len(model.supports) > 1 or any(_clamped(model, name) for name in model.supports):
        return None
    sinks = not model.supports
    pivot = model.length / 2 if sinks else next(iter(model.supports.values())).at
    left_over = np.abs(totals[1] - pivot * totals[0]) + sinks * model.length * np.abs(totals[0])
    forces = layout.pieces.total(np.abs(loading.q)) + np.abs(loading.forces).sum(0)
    tips = left_over > BALANCED * (forces * model.length + np.abs(loading.moments).sum(0))
    for column, unbalanced in zip(layout.columns, tips, strict=True):
        if unbalanced:
            case = load_groups(model)[column.group]
            loads = f"the loads of the case '{case}'" if case else "its loads"
            fault = "has no support" if sinks else f"can turn about its only support, '{next(iter(model.supports))}'"
            mend = "Add two pinned supports or a clamped one." if sinks else "Clamp that support, or add another."
            raise MechanismError(f"the beam {fault}, and {loads} do not balance. {mend}", ("supports",))
    return pivot, sinks


def _centre(pieces: Pieces, free: tuple[float, bool], rotation: np.ndarray, w: np.ndarray) -> None:
    """Take the mean of the free motions out of the deflection."""
    pivot, sinks = free
    arm = pieces.x[:, :, None] - pivot
    _turn(rotation, w, pieces.total(w * arm) / pieces.total(arm**2), arm)
    if sinks:
        w -= pieces.total(w) / (pieces.edges[-1] - pieces.edges[0])


def _warnings(layout: Layout) -> list[str]:
    spans = layout.model.spans
    stocky = []
    for bay in layout.bays:
        length = sum(spans[index].length for index in bay.spans) * (1 if bay.left and bay.right else 2)
        stocky += [str(index + 1) for index in bay.spans if (size := spans[index].size) and length < 3 * size[1]]
    if not stocky:
        return []
    return [
        f"Span {', '.join(stocky)}: less than three times as long as deep (a cantilever counts double), "
        "so beam theory does not hold there. Model it as a wall."
    ]
