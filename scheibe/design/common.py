"""What the checks of walls and slabs share: their combinations, their grades and the words of their notes."""

from __future__ import annotations

from abc import ABC
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from scheibe.core.errors import InputError, suggest
from scheibe.core.fields import NAMES, Text, shown
from scheibe.core.model import Check, Model
from scheibe.core.records import entry
from scheibe.core.result import Result, factors_of
from scheibe.core.tables import Quantity, Table, Verdict
from scheibe.core.units import Units
from scheibe.design import grades
from scheibe.design.grades import FACTOR

COMBINATION = Quantity("combination", meaning="the one that governs")
LINEAR = "The analysis is linear and uncracked."


@dataclass(frozen=True, kw_only=True)
class CombinedCheck(Check, ABC):
    """A check under each of the `combinations` named. By default all; if there are none, all loads together.

    Its `name` stands in the titles of the result's tables.
    """

    combinations: Sequence[str] | None = entry(NAMES, default=None)
    name: str = entry(Text(), default="")

    def _check_model(self, model: Any) -> None:
        super()._check_model(model)
        check_names("combinations", "combination", self.combinations, model.combinations)

    def _results(self, result: Any) -> Mapping[str, Any]:
        """Also for a check that is handed a result whose model has never seen it."""
        if not isinstance(result, Result) or hasattr(result, "_source"):
            raise InputError(f"expected the result of model.solve(), not {shown(result)}.")
        self._check_model(result.model)
        if not result.combinations:
            return {"all loads, unfactored" if factors_of(result) is None else "these loads": result}
        return {name: result.combinations[name] for name in self.combinations or result.combinations}

    def _key(self, model: Any, key: str) -> str:
        """The key of a table: with a number from the second check of one kind on, so that none hides another."""
        number = self._number(model)
        return f"{key}_{number}" if number > 1 else key

    def _alike(self, model: Model) -> list[CombinedCheck]:
        return [check for check in model.checks if isinstance(check, CombinedCheck) and check.kind == self.kind]

    def _number(self, model: Model) -> int:
        """Its place among the model's checks of its kind, from 1. Two of them may be equal."""
        alike = self._alike(model)
        for number, check in enumerate(alike, 1):
            if check is self:
                return number
        return alike.index(self) + 1 if self in alike else 1

    @property
    def _subject(self) -> str:
        """What the titles call this check."""
        return self.name

    def _distinction(self, model: Model) -> str:
        """What tells it from checks of the same kind and subject: its combinations, or else its number."""
        twins = [check for check in self._alike(model) if check._subject == self._subject]
        if len(twins) < 2:
            return ""
        choices = {frozenset(check.combinations or model.combinations) for check in twins}
        if len(choices) < len(twins):
            return f"check {self._number(model)}"
        return ", ".join(self.combinations or ["all combinations"])

    def _label(self, model: Model) -> str:
        """What follows a title in brackets. It is empty for a lone check without a name."""
        return "; ".join(filter(None, [self.name, self._distinction(model)]))

    def _titled_tables(self, result: Result) -> list[Table]:
        label = self._label(result.model)
        return [replace(table, title=f"{table.title} ({label})") if label else table for table in self.tables(result)]

    def _left_out(self, result: Result) -> str:
        """A sentence on the loads that no combination holds, which an engineer must not overlook."""
        model = result.model
        cases = {case for factors in model.combinations.values() for case in factors}
        numbers = [str(number) for number, load in enumerate(model.loads, 1) if load.case not in cases]
        if not result.combinations or not numbers:
            return ""
        return f" These loads are in NO combination, and are left out: number {', '.join(numbers)}."

    def _verdict(self, result: Result, passes: bool | None, outcome: str) -> Verdict:
        unfactored = " The loads are unfactored." * (not result.model.combinations)
        return Verdict(passes if passes is None else bool(passes), outcome + unfactored + self._left_out(result))


@dataclass(frozen=True, kw_only=True)
class ConcreteCheck(CombinedCheck, ABC):
    concrete: str | float = entry(grades.CONCRETE)
    steel: str | float = entry(grades.STEEL, default="B500")
    gamma_c: float = entry(FACTOR, default=1.5)
    gamma_s: float = entry(FACTOR, default=1.15)
    alpha_cc: float = entry(FACTOR, default=1.0)

    def _check_model(self, model: Any) -> None:
        super()._check_model(model)
        self._grades(model.units)

    def _grades(self, units: Units) -> tuple[grades.Concrete, grades.Steel]:
        return (
            grades.concrete(self.concrete, units, gamma_c=self.gamma_c, alpha_cc=self.alpha_cc),
            grades.steel(self.steel, units, gamma_s=self.gamma_s),
        )

    def _strengths(self, units: Units) -> str:
        concrete, steel = self._grades(units)
        return (
            f"{concrete.name}: f_cd = {in_mpa(concrete.f_cd, units)} (gamma_c = {self.gamma_c:g}, alpha_cc = "
            f"{self.alpha_cc:g}). {steel.name}: f_yd = {in_mpa(steel.f_yd, units)} (gamma_s = {self.gamma_s:g})."
        )


def in_mpa(stress: float, units: Units) -> str:
    return f"{stress / grades.megapascal(units):.4g} MPa"


def check_names(key: str, word: str, names: Sequence[str] | None, known: Iterable[str]) -> None:
    for name in names or ():
        if name not in (known := list(known)):
            raise InputError(f"there is no {word} '{name}' to check. {suggest(name, known)}", (key,))


def utilised(what: str, row: Mapping[str, Any], place: str = "") -> str:
    """A sentence on the greatest utilisation."""
    under = f" ({row['combination']})" if row.get("combination") else ""
    return f"{what} utilisation {row['utilisation']:.2f}{place}{under}."


def governing(rows: Mapping[str, Mapping[str, Any]], column: str) -> dict[str, Any]:
    """Of the rows by combination, the one that is greatest in this column, with its name unless all are zero."""
    name = max(rows, key=lambda name: rows[name][column])
    return {**rows[name], "combination": name if rows[name][column] else None}
