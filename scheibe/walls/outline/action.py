"""What the solver, the free body of a dam and the scheme of 1929 ask of a load.

A load is a record of what the user typed. It turns into one or more actions, and all later steps read only those. A
new load is one class that is made of the actions in forces.py. A new way to act is one subclass of `Action`.

Points are the solver's (see `Frame`) and forces are the model's, both as x + iy, unless it says otherwise. `factors`
gives the multiple of the action in each load column.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, NamedTuple, Protocol

import numpy as np

from grids.splines import gauss

if TYPE_CHECKING:
    from grids.curves import Curves
    from grids.terms import Term
    from scheibe.geometry.edges import Edges
    from scheibe.geometry.region import Span
    from scheibe.plane.body import Body
    from scheibe.plane.stretch import Stretch
    from scheibe.walls.funicular.edge_loading import EdgeLoading
    from scheibe.walls.funicular.inner_fields import InnerFields
    from scheibe.walls.stencil.equations import WallEquations


class Face(NamedTuple):
    """Points of a loaded stretch, in the model's units."""

    position: np.ndarray
    inward: np.ndarray  # the unit normal
    fraction: np.ndarray  # of the way from `start` to `end`
    thickness: np.ndarray

    def depth_below(self, level: float) -> np.ndarray:
        """0 above that level."""
        return np.maximum(level - self.position.imag, 0)


class Traction(NamedTuple):
    """A force per length of edge on a stretch. It is smooth between the heights `levels`, in the model's units."""

    stretch: Stretch
    at: Callable[[Face], np.ndarray]
    levels: Sequence[float] = ()


class Piece(Protocol):
    """A piece that a cut parts from the body."""

    @property
    def cut(self) -> Curves:
        """The straight lines of that cut."""

    @property
    def weights(self) -> tuple[np.ndarray, np.ndarray]:
        """Its weight, lumped at points; and those points."""

    def holds(self, points: np.ndarray) -> np.ndarray:
        """Whether each point belongs to it."""

    def edges_above(self, span: Span, heights: np.ndarray | None = None) -> tuple[Edges, np.ndarray]:
        """The body's edges, split at the cut and at these heights, and which of them are its own on the span."""


class Walk(Protocol):
    """The walk round the edge in the scheme of 1929, which knows these loads only. All is in the model's units."""

    def add_traction(self, traction: Traction) -> None: ...

    def add_force(self, at: Sequence[float], force: complex) -> None: ...

    def add_acceleration(self, factor: complex) -> None: ...

    def add_inner_force(self) -> None: ...


class Action(ABC):
    """One way in which a load acts on a body. By default, it takes no part in a step."""

    # Where it acts

    @property
    def spans(self) -> list[Span]:
        """The stretches of the boundary on which it is spread."""
        return []

    @property
    def lines(self) -> list[tuple[complex, complex]]:
        """The straight lines through the body across which it makes the stress jump."""
        return []

    @property
    def points(self) -> list[complex]:
        """The points inside the body at which it is concentrated."""
        return []

    def reaches(self, span: Span) -> bool:
        """Whether it acts on this stretch of the boundary."""
        return any(span.overlaps(own) for own in self.spans)

    def traction_on(self, face: Face) -> np.ndarray:
        """Its force per length at points of its own stretch, for a drawing."""
        return np.zeros(np.shape(face.position), complex)

    # Step 1: the outline

    def breaks(self) -> list[float]:
        """The positions on the boundary at which its traction starts or stops."""
        return ends_of(self.spans)

    def split(self, edges: Edges) -> Edges:
        """The edges, split wherever else its traction is not smooth."""
        return edges

    def loaded_edges(self, edges: Edges) -> np.ndarray:
        """The numbers of the edges on which it acts directly."""
        return covered_edges(edges, self.spans)

    # Step 2: the funicular construction

    def add_fields(self, fields: InnerFields, factors: np.ndarray) -> None:  # noqa: B027
        """Add the closed forms that carry it from inside the body to the edges."""

    def add_edge_forces(self, loading: EdgeLoading, factors: np.ndarray) -> None:  # noqa: B027
        """Add its tractions and point forces on the edges."""

    # Step 3: the stencil

    def terms(self, equations: WallEquations, factors: np.ndarray) -> list[Term]:
        """What it adds to the energy. A force adds nothing, since it enters through the outer function."""
        return []

    # Statics without a grid

    @abstractmethod
    def forces_on(self, piece: Piece) -> tuple[np.ndarray, np.ndarray]:
        """Forces, and their points, with the same resultant as its own on a piece of the body."""

    def add_to_walk(self, walk: Walk) -> None:
        """An action that does not say how the scheme of 1929 takes it is refused there."""
        raise NotImplementedError


def ends_of(spans: Sequence[Span]) -> list[float]:
    """The positions of both ends of each span. A whole ring has none."""
    return [float(span.position(share)) for span in spans if not span.closed for share in (0, 1)]


def covered_edges(edges: Edges, spans: Sequence[Span]) -> np.ndarray:
    """The numbers of the edges that lie on any of these spans. The edges must be split at their ends."""
    covered = np.zeros(len(edges), bool)
    for span in spans:
        covered |= span.covers(edges.middle)
    return np.flatnonzero(covered)


def face_on(body: Body, span: Span, edges: Edges, loaded: np.ndarray, count: int) -> tuple[Face, np.ndarray]:
    """The `count` Gauss points on each of the edges `loaded`, as a face and as the solver's points: (edge, point)."""
    nodes, _ = gauss(count)
    rows = loaded[:, None]
    points, tangents = edges.curves.at(rows, nodes)
    face = Face(
        position=body.frame.centre + body.frame.size * points,
        inward=1j * tangents,
        fraction=span.fraction(edges.position(rows, nodes)),
        thickness=body.thickness(edges.part[rows], points),
    )
    return face, points
