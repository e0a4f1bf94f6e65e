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
from scheibe.bending.outline.body import ON_EDGE, overlap
from scheibe.bending.outline.patches import inner_pieces, lying_on
from scheibe.geometry.curves import nearest
from scheibe.plane.body import body_of
from scheibe.plane.orthotropy import rigidities_of

if TYPE_CHECKING:
    import shapely

    from scheibe.bending.hooks import Line
    from scheibe.bending.model import BendingModel
    from scheibe.plane.stretch import Stretch


class Plate:
    """The supports fill in what they hold. They are known by their numbers in `names`."""

    def __init__(self, model: BendingModel) -> None:
        self.model = model
        self.body = body_of(model)
        self.edges = self.body.edges
        self.size = self.body.frame.size
        self.names = list(model.supports)
        self.bearings = list(self.body.bearings.values())

        self.modulus = np.array([material.E for material in self.body.materials])
        self.poisson = np.array([material.nu for material in self.body.materials])
        self.thickness = float(self.body.laws[0].values.mean())
        self.rigidity = float(self.modulus[0] * self.thickness**3 / (12 * (1 - self.poisson[0] ** 2)))
        self.law, self._peak = self._scaled_law()
        self._is_given = np.array([own is not None and own.rigidities is not None for own in self.body.orthotropies])

        count = len(self.edges)
        self.support = np.full(count, -1)  # the one that holds each edge, or -1
        self.clamped = np.zeros(count, bool)
        self.in_plane = np.zeros((count, 2), bool)  # held along the edge, and across it
        self.bedding = 0.0  # the modulus of all beds, in the solver's units
        self.grounds: dict[int, shapely.Geometry] = {}  # by support: its bedded area, in the model's units
        self._loose_pieces: dict[tuple[complex, complex], tuple[Curves, np.ndarray]] = {}
        self._let_supports_hold()
        self.held = self.support >= 0
        self.hinged = self.held & ~self.clamped

        # Seen from close by, any beam is far stiffer than the plate, and holds it as a support would.
        self.ribbed = np.zeros(count, bool)
        self.firm_slope = self.clamped.copy()
        for rib in self.body.ribs:
            along = lying_on(self.edges, *self.body.ends(rib))
            self.ribbed |= along
            self.firm_slope |= along & (rib.torsion > 0)
        self.firm = self.held | self.ribbed

    def _scaled_law(self) -> tuple[Law, np.ndarray]:
        """The law of each part over its rigidity in the stiffest direction, and that rigidity."""
        orthotropies = self.body.orthotropies
        table = np.array([rigidities_of(own, nu) for own, nu in zip(orthotropies, self.poisson, strict=True)])
        angles = np.radians([0.0 if own is None else own.angle for own in orthotropies])
        law = Law.orthotropic(*table.T).turned(angles)
        return Law(law.matrices / law.peak[:, None, None]), law.peak

    def _let_supports_hold(self) -> None:
        """Those on the boundary come first, so that a wall finds them in its way."""
        numbers = range(len(self.bearings))
        for number in sorted(numbers, key=lambda number: self.bearings[number].stretch is None):
            self.bearings[number].hold(self, number)

    def hold_stretch(self, number: int, stretch: Stretch, slope: bool, in_plane: tuple[bool, bool]) -> None:
        covered = self.body.span(stretch).covers(self.edges.middle)
        self.support[covered] = number
        self.clamped[covered] = slope
        self.in_plane[covered] = in_plane

    def hold_line(self, number: int, line: Line) -> None:
        """Hold the edges and joints that lie on a line. Its `loose_pieces` need a term of their own."""
        covered = lying_on(self.edges, *self.body.ends(line))
        taken = self.support[covered].max(initial=-1)
        if taken >= 0:
            raise overlap(self.names[taken], self.names[number])
        self.support[covered] = number

    def loose_pieces(self, line: Line) -> tuple[Curves, np.ndarray]:
        """The pieces of a line that no joint follows, and their parts."""
        ends = self.body.ends(line)
        if ends not in self._loose_pieces:
            self._loose_pieces[ends] = inner_pieces(self.edges, Curves.lines(*ends))
        return self._loose_pieces[ends]

    def support_at(self, point: complex) -> int:
        """The support that holds an edge through this point, or -1."""
        held = np.flatnonzero(self.held)
        if not len(held):
            return -1
        index, _, distance = nearest(self.edges.curves[held], np.array([point]))
        return int(self.support[held[index[0]]]) if distance[0] <= ON_EDGE else -1

    @cached_property
    def form(self) -> Form:
        """The energy of bending. Where the deflection is held, so is its slope along the edge."""
        return Form(
            self.law,
            self.body.tapered,
            self.stiffness,
            self.growth,
            np.column_stack([self.held, self.clamped, self.held]),
            np.full(len(self.edges), -1),
            np.zeros(0, complex),
        )

    def stretching(self, part: np.ndarray, points: np.ndarray) -> np.ndarray:
        """E thickness / (1 - ν²), over that of the first part."""
        modulus = self.modulus / (1 - self.poisson**2)
        return modulus[part] / modulus[0] * self.body.thickness(part, points) / self.thickness

    def stiffness(self, part: np.ndarray, points: np.ndarray) -> np.ndarray:
        """The rigidity in bending in the stiffest direction, over D."""
        thickness = self.body.thickness(part, points) / self.thickness
        isotropic = self.stretching(part, points) * thickness**2
        return self._peak[part] * np.where(self._is_given[part], 1 / self.rigidity, isotropic)

    def growth(self, part: np.ndarray, points: np.ndarray) -> np.ndarray:
        """The derivative of the rigidity in y, over the rigidity."""
        return np.where(self._is_given[part], 0, 3 * self.body.thickness_growth(part, points))

    @cached_property
    def seam(self) -> np.ndarray:
        """The joints that lie inside one piece of material."""
        origin = self.body.origin[self.edges.part]
        return self.edges.is_joint & (origin == origin[self.edges.twin])

    @cached_property
    def fans(self) -> list[np.ndarray]:
        """For each vertex, the edges that start there, counter-clockwise. At the boundary the first one is on it."""
        edges = self.edges
        onward = edges.twin[edges.preceding].tolist()
        boundary_first = np.argsort(edges.is_joint, kind="stable").tolist()
        unused = [True] * len(edges)
        fans = []
        for edge in boundary_first:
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
        if self.edges.is_joint[fan[0]]:
            return fan
        return np.append(fan, self.edges.preceding[fan[-1]])

    @cached_property
    def vertices(self) -> tuple[Vertices, np.ndarray]:
        """The corners that need a term for their corner forces, and the support that takes each force, or -1."""
        twist_is_taken = self.held | self.seam
        rows = []  # of the edge that starts at the corner, the one that it is tied to, and the support
        for fan in self.fans:
            rays = self.rays(fan)
            if twist_is_taken[rays].all():
                continue
            support = int(self.support[rays].max())
            if support >= 0:
                rows += [(edge, -1, support) for edge in fan]
            else:
                rows += [(edge, fan[0], support) for edge in fan[1:]]
        after, partner, supports = np.array(rows, int).reshape(-1, 3).T
        return Vertices(after, self.edges.preceding[after], partner), supports
