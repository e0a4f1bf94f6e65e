"""A stretch of the boundary, on which a support or a load acts."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

from scheibe.core.audit import Statement
from scheibe.core.errors import InputError
from scheibe.core.fields import POINT, Integer, Kind, Schema, keyword, shown
from scheibe.core.records import Record, entry
from scheibe.plane.body import body_of
from scheibe.plane.detours import detours

if TYPE_CHECKING:
    from scheibe.plane.model import PlaneModel


class RingName(Kind):
    def clean(self, value: object) -> str | int:
        if not isinstance(value, str):
            return Integer(at_least=1).clean(value)
        if keyword(value) != "outline":
            raise InputError(f'expected "outline", or the number of a hole counted from 1, not {shown(value)}.')
        return "outline"

    def schema(self) -> Schema:
        return {"anyOf": [{"const": "outline"}, {"type": "integer", "minimum": 1}]}


@dataclass(frozen=True)
class Stretch(Record):
    """From `start` to `end` on one ring, the shorter way or through `via`; or a whole `ring`."""

    _placeless_hint: ClassVar[str] = ""  # what else may have been meant where no place is given at all
    _straight_hint: ClassVar[str] = "It acts on the edge, and not on the straight line through the body."
    _follows_recesses: ClassVar[bool] = False  # as water does, so that leaving the straight line is no slip

    start: Sequence[float] | None = entry(POINT, default=None, key="from")
    end: Sequence[float] | None = entry(POINT, default=None, key="to")
    via: Sequence[float] | None = entry(POINT, default=None, kw_only=True)
    ring: str | int | None = entry(RingName(), default=None, kw_only=True)

    def _check(self) -> None:
        if self.ring is not None:
            if (self.start, self.end, self.via) != (None, None, None):
                raise InputError("has both a ring and end points. Give 'ring' alone, or 'from' and 'to'.")
        elif self.start is None or self.end is None:
            hint = self._placeless_hint if self.start is None and self.end is None else ""
            raise InputError(f"needs a stretch of the boundary. Give both 'from' and 'to', or a whole 'ring'.{hint}")

    def _statements(self, model: PlaneModel) -> Iterator[Statement]:
        return detours(body_of(model), self, self._follows_recesses, self._straight_hint)
