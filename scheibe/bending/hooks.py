"""How a load or a support takes part in the bending of a plate.

A new one derives from `BendingLoad` or `BendingSupport` and overrides the hooks that it needs, which stand here in the
order in which they are called. They begin with an underscore because the classes are public. The solver sees them
under plain names, as an `Action` or a `Bearing`. To refuse bad input, override the record's `_check_model`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import singledispatch
from typing import TYPE_CHECKING, ClassVar, NamedTuple, Protocol

import numpy as np

from scheibe.core.model import Load
from scheibe.core.records import Record

if TYPE_CHECKING:
    import shapely

    from scheibe.bending.model import BendingModel
    from scheibe.bending.moments.result import BendingResult
    from scheibe.bending.outline.body import DividedBody
    from scheibe.bending.outline.patches import Patch
    from scheibe.bending.outline.plate import Plate
    from scheibe.bending.stencil.contribution import Contribution
    from scheibe.bending.stencil.equations import Equations
    from scheibe.bending.stencil.loading import Loading
    from scheibe.core.tables import Values
    from scheibe.plane.stretch import Stretch
    from scheibe.refine.features import Feature


class Line(Protocol):
    """A straight line, in the model's units."""

    @property
    def start(self) -> Sequence[float]: ...

    @property
    def end(self) -> Sequence[float]: ...


class Action(NamedTuple):
    """A load as the solver sees it. `BendingLoad` explains the members."""

    case: str | None
    has_mass: bool
    lines: Sequence[Line]
    patches: Callable[[DividedBody], Sequence[Patch]]
    bends_edges: Callable[[Plate], np.ndarray]
    features: Callable[[Plate], Iterable[Feature]]
    apply: Callable[[Loading, int], None]
    impose: Callable[[Equations, int], None]
    on_edges: Callable[[Plate, np.ndarray, np.ndarray], np.ndarray]


@dataclass(frozen=True)
class BendingLoad(Load):
    """A load on a slab or a shallow shell."""

    _has_mass: ClassVar[bool] = False  # whether its forces are weights, which swing with the slab

    def _lines(self) -> Sequence[Line]:
        """The lines along which it makes the shear jump. The body is divided there."""
        return ()

    def _patches(self, body: DividedBody) -> Sequence[Patch]:
        """The areas at whose rims its pressure jumps. The grid is finer there."""
        return ()

    def _bends_edges(self, plate: Plate) -> np.ndarray:
        """Whether it sets a moment along each edge. The corners of such an edge are singular."""
        return np.zeros(len(plate.edges), bool)

    def _features(self, plate: Plate) -> Iterable[Feature]:
        """The points at which it makes the bending singular."""
        return ()

    def _apply(self, loading: Loading, group: int) -> None:
        """Put its forces on a grid. Their resultant and their load vector follow from that."""
        raise NotImplementedError(f"a plate has no rule for a load of the kind '{self.kind}'.")

    def _impose(self, equations: Equations, group: int) -> None:
        """Add to the column of its group whatever is no force across the plate, such as a held value on an edge."""

    def _on_edges(self, plate: Plate, edge: np.ndarray, t: np.ndarray) -> np.ndarray:
        """Its force per length right on these points of the edges. A support there takes that directly."""
        return np.zeros(len(edge))

    def _action(self) -> Action:
        return Action(
            case=self.case,
            has_mass=self._has_mass,
            lines=self._lines(),
            patches=self._patches,
            bends_edges=self._bends_edges,
            features=self._features,
            apply=self._apply,
            impose=self._impose,
            on_edges=self._on_edges,
        )


@singledispatch
def action_of(load: Load) -> Action:
    """A load that other structures share, such as `SelfWeight`, registers a `BendingLoad` that stands in for it."""
    if not isinstance(load, BendingLoad):
        raise NotImplementedError(f"a plate has no rule for a load of the kind '{load.kind}'.")
    return load._action()  # noqa: SLF001


class Bearing(NamedTuple):
    """A support as the solver sees it. `BendingSupport` explains the members."""

    stretch: Stretch | None
    holds_slope: bool
    has_profile: bool
    lines: Sequence[Line]
    head: shapely.Polygon | None
    footprint: Callable[[BendingModel], shapely.Geometry | None]
    patches: Callable[[DividedBody], Sequence[Patch]]
    hold: Callable[[Plate, int], None]
    features: Callable[[Plate], Iterable[Feature]]
    contributions: Callable[[Loading, int], Sequence[Contribution]]
    profile: Callable[[BendingResult, int, np.ndarray], Values]
    advice: Callable[[BendingResult, str], Iterable[str]]


@dataclass(frozen=True)
class BendingSupport(Record):
    """A support of a slab or a shallow shell. Its `number` is its place among the model's supports."""

    _holds_slope: ClassVar[bool] = False  # across its stretch
    _has_profile: ClassVar[bool] = False  # whether it has a reaction per length

    def _stretch(self) -> Stretch | None:
        """The stretch of the boundary that it lies on. The edges are split at its ends."""
        return None

    def _lines(self) -> Sequence[Line]:
        """The lines along which it makes the shear jump. The body is divided there."""
        return ()

    def _head(self) -> shapely.Polygon | None:
        """The area in which it stands, if no other head may overlap that."""
        return None

    def _footprint(self, model: BendingModel) -> shapely.Geometry | None:
        """Where it holds the deflection. None if it yields, so that other supports may stand in it."""
        return self._head()

    def _patches(self, body: DividedBody) -> Sequence[Patch]:
        """The areas at whose rims its pressure jumps. The grid is finer there."""
        return ()

    def _hold(self, plate: Plate, number: int) -> None:
        """Tell the plate what it holds, before there is a grid."""

    def _features(self, plate: Plate) -> Iterable[Feature]:
        """The points at which it makes the bending singular, besides the vertices of held edges."""
        return ()

    def _contributions(self, loading: Loading, number: int) -> Sequence[Contribution]:
        """Its terms and unknowns on a grid, which also give its reaction. Held edges need none."""
        return ()

    def _profile(self, result: BendingResult, number: int, shares: np.ndarray) -> Values:
        """Its reaction per length, at these shares of its length."""
        raise NotImplementedError(f"a support of the kind '{self.kind}' has no reaction per length.")

    def _advice(self, result: BendingResult, name: str) -> Iterable[str]:
        """Warnings of what it has to do in the solution."""
        return ()

    def _bearing(self) -> Bearing:
        return Bearing(
            stretch=self._stretch(),
            holds_slope=self._holds_slope,
            has_profile=self._has_profile,
            lines=self._lines(),
            head=self._head(),
            footprint=self._footprint,
            patches=self._patches,
            hold=self._hold,
            features=self._features,
            contributions=self._contributions,
            profile=self._profile,
            advice=self._advice,
        )


def bearings_of(model: BendingModel) -> dict[str, Bearing]:
    """The supports by name."""
    return {name: support._bearing() for name, support in model.supports.items()}  # noqa: SLF001
