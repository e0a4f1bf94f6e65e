"""The piers and lintels of each storey, as cuts. Points and lengths are the solver's."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

from scheibe.geometry.curves import TOUCH
from scheibe.geometry.region import NEAR
from scheibe.plane.sides import beside
from scheibe.walls.storeys.levels import right_across
from scheibe.walls.storeys.openings import Opening, openings_of

if TYPE_CHECKING:
    from scheibe.geometry.edges import Edges
    from scheibe.plane.body import Body

_BEYOND = 1.0  # the body lies well within this distance of both axes


class Cut(NamedTuple):
    """Drawn to the right or upwards."""

    start: complex
    end: complex
    side: str


class Member(NamedTuple):
    """A pier or a lintel."""

    name: str  # such as "3-1"
    span: float  # the clear height of a pier, or the clear span of a lintel
    ends: dict[str, Cut]  # "foot" and "head", or "left" and "right"
    middle: Cut | None = None  # of a lintel, which may sag most there


def pieces_of(edges: Edges, start: complex, end: complex) -> list[tuple[complex, complex]]:
    """The ends of each unbroken piece of material on a line."""
    pieces: list[tuple[complex, complex]] = []
    for _, first, last in edges.across(start, end):
        if pieces and abs(first - pieces[-1][1]) <= 10 * TOUCH:
            first, _ = pieces.pop()
        pieces.append((first, last))
    return pieces


class Members:
    """`feet` and `tops` cut right across each storey. `left_out` has a sentence for each pier without cuts."""

    def __init__(self, body: Body, levels: Sequence[float]) -> None:
        self._body = body
        self.feet = [Cut(*right_across(body, level), "above") for level in levels[:-1]]
        self.tops = [Cut(*right_across(body, level), "below") for level in levels[1:]]
        self.piers: list[Member] = []
        self.lintels: list[Member] = []
        self.left_out: list[str] = []
        openings = openings_of(body.region) if levels else []
        for storey, (lower, upper) in enumerate(pairwise(body.frame.height(levels).tolist()), 1):
            own = [box for box in openings if lower <= (box.sill + box.head) / 2 + TOUCH < upper]
            self._add_piers(storey, own, lower, upper)
            for number, opening in enumerate(own, 1):
                self._add_lintel(f"{storey}-{number}", opening)

    def _add_piers(self, storey: int, openings: list[Opening], lower: float, upper: float) -> None:
        """The air on either side of the wall stands as an opening. A storey without openings is one pier."""
        sill, head = (-_BEYOND, _BEYOND) if openings else (lower, upper)
        air_left = Opening(-_BEYOND, sill, -_BEYOND, head)
        air_right = Opening(_BEYOND, sill, _BEYOND, head)
        for number, (before, after) in enumerate(pairwise([air_left, *openings, air_right]), 1):
            self._add_pier(f"{storey}-{number}", before, after)

    def _add_pier(self, name: str, before: Opening, after: Opening) -> None:
        sill = max(before.sill, after.sill)
        head = min(before.head, after.head)
        ends = {
            "foot": Cut(complex(before.right, sill), complex(after.left, sill), "above"),
            "head": Cut(complex(before.right, head), complex(after.left, head), "below"),
        }
        if head - sill < NEAR:
            reason = "the openings beside it share no height"
        elif after.left - before.right < NEAR or not all(self._pieces(cut) for cut in ends.values()):
            reason = "the boxes round the openings leave no material for it"
        else:
            self.piers.append(Member(name, head - sill, ends))
            return
        place = self._body.frame.text(complex(min(before.right, after.left, key=abs), sill))
        self.left_out.append(f"pier {name} near {place} is left out, since {reason}. Give it sections of your own.")

    def _add_lintel(self, name: str, opening: Opening) -> None:
        left = self._upwards(complex(opening.left, opening.head), "right")
        right = self._upwards(complex(opening.right, opening.head), "left")
        middle = self._upwards(complex((opening.left + opening.right) / 2, opening.head), "left")
        if left and right:
            self.lintels.append(Member(name, opening.right - opening.left, {"left": left, "right": right}, middle))
        else:
            self.left_out.append(
                f"lintel {name} is left out, since no material lies over a corner of the box round its opening. "
                "Give it sections of your own."
            )

    def _upwards(self, start: complex, side: str) -> Cut | None:
        """From a point up to the next edge."""
        pieces = self._pieces(Cut(start, complex(start.real, _BEYOND), side))
        if not pieces:
            return None
        first, last = pieces[0]
        if first.imag - start.imag > NEAR:
            return None
        return Cut(start, complex(start.real, last.imag), side)

    def _pieces(self, cut: Cut) -> list[tuple[complex, complex]]:
        return pieces_of(self._body.edges, *beside(*cut))
