"""A combination: factors on the load cases, and perhaps the limit state that it belongs to."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from scheibe.core.errors import located
from scheibe.core.fields import ByName, Choice, Convert, FrozenDict, Number, Schema
from scheibe.core.records import Named, take_key

ULS = "uls"
CHARACTERISTIC = "characteristic"
FREQUENT = "frequent"
QUASI_PERMANENT = "quasi-permanent"
LIMIT_STATES = (ULS, CHARACTERISTIC, FREQUENT, QUASI_PERMANENT)
LIMIT_STATE = Choice(*LIMIT_STATES)


class Combination(FrozenDict):
    """The `factors` by load case of a combination that feeds only the checks of its `limit_state`.

    That is "uls", "characteristic", "frequent" or "quasi-permanent". A plain dictionary of factors feeds every check.
    """

    def __init__(self, factors: Mapping[str, float], *, limit_state: str) -> None:
        with located("factors"):
            super().__init__(ByName(Number()).clean(factors))
        with located("limit_state"):
            self._limit_state = LIMIT_STATE.clean(limit_state)

    @property
    def limit_state(self) -> str:
        return self._limit_state

    def __eq__(self, other: object) -> bool:
        return dict(self) == other if not isinstance(other, Combination) else self._parts() == other._parts()

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:  # type: ignore[override]
        return super().__hash__()

    def _parts(self) -> tuple[dict[str, float], str]:
        return dict(self), self.limit_state

    def __reduce__(self) -> tuple[Any, ...]:
        return _restored, self._parts()

    def __repr__(self) -> str:
        return f"Combination({dict(self)!r}, limit_state={self.limit_state!r})"


def _restored(factors: Mapping[str, float], limit_state: str) -> Combination:
    return Combination(factors, limit_state=limit_state)


def limit_state_of(factors: Mapping[str, float]) -> str | None:
    return factors.limit_state if isinstance(factors, Combination) else None


def spelt(factors: Mapping[str, float]) -> str:
    """Such as "1.35 G - 1.5 W"."""
    terms = " + ".join(f"{factor:g} {case}" for case, factor in factors.items())
    return terms.replace("+ -", "- ") or "no load"


class _Factors(ByName):
    def clean(self, value: object) -> FrozenDict:
        return value if isinstance(value, Combination) else super().clean(value)


@dataclass(frozen=True)
class _Written(Named):
    """The tables `[[combinations]]`: each has its `factors`, and may have a `limit_state`."""

    def load(self, value: Any, convert: Convert) -> Any:
        if not isinstance(value, list):
            return super().load(value, convert)
        states = []
        tables = []
        for index, table in enumerate(value):
            with located(index):
                state, rest = take_key(table, "limit_state")
            states.append(state)
            tables.append(rest)
        loaded = super().load(tables, convert)
        for index, (name, state) in enumerate(zip(list(loaded), states, strict=True)):
            if state is not None:
                with located(index):
                    loaded[name] = Combination(loaded[name], limit_state=state)
        return loaded

    def dump(self, value: Any) -> Any:
        tables = super().dump(value)
        for table, factors in zip(tables, value.values(), strict=True):
            if isinstance(factors, Combination):
                table["limit_state"] = factors.limit_state
        return tables

    def schema(self) -> Schema:
        schema = super().schema()
        schema["items"]["properties"]["limit_state"] = LIMIT_STATE.schema()
        return schema


WRITTEN = _Written(_Factors(Number()), key="factors")
