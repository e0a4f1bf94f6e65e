"""One limit state of a result: its combinations and their envelopes."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from scheibe.core.tables import Table, Values

if TYPE_CHECKING:
    from scheibe.core.result import Result


def key_of(limit_state: str) -> str:
    """As the JSON result spells it."""
    return limit_state.replace("-", "_")


@dataclass(frozen=True, eq=False, repr=False)
class LimitState:
    """The results of the `combinations` of one limit state, generated or written, and their envelopes."""

    combinations: Mapping[str, Result]
    _make_tables: Callable[[Sequence[str]], list[Table]]
    _bounds: Callable[..., Values]

    def envelope(self, points: Any, quantity: str, **options: Any) -> Values:
        """`min` and `max` of a quantity, with the combinations that govern in `min_by` and `max_by`."""
        return self._bounds(list(self.combinations), points, quantity, **options)

    def tables(self) -> list[Table]:
        """The envelopes of the probes, the reactions and the like."""
        return list(self._tables)

    @cached_property
    def _tables(self) -> list[Table]:
        return self._make_tables(list(self.combinations))

    def to_dict(self) -> dict[str, Any]:
        """The tables, as the JSON result holds them."""
        return {table.key: table.to_dict() for table in self._tables}

    def __repr__(self) -> str:
        return f"<LimitState: {len(self.combinations)} combinations>"
