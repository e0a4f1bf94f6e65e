"""The supports of a wall. Each describes itself to the solver in a `Hold`."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import TYPE_CHECKING

import numpy as np

from scheibe.core.dimensions import FORCE_PER_LENGTH, STRESS
from scheibe.core.errors import InputError
from scheibe.core.fields import Choice, Flag, Number
from scheibe.core.records import entry
from scheibe.geometry.curves import line_centroid
from scheibe.geometry.region import Span
from scheibe.plane.body import body_of
from scheibe.plane.stretch import Stretch

if TYPE_CHECKING:
    from grids.terms import Term
    from scheibe.walls.outline.model import Wall
    from scheibe.walls.stencil.equations import WallEquations

Contact = Mapping[str, Sequence[Span]]  # where each support touches the wall

_AXES = {"x": 1 + 0j, "y": 1j}
# Of the normal stiffness. On an arc, the stress function has no simple condition for zero shear; this stands in for it.
_FAINT_SHEAR = 1e-6
_PAST_A_VERTEX = 1e-6  # of the body's size: a step that lands on the next edge


class Condition(IntEnum):
    """What is known of the traction on an edge."""

    GIVEN = 0  # all of it, up to the amplitudes
    SLIDING = 1  # its part along the edge
    FIXED = 2  # nothing
    JOINT = 3


@dataclass(frozen=True)
class Hold:
    """How a support holds its stretch of the edge."""

    on_line: Condition
    on_arc: Condition
    directions: tuple[complex, ...] = ()  # of a pad's unknown uniform tractions
    give: float = 0.0  # a pad's mean displacement per force
    bed: tuple[float, float] | None = None  # the stiffness across and along the edge, if it is an elastic bed
    has_shear: bool = False  # whether that bed's stiffness along the edge is real, and no stand-in
    lifts: bool = False  # a bed that carries nothing where the wall moves away from it

    @property
    def is_pad(self) -> bool:
        return bool(self.directions)

    @property
    def is_rigid(self) -> bool:
        """Whether the edge cannot move at all, so that a load on it goes straight into the support."""
        return self.on_line == Condition.FIXED and self.bed is None

    @property
    def warns_of_tension(self) -> bool:
        """Pads and beds stand for a contact, which cannot pull unless it is built to."""
        return self.is_pad or (self.bed is not None and not self.lifts)

    def may_overlap(self, other: Hold) -> bool:
        """Two pads may share a stretch if they hold different directions."""
        return self.is_pad and other.is_pad and set(self.directions).isdisjoint(other.directions)

    def terms(self, equations: WallEquations, name: str) -> list[Term]:
        """What the support `name` adds to the energy. One that does not yield adds nothing."""
        return []


class _ElasticPad(Hold):
    def terms(self, equations: WallEquations, name: str) -> list[Term]:
        return [equations.pad_term(name)]


class _ElasticBed(Hold):
    def terms(self, equations: WallEquations, name: str) -> list[Term]:
        return [equations.bed_term(name)]


@dataclass(frozen=True)
class Support(Stretch, ABC):
    """A support on a stretch of a wall's edge."""

    @abstractmethod
    def _hold(self) -> Hold: ...


def hold_of(support: Support) -> Hold:
    """The support as the solver sees it."""
    return support._hold()  # noqa: SLF001


def pivots_of(wall: Wall) -> np.ndarray:
    """The solver's point of each support about which its moment is given: its middle, or the centroid of a ring."""
    body = body_of(wall)
    region = body.region
    spans = [body.span(support) for support in wall.supports.values()]
    middles = np.array([span.position(0.5) for span in spans])
    pivots, _ = region.at(middles)
    for number, span in enumerate(spans):
        if span.closed:
            on_ring = span.covers(region.positions[:-1])
            pivots[number] = line_centroid(region.curves[on_ring])
    return pivots


@dataclass(frozen=True, kw_only=True)
class Bearing(Support):
    """A pad: a uniform force per length, of unknown size, in each direction that it `holds`.

    Its mean displacement in those directions is zero, or -reaction/`stiffness`.
    """

    kind = "bearing"

    holds: str = entry(Choice("x", "y", "xy"))
    stiffness: float | None = entry(Number(FORCE_PER_LENGTH, above=0), default=None)

    def _hold(self) -> Hold:
        directions = tuple(_AXES[axis] for axis in self.holds)
        if self.stiffness is None:
            return Hold(Condition.GIVEN, Condition.GIVEN, directions=directions)
        return _ElasticPad(Condition.GIVEN, Condition.GIVEN, directions=directions, give=1 / self.stiffness)


@dataclass(frozen=True)
class Fixed(Support):
    """An edge that cannot move."""

    kind = "fixed"

    def _hold(self) -> Hold:
        return Hold(Condition.FIXED, Condition.FIXED)


@dataclass(frozen=True)
class Roller(Support):
    """A straight edge without normal displacement and without shear; also a line of symmetry."""

    kind = "roller"

    def _check_model(self, model: Wall) -> None:
        body = body_of(model)
        span = body.span(self)
        vertices = body.region.positions
        # One position on each edge that the span covers.
        positions = vertices[span.covers(vertices)] + _PAST_A_VERTEX
        positions = np.append(positions, span.position(_PAST_A_VERTEX))
        positions = positions[span.covers(positions + _PAST_A_VERTEX)]
        covered = vertices.searchsorted(positions) - 1
        if body.region.curves.sweep[covered].any():
            raise InputError("a roller needs a straight edge. On an arc, use a spring with tangential = 0.")

    def _hold(self) -> Hold:
        return Hold(Condition.SLIDING, Condition.SLIDING)


@dataclass(frozen=True, kw_only=True)
class Spring(Support):
    """An elastic bed: force per length of edge per displacement, `normal` to the edge and `tangential` to it.

    With `tension=False` it carries nothing where it lifts.
    """

    kind = "spring"

    normal: float = entry(Number(STRESS, above=0))
    tangential: float = entry(Number(STRESS, at_least=0), default=0.0)
    tension: bool = entry(Flag(), default=True)

    def _hold(self) -> Hold:
        has_shear = self.tangential > 0
        on_line = Condition.FIXED if has_shear else Condition.SLIDING
        along = self.tangential if has_shear else _FAINT_SHEAR * self.normal
        bed = self.normal, along
        return _ElasticBed(on_line, Condition.FIXED, bed=bed, has_shear=has_shear, lifts=not self.tension)
