"""A slab or a shallow shell before there is a grid: its stiffness, what holds each edge, and its vertices.

The solver's lengths are in units of the body's size. Its deflection is W = w D / size², with the rigidity D of the
first part, so that W, its second derivatives (the moments) and all loads are forces.
"""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from grids.curves import Curves
from grids.form import Form
from grids.law import Law
from grids.vertices import Vertices
from scheibe.bending.model import overlap
from scheibe.bending.outline.patches import inner_pieces, lying_on
from scheibe.plane.body import body_of

if TYPE_CHECKING:
    from scheibe.bending.model import BendingModel


class Plate:
    """`support` has for each edge the number of the support that holds it, or -1."""

    def __init__(self, model: BendingModel) -> None:
        self.model = model
        self.body = body_of(model)
        body = self.body
        self.edges = self.body.edges
        self.size = self.body.frame.size
        self.names = list(model.supports)
        self.modulus, self.poisson = np.array([(material.E, material.nu) for material in body.materials]).T
        self.thickness = float(body.laws[0].values.mean())
        self.rigidity = float(self.modulus[0] * self.thickness**3 / (12 * (1 - self.poisson[0] ** 2)))
        self.support = np.full(len(self.edges), -1)
        self.clamped = np.zeros(len(self.edges), bool)
        self.in_plane = np.zeros((len(self.edges), 2), bool)  # held along the edge, and across it
        for name, support in model._edge_supports.items():
            covered = body.span(support).covers(self.edges.middle)
            self.in_plane[covered] = support._holds_in_plane
            self.support[covered] = self.names.index(name)
            self.clamped[covered] = support._holds_slope
        # Pieces of walls that no joint follows: the support's number, the lines and their parts.
        self.loose_walls: list[tuple[int, Curves, np.ndarray]] = []
        for name, wall in model._walls.items():
            self._lay_wall(name, *body.ends(wall))
        self.held = self.support >= 0
        self.form = Form(
            Law.isotropic(self.poisson),
            body.tapered,
            self.stiffness,
            self.growth,
            np.column_stack([self.held, self.clamped, self.held]),
            np.full(len(self.edges), -1),
            np.zeros(0, complex),
        )

    def _lay_wall(self, name: str, start: complex, end: complex) -> None:
        covered = lying_on(self.edges, start, end)
        if (taken := self.support[covered].max(initial=-1)) >= 0:
            raise overlap(self.names[taken], name)
        self.support[covered] = self.names.index(name)
        lines, part = inner_pieces(self.edges, Curves.lines(start, end))
        if len(lines):
            self.loose_walls.append((self.names.index(name), lines, part))

    def stretching(self, part: np.ndarray, points: np.ndarray) -> np.ndarray:
        """E thickness / (1 - ν²), over that of the first part."""
        modulus = self.modulus / (1 - self.poisson**2)
        return modulus[part] / modulus[0] * self.body.thickness(part, points) / self.thickness

    def stiffness(self, part: np.ndarray, points: np.ndarray) -> np.ndarray:
        """The rigidity in bending, over that of the first part."""
        return self.stretching(part, points) * (self.body.thickness(part, points) / self.thickness) ** 2

    def growth(self, part: np.ndarray, points: np.ndarray) -> np.ndarray:
        """The derivative of the rigidity in y, over the rigidity."""
        return 3 * self.body.thickness_growth(part, points)

    @cached_property
    def seam(self) -> np.ndarray:
        """The joints that lie inside one piece of material."""
        origin = self.body.origin[self.edges.part]
        return self.edges.is_joint & (origin == origin[self.edges.twin])

    @cached_property
    def fans(self) -> list[np.ndarray]:
        """For each vertex, the edges that start there, counter-clockwise. At the boundary the first one is on it."""
        edges = self.edges
        fans = []
        onward = edges.twin[edges.preceding].tolist()
        unused = [True] * len(edges)
        for edge in np.argsort(edges.is_joint, kind="stable").tolist():
            fan = []
            while edge >= 0 and unused[edge]:
                fan.append(edge)
                unused[edge] = False
                edge = onward[edge]
            if fan:
                fans.append(np.array(fan))
        return fans

    def rays(self, fan: np.ndarray) -> np.ndarray:
        """One edge for each line that leaves a vertex, counter-clockwise."""
        return fan if self.edges.is_joint[fan[0]] else np.append(fan, self.edges.preceding[fan[-1]])

    @cached_property
    def vertices(self) -> tuple[Vertices, np.ndarray]:
        """The corners that need a term for their corner forces, and the support that takes each force, or -1."""
        rows = []
        for fan in self.fans:
            rays = self.rays(fan)
            support = int(self.support[rays].max())
            if not (self.held | self.seam)[rays].all():
                own, partner = (fan, -1) if support >= 0 else (fan[1:], fan[0])
                rows += [(edge, partner, support) for edge in own]
        after, partner, supports = np.array(rows, int).reshape(-1, 3).T
        return Vertices(after, self.edges.preceding[after], partner), supports
