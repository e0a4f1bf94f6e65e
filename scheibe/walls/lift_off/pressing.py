"""Where a solved wall presses into a spring. A contact is an array of shares of the spring, as in fronts.py."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from scheibe.fields.principal import on_cut
from scheibe.geometry.region import Span
from scheibe.walls.lift_off.fronts import covered, joined_to_fronts, pressed_stretches, without_ripples
from scheibe.walls.stresses.field import WallField

SHORTEST = 1e-3  # of the body's size: less contact than this carries nothing
_SHARES = np.linspace(1e-4, 1 - 1e-4, 801)  # of a spring, at which the depth is sampled
_CONTACT_SHARES = np.linspace(1e-9, 1 - 1e-9, 21)  # of a stretch in contact, for its greatest pressure
_STIFF = 100  # a spring's stiffness times the body's size, over E t: beyond it, the depth is lost in the wall's motion
_BESIDE = 1e-6  # of a spring's length: so far to each side of a front, the depth is sampled too
_INTO_THE_MATERIAL = 1e-10  # of the body's size
_RIM_STRESS = 3  # on a zone's rim, per shear and per move over the radius; found by trial on the validation cases
_TINY = 1e-300  # keeps an unloaded wall from dividing by zero


class LiftingSpring(NamedTuple):
    """Where it lies, and its stiffness across and along the edge."""

    span: Span
    normal: float
    tangential: float
    name: str


def pressed_on(field: WallField, spring: LiftingSpring, contact: np.ndarray) -> np.ndarray:
    """The stretches of a spring on which the wall moves into it, in the solution for this `contact`."""
    statics = field.problem.statics
    span = spring.span
    if spring.normal * statics.body.frame.size > _STIFF * statics.sheet.rigidity:
        shares, depth = _depth_in_stiff_spring(field, spring, contact)
        pressed = without_ripples(pressed_stretches(shares, depth, span.closed))
    else:
        depth = _motion(field, spring, span.position(_SHARES)).real
        pressed = pressed_stretches(_SHARES, depth, span.closed)
    lengths = (pressed[:, 1] - pressed[:, 0]) * span.length
    pressed = pressed[lengths > SHORTEST]
    return joined_to_fronts(pressed, contact) if spring.tangential else pressed


def shear_error(field: WallField, spring: LiftingSpring, before: Sequence[Span], after: Sequence[Span]) -> float:
    """What the next move of the ends would do to the stress on the rims of their zones, over the greatest pressure.

    The shear stops short where the spring lifts, so near a corner or a probe even a slight move matters.
    """
    if not spring.tangential or not before:
        return 0.0
    positions = np.array([span.position(_CONTACT_SHARES) for span in before])  # (stretch, share)
    motion = _motion(field, spring, positions.ravel()).reshape(positions.shape)
    slip_at_ends = motion[:, [0, -1]].imag.ravel()
    shear = spring.tangential * abs(slip_at_ends)
    greatest = max(spring.normal * motion.real.max(), shear.max(), _TINY)

    old_ends = _end_points(field, before)
    new_ends = _end_points(field, after)
    radius = field.problem.layout.features.zone_at(old_ends)
    radius = np.where(radius > 0, radius, np.inf)  # an end outside all zones does no harm
    share = np.minimum(abs(new_ends - old_ends) / radius, 1)
    return float(_RIM_STRESS * (shear * share).max() / greatest)


def _end_points(field: WallField, spans: Sequence[Span]) -> np.ndarray:
    ends = _CONTACT_SHARES[[0, -1]]
    positions = np.concatenate([span.position(ends) for span in spans])
    points, _ = field.problem.statics.body.region.at(positions)
    return points


def _depth_in_stiff_spring(
    field: WallField, spring: LiftingSpring, contact: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Shares of the spring, and the depth at each.

    A stiff spring gives way by less than the error of the displacements. So in contact the pressure tells the depth,
    and elsewhere only a depth beyond that error counts.
    """
    beside = np.append(contact - _BESIDE, contact + _BESIDE) % 1
    is_inner = (beside > _SHARES[0]) & (beside < _SHARES[-1])
    shares = np.union1d(_SHARES, beside[is_inner])
    positions = spring.span.position(shares)
    depth = _motion(field, spring, positions).real

    touching = covered(contact, shares)
    by_pressure = _pressure(field, positions[touching]) / spring.normal
    points, _ = field.problem.statics.body.region.at(positions[touching])
    is_regular = field.problem.layout.features.zone_at(points) == 0
    error = abs(depth[touching] - by_pressure).max(initial=0, where=is_regular)
    depth -= error
    depth[touching] = by_pressure
    return shares, depth


def _just_inside(field: WallField, positions: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """For positions on the boundary: the part, a point just inside it, and the tangent."""
    statics = field.problem.statics
    edge, _ = statics.edges.find(positions)
    points, tangent = statics.body.region.at(positions)
    return statics.edges.part[edge], points + _INTO_THE_MATERIAL * 1j * tangent, tangent


def _motion(field: WallField, spring: LiftingSpring, positions: np.ndarray) -> np.ndarray:
    """At these positions on the boundary: the depth to which the wall moves into its bed, plus i times its slip."""
    part, points, tangent = _just_inside(field, positions)
    displacement = field.displacements.at(part, points)[:, 0]
    displacement -= field.ground_at(spring.name, points)[:, 0] * field.problem.statics.body.frame.size
    outward = -1j * tangent
    return np.asarray(outward.conj() * displacement)


def _pressure(field: WallField, positions: np.ndarray) -> np.ndarray:
    """At these positions on the boundary: the force per length that presses on the wall."""
    part, points, tangent = _just_inside(field, positions)
    stresses = field.problem.stresses([field], [False], part, points)  # (field, component, point, column)
    sigma_x, sigma_y, tau_xy = stresses[0, :, :, 0]
    normal, _ = on_cut(sigma_x, sigma_y, tau_xy, tangent)
    thickness = field.problem.statics.body.thickness(part, points)
    return np.asarray(-normal * thickness)
