"""From the loads and supports of a wall to forces on its edges that close the funicular construction on every ring.

The first columns are the groups of loads, each with reactions that balance it. The others are the redundant forces.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from grids.curves import Curves
from scheibe.geometry.curves import nearest
from scheibe.geometry.edges import Edges
from scheibe.plane.body import Body
from scheibe.walls.funicular.balance import balanced_columns, check_balance, free_motions
from scheibe.walls.funicular.construction import Funicular
from scheibe.walls.funicular.edge_loading import EdgeLoading, take_off
from scheibe.walls.funicular.holes import hole_poles, kelvin_fields
from scheibe.walls.funicular.inner_fields import InnerFields
from scheibe.walls.funicular.restraints import Restraints
from scheibe.walls.outline.divided import DividedOutline, Factored
from scheibe.walls.outline.floors import FloorLine
from scheibe.walls.outline.sheet import Sheet
from scheibe.walls.singular.closed_forms import ClosedForm

if TYPE_CHECKING:
    from grids.terms import Term
    from scheibe.walls.outline.model import Wall
    from scheibe.walls.stencil.equations import WallEquations

# Gauss points on an edge.
_POLYNOMIAL_POINTS = 5  # they fit a cubic pressure times a linear thickness exactly
_SERIES_POINTS = 14  # on arcs and near poles; found by trial on the validation cases, with _POLE_DISTANCE
_POLE_DISTANCE = 1.1  # the least from the middle of an edge to a pole, in lengths of that edge
_SHORTEST_EDGE = 1e-4  # of the size: the splitting must end, even at a pole on an edge
_DOT = 1e-9  # the length of a line that stands for a point


@dataclass(frozen=True, eq=False)
class Statics:
    """All that equilibrium alone tells of a wall."""

    wall: Wall
    sheet: Sheet
    actions: list[Factored]
    edges: Edges
    restraints: Restraints
    funicular: Funicular
    forms: list[ClosedForm]  # they carry the inner loads, and what is left over on the holes
    inner: InnerFields  # where those of the loads are not smooth, and how the ground moves
    floor_lines: list[FloorLine]
    poles: np.ndarray  # of the fields in the holes, and others off the edges
    reduction: np.ndarray  # (load column or unknown force, column): what each column is made of
    load_totals: np.ndarray  # (3, load column): the resultant of the loads
    magnitude: np.ndarray  # (load column): the sum of the sizes of the loads
    free_motions: np.ndarray  # (3, motion): the rigid motions that no support holds

    @property
    def body(self) -> Body:
        return self.sheet.body

    @property
    def load_columns(self) -> int:
        return len(self.magnitude)

    def terms(self, equations: WallEquations) -> list[Term]:
        """What the loads and the supports themselves add to the energy."""
        terms = []
        for action, factors in self.actions:
            terms += action.terms(equations, factors)
        for name, hold in self.restraints.holds.items():
            terms += hold.terms(equations, name)
        return terms


def construct_funicular(outline: DividedOutline) -> Statics:
    """Raises a MechanismError if the supports cannot balance the loads."""
    wall = outline.wall
    load_columns = outline.load_columns
    sheet = Sheet(wall)

    # Closed forms carry the inner loads to the edges.
    inner = InnerFields(sheet, outline)
    for action, factors in outline.actions:
        action.add_fields(inner, factors)
    forms = inner.forms()
    poles_in_holes = hole_poles(outline, forms)
    poles = [*poles_in_holes.values(), *inner.poles]
    edges = _short_near(outline.edges, np.array(poles, dtype=complex))

    # Lay the loads and the unknown forces on the edges.
    restraints = Restraints(wall.supports, outline.contact, edges)
    count = _SERIES_POINTS if poles or edges.curves.curved else _POLYNOMIAL_POINTS
    loading = EdgeLoading(edges, count, load_columns, restraints.unknowns)
    for action, factors in outline.actions:
        action.add_edge_forces(loading, factors)
    take_off(forms, edges, loading.forces, load_columns)

    # Balance each part.
    ring_totals = Funicular(edges, loading.forces).ring_totals
    load_totals = ring_totals[..., :load_columns].sum(0)
    magnitude = loading.magnitude() + inner.least_stress * sheet.rigidity / sheet.modulus[0]
    free = free_motions(restraints.unknowns)
    check_balance(outline, free, load_totals, magnitude)
    reduction = balanced_columns(edges, ring_totals, load_columns)
    forces = loading.forces.combined(reduction)

    # Close the construction on each hole too.
    hole_forms, poles_in_use = kelvin_fields(sheet, edges, poles_in_holes, ring_totals @ reduction, magnitude)
    take_off(hole_forms, edges, forces, reduction.shape[1])

    return Statics(
        wall=wall,
        sheet=sheet,
        actions=outline.actions,
        edges=edges,
        restraints=restraints,
        funicular=Funicular(edges, forces),
        forms=[*forms, *hole_forms],
        inner=inner,
        floor_lines=inner.floor_lines,
        poles=np.append(poles_in_use, inner.clear_poles()),
        reduction=reduction,
        load_totals=load_totals,
        magnitude=magnitude,
        free_motions=free,
    )


def _short_near(edges: Edges, poles: np.ndarray) -> Edges:
    """Split edges until each is short for its distance from every pole, so that a short series follows its field."""
    if not len(poles):
        return edges
    dots = Curves.lines(poles, poles + _DOT)
    while True:
        length = edges.curves.length
        middles, _ = edges.curves.at(np.arange(len(edges)), np.array(0.5))
        _, _, distance = nearest(dots, middles)
        too_long = np.flatnonzero((distance < _POLE_DISTANCE * length) & (length > _SHORTEST_EDGE))
        if not len(too_long):
            return edges
        edges = edges.split(too_long, np.full(len(too_long), 0.5))
