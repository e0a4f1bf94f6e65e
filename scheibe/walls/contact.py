"""Springs that take no tension: solve, cut each back to where the wall presses into it, and repeat."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from scheibe.core.errors import MechanismError
from scheibe.core.progress import announce
from scheibe.fields.principal import on_cut
from scheibe.geometry.region import Span
from scheibe.plane.body import body_of
from scheibe.refine.adapt import Outcome
from scheibe.walls.fronts import Fronts, covered, joined_to_fronts, pressed_stretches, without_ripples
from scheibe.walls.funicular.restraints import Contact
from scheibe.walls.outline.model import Wall
from scheibe.walls.outline.supports import Spring
from scheibe.walls.stresses.field import WallField

_MOST_STEPS = 50
_MOST_FINE_STEPS = 12  # once the length in contact has settled
_ROUGH = 0.1  # the tolerance of the first steps; displacements are far closer than stresses
_SHORTEST = 1e-3  # of the body's size: less contact than this carries nothing
_SHARES = np.linspace(1e-4, 1 - 1e-4, 801)
_STIFF = 100  # a spring's stiffness times the body's size, over E t: beyond it, the depth is lost in the wall's motion
_BESIDE = 1e-6  # of a spring's length: so far to each side of a front, the depth is sampled too


def lifting_springs(wall: Wall) -> list[str]:
    return [name for name, support in wall.supports.items() if isinstance(support, Spring) and not support.tension]


def settled(
    wall: Wall, attempt: Callable[[Contact, float], Outcome[WallField]], contact: Contact, tolerance: float, loads: str
) -> Outcome[WallField]:
    """The solution with the contact that it implies. The first steps need little accuracy."""
    names = lifting_springs(wall)
    accuracy = _ROUGH
    fine_steps = 0
    spans = {name: body_of(wall).span(wall.supports[name]) for name in names}
    fronts = {name: Fronts(span.closed) for name, span in spans.items()}
    for step in range(_MOST_STEPS):
        announce(f"Finding the contact under {loads}, step {step + 1}")
        try:
            outcome = attempt(contact, accuracy)
        except MechanismError:
            if not step:
                raise
            raise _topples(names, loads) from None
        pressed = {}
        for name, own in fronts.items():
            own.move_towards(_pressed(outcome.smoothest, wall.supports[name], spans[name], own.contact))
            pressed[name] = _stretches(spans[name], own.contact)
        moved = max(_change(contact[name], pressed[name]) for name in names)
        if accuracy == tolerance and moved < tolerance / 2:
            field = outcome.smoothest
            fine_steps = fine_steps + 1
            error = max(_shear_error(field, wall.supports[name], contact[name], pressed[name]) for name in names)
            if error <= max(tolerance, outcome.error):
                return replace(outcome, error=max(outcome.error, error))
            if fine_steps == _MOST_FINE_STEPS:
                return _unsettled(outcome, error, loads)
        if accuracy != tolerance and (moved < _ROUGH / 3 or step >= _MOST_STEPS - 5):
            accuracy = tolerance
            for own in fronts.values():
                own.forget()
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
    edge = statics.edges.find(positions)[0]
    points, tangent = statics.body.region.at(positions)
    return 1j * tangent.conj() * field.displacements.at(statics.edges.part[edge], points + 1e-10j * tangent)[:, 0]


def _pressure(field: WallField, positions: np.ndarray) -> np.ndarray:
    """At these positions on the boundary: the force per length that presses on the wall."""
    statics = field.problem.statics
    part = statics.edges.part[statics.edges.find(positions)[0]]
    points, tangent = statics.body.region.at(positions)
    inside = points + 1e-10j * tangent
    sigma_x, sigma_y, tau_xy = field.problem.measure([field], [False], part, inside)[0][0, :, :, 0]
    normal, _ = on_cut(sigma_x, sigma_y, tau_xy, tangent)
    return np.asarray(-normal * statics.body.thickness(part, inside))


def _pressed(field: WallField, spring: Spring, span: Span, contact: np.ndarray) -> np.ndarray:
    """The stretches of a spring on which the wall moves into it, as rows of two shares."""
    statics = field.problem.statics
    if spring.normal * statics.body.frame.size > _STIFF * statics.sheet.rigidity:
        shares, depth = _depth_in_stiff_spring(field, spring, span, contact)
        pressed = without_ripples(pressed_stretches(shares, depth, span.closed))
    else:
        depth = _motion(field, span.position(_SHARES)).real
        pressed = pressed_stretches(_SHARES, depth, span.closed)
    pressed = pressed[(pressed[:, 1] - pressed[:, 0]) * span.length > _SHORTEST]
    return joined_to_fronts(pressed, contact) if spring.tangential else pressed


def _depth_in_stiff_spring(
    field: WallField, spring: Spring, span: Span, contact: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Shares of the spring, and the depth at each.

    A stiff spring gives way by less than the error of the displacements. So in contact the pressure tells the depth,
    and elsewhere only a depth beyond that error counts.
    """
    beside = np.append(contact - _BESIDE, contact + _BESIDE) % 1
    shares = np.union1d(_SHARES, beside[(beside > _SHARES[0]) & (beside < _SHARES[-1])])
    positions = span.position(shares)
    depth = _motion(field, positions).real
    touching = covered(contact, shares)
    by_pressure = _pressure(field, positions[touching]) / spring.normal
    points, _ = field.problem.statics.body.region.at(positions[touching])
    clear = field.problem.layout.features.zone_at(points) == 0
    depth -= abs(depth[touching] - by_pressure).max(initial=0, where=clear)
    depth[touching] = by_pressure
    return shares, depth


def _stretches(span: Span, contact: np.ndarray) -> list[Span]:
    if contact.tolist() == [[0, 1]]:
        return [span]
    return [span.between(first, last) for first, last in contact.tolist()]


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
    region = field.problem.statics.body.region
    shares = np.linspace(1e-9, 1 - 1e-9, 21)
    positions = np.array([span.position(shares) for span in before])
    old, new = (
        region.at(np.concatenate([span.position(shares[[0, -1]]) for span in spans]))[0] for spans in (before, after)
    )
    motion = _motion(field, positions.ravel()).reshape(positions.shape)
    radius = field.problem.layout.features.zone_at(old)
    shear = spring.tangential * abs(motion[:, [0, -1]].imag).ravel()
    share = np.minimum(abs(new - old) / np.where(radius > 0, radius, np.inf), 1)
    return float(3 * (shear * share).max() / max(spring.normal * motion.real.max(), shear.max(), 1e-300))
