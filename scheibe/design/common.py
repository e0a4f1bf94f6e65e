"""What the checks share: their combinations, their grades and the words of their notes."""

from __future__ import annotations

from abc import ABC
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from scheibe.core.errors import InputError, suggest
from scheibe.core.fields import NAMES, Text, shown
from scheibe.core.model import Check, Model
from scheibe.core.records import entry
from scheibe.core.result import Result, designed_for, factors_of
from scheibe.core.tables import Quantity, Table
from scheibe.core.units import Units
from scheibe.design import grades
from scheibe.design.basis import Basis
from scheibe.design.grades import FACTOR

COMBINATION = Quantity("combination", meaning="the one that governs")
LINEAR = "The analysis is linear and uncracked."

Row = dict[str, Any]  # of a table: numbers, words and flags by column


@dataclass(frozen=True, kw_only=True)
class CombinedCheck(Check, ABC):
    """A check under each of the `combinations` named. By default all; if there are none, all loads together.

    Its `name` stands in the titles of the result's tables.
    """

    combinations: Sequence[str] | None = entry(NAMES, default=None)
    name: str = entry(Text(), default="")

    def _check_model(self, model: Model) -> None:
        super()._check_model(model)
        check_names("combinations", "combination", self.combinations, model.combinations)

    def _basis(self, result: Result) -> Basis[Any]:
        """Its results are of the kind that the check applies to. Their model need never have seen the check."""
        if not isinstance(result, Result) or designed_for(result) is not None:
            raise InputError(f"expected the result of model.solve(), not {shown(result)}.")
        model = result.model
        self._check_model(model)
        if result.combinations:
            names = self.combinations or list(result.combinations)
            loaded = {name: result.combinations[name] for name in names}
        elif factors_of(result) is None:
            loaded = {"all loads, unfactored": result}
        else:
            loaded = {"these loads": result}
        return Basis(result, loaded, self._number(model), self._subject, self._label(model))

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

    def _shares_subject(self, other: CombinedCheck) -> bool:
        return other._subject == self._subject

    def _distinction(self, model: Model) -> str:
        """What tells it from checks of the same kind and subject: its combinations, or else its number."""
        twins = [check for check in self._alike(model) if self._shares_subject(check)]
        if len(twins) < 2:
            return ""
        choices = {frozenset(check.combinations or model.combinations) for check in twins}
        if len(choices) < len(twins):
            return f"check {self._number(model)}"
        return ", ".join(self.combinations or ["all combinations"])

    def _label(self, model: Model) -> str:
        """What follows a title in brackets. It is empty for a lone check without a name."""
        parts = [self.name, self._distinction(model)]
        return "; ".join(part for part in parts if part)

    def _titled_tables(self, result: Result) -> list[Table]:
        tables = self.tables(result)
        label = self._label(result.model)
        if not label:
            return tables
        return [replace(table, title=f"{table.title} ({label})") for table in tables]


@dataclass(frozen=True, kw_only=True)
class ConcreteCheck(CombinedCheck, ABC):
    concrete: str | float = entry(grades.CONCRETE)
    steel: str | float = entry(grades.STEEL, default="B500")
    gamma_c: float = entry(FACTOR, default=1.5)
    gamma_s: float = entry(FACTOR, default=1.15)
    alpha_cc: float = entry(FACTOR, default=1.0)

    def _check_model(self, model: Model) -> None:
        super()._check_model(model)
        materials_of(self, model.units)


class Materials(NamedTuple):
    concrete: grades.Concrete
    steel: grades.Steel


def materials_of(check: ConcreteCheck, units: Units) -> Materials:
    concrete = grades.concrete(check.concrete, units, gamma_c=check.gamma_c, alpha_cc=check.alpha_cc)
    steel = grades.steel(check.steel, units, gamma_s=check.gamma_s)
    return Materials(concrete, steel)


def strengths_in_words(check: ConcreteCheck, units: Units) -> str:
    concrete, steel = materials_of(check, units)
    return (
        f"{concrete.name}: f_cd = {in_mpa(concrete.f_cd, units)} (gamma_c = {check.gamma_c:g}, alpha_cc = "
        f"{check.alpha_cc:g}). {steel.name}: f_yd = {in_mpa(steel.f_yd, units)} (gamma_s = {check.gamma_s:g})."
    )


def in_mpa(stress: float, units: Units) -> str:
    return f"{stress / grades.megapascal(units):.4g} MPa"


def check_names(key: str, word: str, names: Sequence[str] | None, known: Iterable[str]) -> None:
    known = list(known)
    for name in names or ():
        if name not in known:
            raise InputError(f"there is no {word} '{name}' to check. {suggest(name, known)}", (key,))


def governing(rows: Mapping[str, Row], column: str) -> Row:
    """Of the rows by combination, the one that is greatest in this column, with its name unless all are zero."""
    name = max(rows, key=lambda name: rows[name][column])
    row = rows[name]
    return row | {"combination": name if row[column] else None}
