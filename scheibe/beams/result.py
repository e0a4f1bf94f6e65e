"""The result of a continuous beam."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from scheibe.beams import tables
from scheibe.beams.layout import Layout
from scheibe.beams.model import Beam
from scheibe.beams.patterns import Choices, without_noise
from scheibe.core.errors import InputError, located, suggest
from scheibe.core.fields import Choice, FrozenDict, shown
from scheibe.core.result import Result
from scheibe.core.tables import Table, Values


class Solution(NamedTuple):
    """The last axis of every array runs over the columns of the layout."""

    layout: Layout
    fields: Mapping[str, np.ndarray]  # by (piece, point)
    reactions: np.ndarray  # by (support, force or moment)
    loads: np.ndarray  # their upward force, and their moment about x = 0


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class BeamResult(Result):
    """A solved beam under all its loads, unfactored and on all spans. The envelopes also leave patterned loads off."""

    quantities = tables.QUANTITIES
    conventions = (
        "x runs to the right from the left end. Loads and the deflection w are positive downwards, and a sagging "
        "moment is positive. The shear is d moment/dx, just right of the point (left of it at the right end). "
        "Reactions act on the beam: z upwards. Their moments and the rotation are counter-clockwise."
    )

    model: Beam
    _solution: Solution

    def at(self, points: Any, *, side: str = "right") -> Values:
        """`moment`, `shear`, `w` and `rotation` at each x. Where a value jumps, it is that on the given `side`."""
        x, side = self._places(points, side)
        pieces = self._solution.layout.pieces
        curves = {name: self._curve(name)[:, :, None] for name in self._solution.fields}
        return Values(
            {name: without_noise(pieces.evaluate(c, x, side)[:, 0], np.abs(c).max()) for name, c in curves.items()}
        )

    @cached_property
    def reactions(self) -> Mapping[str, Values]:
        """The upward force `z` and the counter-clockwise `moment` of each support."""
        by_column = self._solution.reactions * self._on_columns
        pairs = without_noise(by_column.sum(2), np.abs(by_column).max(axis=(0, 2), initial=0)).tolist()
        named = zip(self.model.supports, pairs, strict=True)
        return FrozenDict({name: Values({"z": z, "moment": moment}) for name, (z, moment) in named})

    def envelope(self, points: Any, quantity: str, *, side: str = "right") -> Values:  # type: ignore[override]
        """`min` and `max` at each x over the combinations and patterns, with those that govern in `min_by`, `max_by`.

        On the result of one case or combination, it is the envelope over the patterns of that one alone.
        """
        field = self._field(quantity)
        effects = self._solution.layout.pieces.evaluate(field, *self._places(points, side))
        return self._choices.bounds(without_noise(effects, np.abs(field).max(axis=(0, 1))))

    def reaction_envelope(self, support: str, quantity: str = "z") -> Values:
        """The same as `envelope`, for the `z` or `moment` of one support."""
        names = list(self.model.supports)
        if support not in names:
            raise InputError(f"there is no support {shown(support)}. {suggest(support, names)}")
        with located("quantity"):
            effects = self._solution.reactions[:, int(Choice("z", "moment").clean(quantity) == "moment")]
        bounds = self._choices.bounds(without_noise(effects, np.abs(effects).max(0))[[names.index(support)]])
        return Values({name: values.item() for name, values in bounds.items()})

    def extremes(self, quantity: str, *, envelope: bool = False) -> Values:
        """`min` and `max` in each span, and their x in `min_at` and `max_at`.

        With `envelope=True` they are those of the envelope, and `min_by` and `max_by` name what governs.
        """
        if envelope:
            return self._choices.extremes(self._field(quantity))
        alone = Choices(self._solution.layout, {"": np.ones(1)}, np.zeros(1, bool))
        found = alone.extremes(self._curve(quantity)[:, :, None])
        return Values({name: values for name, values in found.items() if not name.endswith("_by")})

    @cached_property
    def _on_columns(self) -> np.ndarray:
        return np.array(self._weights)[[column.group for column in self._solution.layout.columns]]

    @cached_property
    def _choices(self) -> Choices:
        layout = self._solution.layout
        results = self.combinations or {"": self}
        optional = np.array([column.bay is not None for column in layout.columns])
        return Choices(layout, {name: result._on_columns for name, result in results.items()}, optional)

    @property
    def _has_envelope(self) -> bool:
        return bool(self.combinations) or bool(self._on_columns[self._choices.optional].any())

    def _field(self, quantity: str) -> np.ndarray:
        with located("quantity"):
            return self._solution.fields[Choice(*self._solution.fields).clean(quantity)]

    def _curve(self, quantity: str) -> np.ndarray:
        return self._field(quantity) @ self._on_columns

    def _places(self, points: Any, side: str) -> tuple[np.ndarray, str]:
        try:
            x = np.atleast_1d(np.asarray(points, dtype=float))
        except (TypeError, ValueError):
            x = np.empty((0, 0))
        if x.ndim != 1:
            raise InputError(f"expected the x of each point, as in [0, 2.5], not {shown(points)}.")
        for extreme in (x.min(initial=0), x.max(initial=0)):
            self.model._check_on_beam(extreme)
        with located("side"):
            return x, Choice("left", "right").clean(side)

    def _tables(self) -> list[Table]:
        return tables.own_tables(self)

    @cached_property
    def _summary_tables(self) -> list[Table]:
        return tables.envelope_tables(self) if self._has_envelope else []

    def _mesh(self) -> tuple[np.ndarray, np.ndarray, dict[str, np.ndarray]]:
        """A line for each piece, so that jumps stay sharp."""
        x = self._solution.layout.pieces.x
        starts = np.arange(x.size).reshape(x.shape)[:, :-1].ravel()
        points = np.column_stack([x.ravel(), np.zeros((x.size, 2))])
        values = {name: self._curve(name).ravel() for name in self._solution.fields}
        return points, np.column_stack([starts, starts + 1]), values
