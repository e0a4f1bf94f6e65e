"""What the model of every kind of structure has: units, material, loads in cases, combinations and checks."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from importlib import import_module
from typing import TYPE_CHECKING, Any, ClassVar

from scheibe.core.errors import InputError, located, suggest
from scheibe.core.fields import ByName, FrozenDict, Many, Number, Text
from scheibe.core.material import Material
from scheibe.core.records import Named, OneOf, Record, entry
from scheibe.core.units import Units

if TYPE_CHECKING:
    from scheibe.core.result import Result
    from scheibe.core.tables import Table

DEFAULT_TOLERANCE = 1e-2
NOTHING = FrozenDict()


@dataclass(frozen=True)
class Load(Record):
    """A load, which may belong to a named load case."""

    _needs: ClassVar[str | None] = None  # the property of the material that this load cannot do without

    case: str | None = entry(Text(), default=None, kw_only=True)


@dataclass(frozen=True)
class SelfWeight(Load):
    """The structure's own weight, `unit_weight * thickness` per area, downwards."""

    kind = "self-weight"
    _needs = "unit_weight"


@dataclass(frozen=True)
class Check(Record, ABC):
    """A design check that a model carries along, and that its result evaluates. See `scheibe.design`."""

    _applies_to: ClassVar[tuple[str, ...]] = ()  # kinds of structure

    @abstractmethod
    def tables(self, result: Result) -> list[Table]:
        """The outcome, enveloped over the combinations of the result."""

    def _check_model(self, model: Model) -> None:
        """Raise an InputError where the check does not fit the model."""

    def _warnings(self, model: Model) -> list[str]:
        """Doubts about a check that fits the model, but may not mean what its author thinks."""
        return []

    def _titled_tables(self, result: Result) -> list[Table]:
        """The tables, with titles that tell them from those of the model's other checks."""
        return self.tables(result)


class _AnyCheck(OneOf):
    def classes(self) -> tuple[type[Record], ...]:
        # The checks stand above the structures, so they are looked up only once a model has one.
        return import_module("scheibe.design").CHECKS


@dataclass(frozen=True, kw_only=True)
class Model(Record, ABC):
    """A structure with its supports and loads. It is checked when it is made, and cannot change."""

    title: str = entry(Text(), default="")
    units: Units = entry(OneOf(Units), default=Units())
    material: Material = entry(OneOf(Material))
    loads: Sequence[Any] = entry(Many(OneOf(SelfWeight)), default=())
    combinations: Mapping[str, Mapping[str, float]] = entry(Named(ByName(Number()), key="factors"), default=NOTHING)
    checks: Sequence[Check] = entry(Many(_AnyCheck()), default=())

    @abstractmethod
    def solve(self, *, tolerance: float = DEFAULT_TOLERANCE) -> Result:
        """Solve to within `tolerance` of the largest value of each family of results."""

    def __post_init__(self) -> None:
        super().__post_init__()
        self._check_loads()
        for index, check in enumerate(self.checks):
            with located("checks", index):
                if self.kind not in check._applies_to:
                    raise InputError(f"'{check.kind}' checks a {' or '.join(check._applies_to)}, not a {self.kind}.")
                check._check_model(self)

    def _check_loads(self) -> None:
        for index, load in enumerate(self.loads):
            if load._needs and getattr(self.material, load._needs) is None:
                raise InputError(f"this load needs material.{load._needs}. Add it to the material.", ("loads", index))
        cases = case_names(self)
        for name, factors in self.combinations.items():
            if not factors:
                raise InputError("has no factors. Give one for each load case in it.", ("combinations", name))
            for case in factors:
                if case not in cases:
                    mend = suggest(case, cases) if cases else f'Mark its loads with case = "{case}".'
                    raise InputError(f"no load is in the case '{case}'. {mend}", ("combinations", name, "factors"))

    def _repr_html_(self) -> str:
        return import_module("scheibe.report.notebook").model_html(self)


def case_names(model: Model) -> list[str]:
    """The named load cases, in the order of their first loads."""
    return list(dict.fromkeys(load.case for load in model.loads if load.case is not None))


def load_groups(model: Model) -> list[str | None]:
    """The groups of loads that a solver keeps apart: the named cases, then None for loads without a case."""
    named: list[str | None] = [*case_names(model)]
    return [*named, None] if not named or any(load.case is None for load in model.loads) else named


def check_tolerance(tolerance: float) -> float:
    with located("tolerance"):
        return Number(at_least=1e-5, at_most=1e-1).clean(tolerance)
