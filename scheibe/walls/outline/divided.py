"""The outline under its loads, divided into edges on each of which the traction is smooth."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from scheibe.core.model import load_groups
from scheibe.geometry.edges import Edges
from scheibe.geometry.region import Span
from scheibe.plane.body import body_of
from scheibe.walls.outline.action import Action, ends_of
from scheibe.walls.outline.loads import actions_of
from scheibe.walls.outline.supports import Contact

if TYPE_CHECKING:
    from scheibe.walls.outline.model import Wall


class Factored(NamedTuple):
    """An action, and its multiple in each load column."""

    action: Action
    factors: np.ndarray


@dataclass(frozen=True, eq=False)
class DividedOutline:
    """`factors` (group of loads, column) makes the load columns from the model's groups of loads."""

    wall: Wall
    contact: Contact
    factors: np.ndarray
    actions: list[Factored]
    edges: Edges

    @property
    def load_columns(self) -> int:
        return int(self.factors.shape[1])


def divide_outline(wall: Wall, contact: Contact, factors: np.ndarray) -> DividedOutline:
    actions = _factored_actions(wall, factors)
    breaks = ends_of(supported_spans(contact))
    for action, _ in actions:
        breaks += action.breaks()
    edges = body_of(wall).edges.split_at(breaks)
    for action, _ in actions:
        edges = action.split(edges)
    return DividedOutline(wall, contact, factors, actions, edges)


def full_contact(wall: Wall) -> Contact:
    """Each support touches the wall all along its stretch."""
    body = body_of(wall)
    return {name: [body.span(support)] for name, support in wall.supports.items()}


def supported_spans(contact: Contact) -> list[Span]:
    return [span for spans in contact.values() for span in spans]


def _factored_actions(wall: Wall, factors: np.ndarray) -> list[Factored]:
    """Those that have a part in any column."""
    body = body_of(wall)
    groups = load_groups(wall)
    actions = []
    for load in wall.loads:
        own = factors[groups.index(load.case)]
        if own.any():
            actions += [Factored(action, own) for action in actions_of(load, body)]
    return actions
