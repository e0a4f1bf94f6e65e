"""Springs that take no tension: solve, cut each back to where the wall presses into it, and repeat."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from scheibe.core.errors import MechanismError
from scheibe.core.progress import announce
from scheibe.geometry.region import Span
from scheibe.plane.adapt import Outcome
from scheibe.walls.field import WallField
from scheibe.walls.model import Wall
from scheibe.walls.restraints import Contact
from scheibe.walls.supports import Spring

_MOST_STEPS = 40
_MOST_FINE_STEPS = 4  # once the length in contact has settled
_ROUGH = 0.1  # the tolerance of the first steps; displacements are far closer than stresses
_SHORTEST = 1e-3  # of the body's size: less contact than this carries nothing
_SHARES = np.linspace(1e-4, 1 - 1e-4, 801)


def lifting_springs(wall: Wall) -> list[str]:
    return [name for name, support in wall.supports.items() if isinstance(support, Spring) and not support.tension]


def settled(
    wall: Wall, attempt: Callable[[Contact, float], Outcome[WallField]], contact: Contact, tolerance: float, loads: str
) -> Outcome[WallField]:
    """The solution with the contact that it implies. The first steps need little accuracy."""
    names, accuracy, fine_steps = lifting_springs(wall), _ROUGH, 0
    for step in range(_MOST_STEPS):
        announce(f"Finding the contact under {loads}, step {step + 1}")
        try:
            outcome = attempt(contact, accuracy)
        except MechanismError:
            if not step:
                raise
            raise _topples(names, loads) from None
        pressed = {name: _pressed(outcome.field, wall._body.span(wall.supports[name])) for name in names}
        moved = max(_change(contact[name], pressed[name]) for name in names)
        if accuracy == tolerance and moved < tolerance / 2:
            field, fine_steps = outcome.field, fine_steps + 1
            error = max(_shear_error(field, wall.supports[name], contact[name], pressed[name]) for name in names)
            if error <= max(tolerance, outcome.error):
                return replace(outcome, error=max(outcome.error, error))
            if fine_steps == _MOST_FINE_STEPS:
                return _unsettled(outcome, error, loads)
        if moved < _ROUGH / 3 or step >= _MOST_STEPS - 5:
            accuracy = tolerance
        contact = {**contact, **pressed}
    if min(sum(span.length for span in contact[name]) for name in names) < 10 * _SHORTEST:
        raise _topples(names, loads)
    return _unsettled(outcome, moved, loads)


def _unsettled(outcome: Outcome[WallField], error: float, loads: str) -> Outcome[WallField]:
    warning = f"Under {loads}, the length in contact does not settle. The values need not meet the tolerance."
    return replace(outcome, error=max(outcome.error, min(error, 1.0)), warnings=(*outcome.warnings, warning))


def _topples(names: list[str], loads: str) -> MechanismError:
    return MechanismError(
        f"under {loads} there is no equilibrium: the wall lifts off this spring, and is then free to slide or to "
        "overturn. Add weight or an anchor, or let the spring take tension.",
        ("supports", names[0]),
    )


def _motion(field: WallField, positions: np.ndarray) -> np.ndarray:
    """At these positions on the boundary: the depth to which the wall moves into its bed, plus i times its slip."""
    statics = field.problem.statics
    edge, (points, tangent) = statics.edges.find(positions)[0], statics.body.region.at(positions)
    return 1j * tangent.conj() * field.displacements.at(statics.edges.part[edge], points + 1e-10j * tangent)[:, 0]


def _pressed(field: WallField, span: Span) -> list[Span]:
    """The stretches of a spring on which the wall moves into it."""
    depth = _motion(field, span.position(_SHARES)).real
    if (depth >= 0).all():
        return [span]
    before = np.flatnonzero((depth[1:] > 0) != (depth[:-1] > 0))
    fronts = _SHARES[before] + np.diff(_SHARES)[before] * depth[before] / (depth[before] - depth[before + 1])
    ends = np.array([*[0.0] * int(depth[0] > 0), *fronts, *[1.0] * int(depth[-1] > 0)]).reshape(-1, 2).tolist()
    if span.closed and len(ends) > 1 and depth[0] > 0 and depth[-1] > 0:
        ends = [*ends[1:-1], [ends[-1][0], 1 + ends[0][1]]]
    return [span.between(first, last) for first, last in ends if (last - first) * span.length > _SHORTEST]


def _change(before: Sequence[Span], after: list[Span]) -> float:
    """The largest move of an end, over the length in contact."""
    if len(before) != len(after):
        return np.inf
    moves = [
        (abs(old.low - new.low) + abs(old.length - new.length)) / new.length
        for old, new in zip(before, after, strict=True)
    ]
    return max(moves, default=0.0)


def _shear_error(field: WallField, spring: Spring, before: Sequence[Span], after: list[Span]) -> float:
    """What the next move of the ends would do to the stress on the rims of their zones, over the greatest pressure.

    The shear stops short where the spring lifts, so near a corner or a probe even a slight move matters.
    """
    if not spring.tangential or not before:
        return 0.0
    region, shares = field.problem.statics.body.region, np.linspace(1e-9, 1 - 1e-9, 21)
    positions = np.array([span.position(shares) for span in before])
    old, new = (
        region.at(np.concatenate([span.position(shares[[0, -1]]) for span in spans]))[0] for spans in (before, after)
    )
    motion, radius = (
        _motion(field, positions.ravel()).reshape(positions.shape),
        field.problem.layout.features.zone_at(old),
    )
    shear = spring.tangential * abs(motion[:, [0, -1]].imag).ravel()
    share = np.minimum(abs(new - old) / np.where(radius > 0, radius, np.inf), 1)
    return float(3 * (shear * share).max() / max(spring.normal * motion.real.max(), shear.max(), 1e-300))
