"""What the model of every kind of structure has: units, material, loads in cases, combinations and checks."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar

from scheibe.core import renderers
from scheibe.core.actions import Action, check_actions, generate
from scheibe.core.code import RECOMMENDED, Code
from scheibe.core.combinations import ULS, WRITTEN, Combination, limit_state_of
from scheibe.core.errors import InputError, located, suggest
from scheibe.core.fields import Convert, FrozenDict, Many, Number, Text, shown
from scheibe.core.material import Material, completed
from scheibe.core.records import Named, OneOf, Record, check_fit, entry
from scheibe.core.units import Units

if TYPE_CHECKING:
    from scheibe.core.result import Result
    from scheibe.core.tables import Table

DEFAULT_TOLERANCE = 1e-2
NOTHING = FrozenDict()
_MOST_STEERING = 32  # each costs the estimate as much as a load case, and the cases bound the error of all


@dataclass(frozen=True)
class Load(Record):
    """A load, which may belong to a named load case."""

    _needs: ClassVar[str | None] = None  # the property of the material that this load cannot do without

    case: str | None = entry(Text(), default=None, kw_only=True)

    def _check_model(self, model: Any) -> None:
        if self._needs and getattr(model.material, self._needs) is None:
            raise InputError(f"this load needs material.{self._needs}. Add it to the material.")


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

    def _check_model(self, model: Any) -> None:
        if model.kind not in self._applies_to:
            raise InputError(f"'{self.kind}' checks a {' or '.join(self._applies_to)}, not a {model.kind}.")

    def _titled_tables(self, result: Result) -> list[Table]:
        """The tables, with titles that tell them from those of the model's other checks."""
        return self.tables(result)


class _AnyCheck(OneOf):
    """The kinds of checks stand above the structures, so `scheibe.files` reads their tables beforehand."""

    def clean(self, value: Any) -> Record:
        if not isinstance(value, Check):
            raise InputError(f"expected a check of scheibe.design, such as WallReinforcement, not {shown(value)}.")
        return value

    def load(self, value: Any, convert: Convert) -> Record:
        return self.clean(value)


@dataclass(frozen=True, kw_only=True)
class Model(Record, ABC):
    """A structure with its supports and loads. It is checked when it is made, and cannot change.

    `material` is a `Material`, and all numbers are in `units`, by default m and kN. `combinations` gives by name the
    factors on the load cases, and `actions` generates more of them with the parameters of `code`. The `title` heads
    pictures and reports.
    """

    title: str = entry(Text(), default="")
    units: Units = entry(OneOf(Units), default=Units())
    material: Material = entry(OneOf(Material))
    loads: Sequence[Any] = entry(Many(OneOf(SelfWeight)), default=())
    combinations: Mapping[str, Mapping[str, float]] = entry(WRITTEN, default=NOTHING)
    checks: Sequence[Check] = entry(Many(_AnyCheck()), default=())
    actions: Mapping[str, Action] = entry(Named(OneOf(Action)), default=NOTHING)
    code: Code | None = entry(OneOf(Code), default=None)

    @abstractmethod
    def solve(self, *, tolerance: float = DEFAULT_TOLERANCE) -> Result:
        """Solve to within `tolerance` of the largest value of each family of results."""

    def __post_init__(self) -> None:
        if isinstance(self.material, Material) and isinstance(self.units, Units):
            object.__setattr__(self, "material", completed(self.material, self.units))
        super().__post_init__()
        for index, load in enumerate(self.loads):
            with located("loads", index):
                check_fit(load, self)
        self._check_combinations()
        self._check_actions()
        for index, check in enumerate(self.checks):
            with located("checks", index):
                check_fit(check, self)

    def _check_combinations(self) -> None:
        cases = case_names(self)
        for name, factors in self.combinations.items():
            if not factors:
                raise InputError("has no factors. Give one for each load case in it.", ("combinations", name))
            for case in factors:
                if case not in cases:
                    mend = suggest(case, cases) if cases else f'Mark its loads with case = "{case}".'
                    raise InputError(f"no load is in the case '{case}'. {mend}", ("combinations", name, "factors"))

    def _check_actions(self) -> None:
        if not self.actions:
            return
        check_actions(self.actions, case_names(self))
        held = {case for name, action in self.actions.items() for case in action.cases or [name]}
        held.update(*self.combinations.values())
        for index, load in enumerate(self.loads):
            if load.case is None:
                raise InputError("has no 'case', so no action holds it. Give it one.", ("loads", index))
            if load.case not in held:
                message = f"no action or combination holds the case '{load.case}'. Add it to the 'cases' of an action."
                raise InputError(message, ("loads", index, "case"))
        self.generated_combinations  # noqa: B018  (it refuses too many)

    @cached_property
    def generated_combinations(self) -> Mapping[str, Combination]:
        """The factors and the limit state of each combination that the `actions` generate, by its name."""
        return generate(self.actions, code_of(self), self.combinations)

    def _repr_html_(self) -> str:
        return renderers.model_html(self)


def code_of(model: Model) -> Code:
    """Its national parameters, or else the recommended ones."""
    return model.code or RECOMMENDED


def combinations_of(model: Model) -> Mapping[str, Mapping[str, float]]:
    """The factors of every combination, written or generated, by its name."""
    return {**model.combinations, **model.generated_combinations}


def leading_combinations(model: Model) -> list[str]:
    """The names of those among which a figure chooses: with actions, those of the ultimate limit state."""
    return combinations_in(model, ULS) if model.actions else list(model.combinations)


def steering_combinations(model: Model) -> list[Mapping[str, float]]:
    """Those whose own error steers the refinement: all that are written, and an even choice of the generated."""
    generated = [factors for factors in model.generated_combinations.values() if factors]
    step = 1 + len(generated) // _MOST_STEERING
    return [*model.combinations.values(), *generated[::step]]


def combinations_in(model: Model, limit_state: str, *, strictly: bool = False) -> list[str]:
    """The names of those of this limit state. Unless `strictly`, also of those that state none."""
    fitting = (limit_state,) if strictly else (limit_state, None)
    return [name for name, factors in combinations_of(model).items() if limit_state_of(factors) in fitting]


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
