"""The loads among which the page chooses: cases, combinations and envelopes, each made of the columns it carries."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Generic, TypeVar

import numpy as np

from scheibe.core.combinations import LIMIT_STATES, spelt
from scheibe.core.model import case_names, combinations_in, combinations_of, leading_combinations, load_groups
from scheibe.core.result import Result, combined, factors_of, has_values, weights_of
from scheibe.core.states import ALL_LOADS, state_of
from scheibe.viewer.arrays import Json

MOST_SEPARATE = 40  # solutions that a page carries where supports lift off; each takes about 0.2 MB
_LIMIT_STATES = {"uls": "ultimate"}

Solved = TypeVar("Solved", bound=Result)


@dataclass
class State(Generic[Solved]):
    """One set of loads with its `factors` on the columns, or an envelope of the states that are its `members`."""

    name: str
    group: str
    detail: str = ""
    result: Solved | None = None
    factors: list[float] = field(default_factory=list)
    members: list[int] = field(default_factory=list)

    def to_dict(self) -> Json:
        return {key: getattr(self, key) for key in ("name", "group", "detail", "factors", "members")}


class States(Generic[Solved]):
    """The columns are the groups of loads. Where results do not add up, they are the `separate` solutions instead.

    The combinations that are `wanted` are carried before all others.
    """

    def __init__(self, whole: Solved, wanted: Sequence[str]) -> None:
        self.whole = whole
        self.all: list[State[Solved]] = []
        self.separate: list[Solved] = []
        self.combinations: dict[str, int] = {}  # the numbers of their states
        self.notes: list[str] = []
        if factors_of(whole) is not None:
            self.separate = [whole]
            self._add(state_of(whole) or "these loads", "Loads", whole)
            return
        if not whole.cases:  # supports lift off, or no load has a case
            self._choose_solutions(wanted)
        self._add_combinations()
        self._add_envelopes()
        for name, case in whole.cases.items():
            self._add(name, "Load cases", case, "load case, unfactored")
        if has_values(whole):
            self._add(ALL_LOADS.capitalize() if self.all else "All loads", "Sum", whole)

    @property
    def first(self) -> int:
        """The state with which the page opens."""
        leading = [name for name in leading_combinations(self.whole.model) if name in self.combinations]
        return self.combinations[leading[0]] if leading else len(self.all) - 1

    def columns(self, read: Callable[[Solved], np.ndarray]) -> np.ndarray:
        """What `read` gives for each column, along a new last axis. It must be linear in the loads."""
        if self.separate:
            return np.stack([read(result) for result in self.separate], axis=-1)
        found = [read(case) for case in self.whole.cases.values()]
        if None in load_groups(self.whole.model):
            found.append(read(self.whole) - sum(found))
        return np.stack(found, axis=-1)

    def add_envelope(self, name: str, combinations: Sequence[str]) -> int:
        """Returns the number of its state. It has no members unless the page carries them all."""
        carried = all(own in self.combinations for own in combinations)
        members = [self.combinations[own] for own in combinations] if carried else []
        self.all.append(State(name, "Envelopes", f"{len(combinations)} combinations", members=members))
        return len(self.all) - 1

    def _choose_solutions(self, wanted: Sequence[str]) -> None:
        whole = self.whole
        results = combined(whole)
        names = [*wanted, *whole.combinations, *leading_combinations(whole.model), *results]
        solutions = [whole] if has_values(whole) else []
        solutions += dict.fromkeys(results[name] for name in names if name in results)
        self.separate = solutions[:MOST_SEPARATE]
        if case_names(whole.model):
            self.notes.append("Supports may lift off, so cases do not add up. Each combination has its own solution.")
        if len(solutions) > MOST_SEPARATE:
            self.notes.append(
                f"This page holds only {MOST_SEPARATE} of the {len(solutions)} solutions, and no envelope of the "
                "analysis that needs the others."
            )

    def _add(self, name: str, group: str, result: Solved, detail: str = "") -> None:
        factors = [float(own is result) for own in self.separate] or list(weights_of(result))
        self.all.append(State(name, group, detail, result, factors))

    def _add_combinations(self) -> None:
        model = self.whole.model
        factors = combinations_of(model)
        for name, result in combined(self.whole).items():
            if self.separate and result not in self.separate:
                continue
            self.combinations[name] = len(self.all)
            group = "Combinations" if name in model.combinations else "Generated combinations"
            self._add(name, group, result, spelt(factors[name]))

    def _add_envelopes(self) -> None:
        model = self.whole.model
        groups = {"Envelope of the written combinations": list(model.combinations)}
        for state in LIMIT_STATES:
            words = _LIMIT_STATES.get(state, state)
            groups[f"Envelope of the {words} combinations"] = combinations_in(model, state, strictly=True)
        for name, names in groups.items():
            if names and all(own in self.combinations for own in names):
                self.add_envelope(name, names)
