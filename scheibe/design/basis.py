"""One check applied to one result: the loads that it is made for, and what its tables and its verdict are called."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Generic, TypeVar

from scheibe.core.combinations import spelt
from scheibe.core.model import combinations_of
from scheibe.core.result import Result
from scheibe.core.tables import Verdict

SomeResult = TypeVar("SomeResult", bound=Result, covariant=True)


@dataclass(frozen=True, eq=False)
class Basis(Generic[SomeResult]):
    source: SomeResult  # what the check was handed
    loaded: Mapping[str, SomeResult]  # by combination
    number: int  # of the check among the model's checks of its kind, from 1
    subject: str  # what the titles call the check
    label: str  # what follows a title in brackets

    def key(self, key: str) -> str:
        """The key of a table: with a number from the second check of one kind on, so that none hides another."""
        return f"{key}_{self.number}" if self.number > 1 else key

    @property
    def left_out(self) -> str:
        """A sentence on the loads that no combination holds, which an engineer must not overlook."""
        model = self.source.model
        if model.actions:
            return self._beside_actions()
        cases = {case for factors in model.combinations.values() for case in factors}
        numbers = [str(number) for number, load in enumerate(model.loads, 1) if load.case not in cases]
        if not self.source.combinations or not numbers:
            return ""
        return f" These loads are in NO combination, and are left out: number {', '.join(numbers)}."

    def _beside_actions(self) -> str:
        """A load in no action needs a written combination, and those may all be for other checks."""
        model = self.source.model
        own = [factors for name, factors in combinations_of(model).items() if name in self.loaded]
        cases = {case for factors in own for case in factors}
        cases |= {case for name, action in model.actions.items() for case in action.cases or [name]}
        numbers = [str(number) for number, load in enumerate(model.loads, 1) if load.case not in cases]
        if not own or not numbers:
            return ""
        return f" These loads are in NO action, and are left out of this check: number {', '.join(numbers)}."

    def verdict(self, passes: bool | None, outcome: str) -> Verdict:
        """`passes` is None where no limit was given."""
        model = self.source.model
        generated = model.generated_combinations
        for word in dict.fromkeys(re.findall(r"[\w-]+", outcome)):
            if word in generated:
                outcome += f" {word} is {spelt(generated[word])}."
        if not model.combinations and not generated:
            outcome += " The loads are unfactored."
        if passes is not None:
            passes = bool(passes)  # JSON takes no numpy bool
        return Verdict(passes, outcome + self.left_out)
