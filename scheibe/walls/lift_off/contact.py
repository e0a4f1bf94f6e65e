"""Solve, cut each spring back to where the wall presses into it, and repeat."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from scheibe.core.errors import MechanismError
from scheibe.core.progress import announce
from scheibe.geometry.region import Span
from scheibe.plane.body import body_of
from scheibe.refine.adapt import Outcome
from scheibe.walls.lift_off.fronts import Fronts
from scheibe.walls.lift_off.pressing import SHORTEST, LiftingSpring, pressed_on, shear_error
from scheibe.walls.outline.divided import full_contact
from scheibe.walls.outline.supports import Contact, hold_of
from scheibe.walls.stresses.field import WallField

if TYPE_CHECKING:
    from scheibe.walls.outline.model import Wall

# The counts and shares were found by trial on the validation cases.
_MOST_STEPS = 50
_MOST_ROUGH_STEPS = _MOST_STEPS - 5  # so that the last solution is always at the full tolerance
_MOST_FINE_STEPS = 12  # once the length in contact has settled
_ROUGH = 0.1  # the tolerance of the first steps; displacements are far closer than stresses
_ROUGHLY_SETTLED = _ROUGH / 3  # a move of the contact, over its length, that ends those steps
_TIPPING = 10 * SHORTEST  # of the body's size: a wall that ends on less contact is tipping over its edge


def lifting_springs(wall: Wall) -> dict[str, LiftingSpring]:
    springs = {}
    for name, support in wall.supports.items():
        hold = hold_of(support)
        if hold.lifts and hold.bed is not None:
            normal, along = hold.bed
            tangential = along if hold.has_shear else 0.0
            springs[name] = LiftingSpring(body_of(wall).span(support), normal, tangential, name)
    return springs


def settled(
    wall: Wall, attempt: Callable[[Contact, float], Outcome[WallField]], tolerance: float, loads: str
) -> Outcome[WallField]:
    """The solution with the contact that it implies. `attempt` solves for a contact, to a tolerance."""
    springs = lifting_springs(wall)
    fronts = {name: Fronts(spring.span.closed) for name, spring in springs.items()}
    contact = full_contact(wall)
    accuracy = _ROUGH
    fine_steps = 0
    for step in range(_MOST_STEPS):
        announce(f"Finding the contact under {loads}, step {step + 1}")
        try:
            outcome = attempt(contact, accuracy)
        except MechanismError:
            if step == 0:  # in full contact, so lifting is not the cause
                raise
            raise _topples(springs, loads) from None
        field = outcome.smoothest
        following = {name: _next_contact(field, spring, fronts[name]) for name, spring in springs.items()}
        moved = max(_change(contact[name], following[name]) for name in springs)

        if accuracy != tolerance:
            if moved < _ROUGHLY_SETTLED or step >= _MOST_ROUGH_STEPS:
                accuracy = tolerance
                for own in fronts.values():
                    own.forget()
        elif moved < tolerance / 2:
            fine_steps += 1
            error = max(shear_error(field, springs[name], contact[name], following[name]) for name in springs)
            if error <= max(tolerance, outcome.error):
                return replace(outcome, error=max(outcome.error, error))
            if fine_steps == _MOST_FINE_STEPS:
                return _unsettled(outcome, error, loads)
        contact = {**contact, **following}

    lengths = [sum(span.length for span in contact[name]) for name in springs]
    if min(lengths) < _TIPPING:
        raise _topples(springs, loads)
    return _unsettled(outcome, moved, loads)


def _next_contact(field: WallField, spring: LiftingSpring, fronts: Fronts) -> list[Span]:
    """Move the fronts, and give the stretches between them."""
    fronts.move_towards(pressed_on(field, spring, fronts.contact))
    stretches = fronts.contact.tolist()
    if stretches == [[0, 1]]:
        return [spring.span]
    return [spring.span.between(first, last) for first, last in stretches]


def _change(before: Sequence[Span], after: Sequence[Span]) -> float:
    """The largest move of an end, over the length in contact."""
    if len(before) != len(after):
        return np.inf
    largest = 0.0
    for old, new in zip(before, after, strict=True):
        move = abs(old.low - new.low) + abs(old.length - new.length)
        largest = max(largest, move / new.length)
    return largest


def _unsettled(outcome: Outcome[WallField], error: float, loads: str) -> Outcome[WallField]:
    warning = f"Under {loads}, the length in contact does not settle. The values need not meet the tolerance."
    error = max(outcome.error, min(error, 1.0))
    return replace(outcome, error=error, warnings=(*outcome.warnings, warning))


def _topples(springs: dict[str, LiftingSpring], loads: str) -> MechanismError:
    first_name = next(iter(springs))
    return MechanismError(
        f"under {loads} there is no equilibrium: the wall lifts off this spring, and is then free to slide or to "
        "overturn. Add weight or an anchor, or let the spring take tension.",
        ("supports", first_name),
    )
