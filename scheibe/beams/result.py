"""The result of a continuous beam."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from scheibe.beams import tables
from scheibe.beams.axis import check_on_beam
from scheibe.beams.division import Division
from scheibe.beams.patterns import Choices, without_noise
from scheibe.core.errors import InputError, located, suggest
from scheibe.core.fields import Choice, FrozenDict, shown
from scheibe.core.model import load_groups
from scheibe.core.result import Result, leading_results, weights_of
from scheibe.core.tables import Table, Values
from scheibe.fields.sampled import Sampled

if TYPE_CHECKING:
    from scheibe.beams.model import Beam

_REACTIONS = ("z", "moment")


class SolvedBeam(NamedTuple):
    """The last axis of every array runs over the columns of the division."""

    division: Division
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
    _solution: SolvedBeam
    _enveloped: Mapping[str, BeamResult] | None = None  # the combinations of one limit state

    def at(self, points: ArrayLike, *, side: str = "right") -> Values:
        """`moment`, `shear`, `w` and `rotation` at each x. Where a value jumps, it is that on the given `side`."""
        x, side = self._places(points, side)
        pieces = self._solution.division.pieces
        values = {}
        for name in self._solution.fields:
            curve = self._curve(name)
            at_x = pieces.evaluate(curve[:, :, None], x, side)[:, 0]
            values[name] = without_noise(at_x, np.abs(curve).max())
        return Values(values)

    @cached_property
    def reactions(self) -> Mapping[str, Values]:
        """The upward force `z` and the counter-clockwise `moment` of each support."""
        by_column = self._solution.reactions * self._on_columns
        pairs = without_noise(by_column.sum(2), np.abs(by_column).max(axis=(0, 2), initial=0)).tolist()
        named = zip(self.model.supports, pairs, strict=True)
        return FrozenDict({name: Values({"z": z, "moment": moment}) for name, (z, moment) in named})

    def envelope(self, points: ArrayLike, quantity: str, *, side: str = "right") -> Values:  # type: ignore[override]
        """`min` and `max` at each x over the combinations and patterns, with those that govern in `min_by`, `max_by`.

        On the result of one case or combination, it is the envelope over the patterns of that one alone.
        """
        field = self._field(quantity)
        effects = self._solution.division.pieces.evaluate(field, *self._places(points, side))
        return self._choices.bounds(without_noise(effects, np.abs(field).max(axis=(0, 1))))

    def reaction_envelope(self, support: str, quantity: str = "z") -> Values:
        """The same as `envelope`, for the `z` or `moment` of one support."""
        names = list(self.model.supports)
        if support not in names:
            raise InputError(f"there is no support {shown(support)}. {suggest(support, names)}")
        with located("quantity"):
            row = _REACTIONS.index(Choice(*_REACTIONS).clean(quantity))
        effects = self._solution.reactions[:, row]
        effects = without_noise(effects, np.abs(effects).max(0))
        bounds = self._choices.bounds(effects[[names.index(support)]])
        return Values({name: values.item() for name, values in bounds.items()})

    def extremes(self, quantity: str, *, envelope: bool = False) -> Values:
        """`min` and `max` in each span, and their x in `min_at` and `max_at`.

        With `envelope=True` they are those of the envelope, and `min_by` and `max_by` name what governs.
        """
        if envelope:
            return self._choices.extremes(self._field(quantity))
        alone = Choices(self._solution.division, {"": np.ones(1)}, np.zeros(1, bool))
        found = alone.extremes(self._curve(quantity)[:, :, None])
        return Values({name: values for name, values in found.items() if not name.endswith("_by")})

    @cached_property
    def _on_columns(self) -> np.ndarray:
        return _column_factors(self, self._solution.division)

    @cached_property
    def _choices(self) -> Choices:
        division = self._solution.division
        results = self._enveloped or self.combinations or leading_results(self) or {"": self}
        factors = {name: _column_factors(result, division) for name, result in results.items()}
        return Choices(division, factors, division.optional)

    def _field(self, quantity: str) -> np.ndarray:
        with located("quantity"):
            return self._solution.fields[Choice(*self._solution.fields).clean(quantity)]

    def _curve(self, quantity: str) -> np.ndarray:
        return self._field(quantity) @ self._on_columns

    def _places(self, points: ArrayLike, side: str) -> tuple[np.ndarray, str]:
        try:
            x = np.atleast_1d(np.asarray(points, dtype=float))
        except (TypeError, ValueError):
            x = np.empty((0, 0))
        if x.ndim != 1:
            raise InputError(f"expected the x of each point, as in [0, 2.5], not {shown(points)}.")
        for extreme in (x.min(initial=0), x.max(initial=0)):
            check_on_beam(self.model, extreme)
        with located("side"):
            return x, Choice("left", "right").clean(side)

    def _tables(self) -> list[Table]:
        return tables.own_tables(self, self._solution.loads @ self._on_columns, patterned=has_patterned_loads(self))

    @cached_property
    def _summary_tables(self) -> list[Table]:
        only_generated = self._factors is None and self.model.actions and not self.combinations
        return tables.envelope_tables(self) if has_envelope(self) and not only_generated else []

    def _among(self, names: Sequence[str]) -> BeamResult:
        return replace(self, _enveloped={name: self._combined[name] for name in names})

    def _envelope_over(self, names: Sequence[str], points: ArrayLike, quantity: str, **options: str) -> Values:
        return self._among(names).envelope(points, quantity, **options)

    def _envelope_tables(self, names: Sequence[str]) -> list[Table]:
        return tables.envelope_tables(self._among(names))

    def _sampled(self, quick: bool) -> Sampled:
        """A line for each piece, so that jumps stay sharp."""
        division = self._solution.division
        x = division.pieces.x
        points = np.column_stack([x.ravel(), np.zeros((x.size, 2))])
        starts = np.arange(x.size).reshape(x.shape)[:, :-1].ravel()
        cells = np.column_stack([starts, starts + 1])
        in_group = division.groups[:, None] == np.arange(len(load_groups(self.model)))
        values = {}
        columns = {}
        for name, field in self._solution.fields.items():
            values[name] = self._curve(name).ravel()
            columns[name] = field.reshape(x.size, -1) @ in_group
        return Sampled(points, cells, values, columns)


def _column_factors(result: BeamResult, division: Division) -> np.ndarray:
    return np.array(weights_of(result))[division.groups]


def has_patterned_loads(result: BeamResult) -> bool:
    factors = zip(load_groups(result.model), weights_of(result), strict=True)
    return any(factor != 0 and case in result.model.patterned for case, factor in factors)


def has_envelope(result: BeamResult) -> bool:
    return bool(leading_results(result)) or has_patterned_loads(result)
