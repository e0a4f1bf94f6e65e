"""Actions, and the combinations that they generate by EN 1990:2002, 6.4.3, 6.5.3 and Annex A1."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, combinations, product
from typing import Any, NamedTuple, Self

from scheibe.core.code import Code
from scheibe.core.combinations import CHARACTERISTIC, FREQUENT, QUASI_PERMANENT, ULS, Combination
from scheibe.core.errors import InputError, LimitError, suggest
from scheibe.core.fields import NAMES, Choice, Flag, FrozenDict, Many, Number
from scheibe.core.records import Record, entry

MOST_COMBINATIONS = 5000
PERMANENT = "permanent"
PSI = {  # ψ0, ψ1 and ψ2 of Table A1.1
    "imposed-A": (0.7, 0.5, 0.3),
    "imposed-B": (0.7, 0.5, 0.3),
    "imposed-C": (0.7, 0.7, 0.6),
    "imposed-D": (0.7, 0.7, 0.6),
    "imposed-E": (1.0, 0.9, 0.8),
    "imposed-F": (0.7, 0.7, 0.6),
    "imposed-G": (0.7, 0.5, 0.3),
    "imposed-H": (0.0, 0.0, 0.0),
    "snow": (0.5, 0.2, 0.0),
    "snow-high": (0.7, 0.5, 0.2),
    "wind": (0.6, 0.2, 0.0),
    "temperature": (0.6, 0.5, 0.0),
}
_PREFIXES = {ULS: "uls", CHARACTERISTIC: "char", FREQUENT: "freq", QUASI_PERMANENT: "qp"}
_DIGITS = 12  # of a factor, so that 1.5 × 0.7 is 1.05

Factors = dict[str, float]  # by load case


@dataclass(frozen=True)
class Action(Record):
    """Load cases of one origin, from which the combinations of all four limit states are generated.

    `category` is "permanent", "imposed-A" to "imposed-H", "snow", "snow-high" (above 1,000 m), "wind" or
    "temperature". `cases` is by default the one case of the action's name. The `arrangement` says which of them act:
    all or none ("together"), any of them ("patterned"), or at most one ("exclusive"). A `reversible` action comes with
    either sign. `psi` is (ψ0, ψ1, ψ2), by default that of the category.
    """

    category: str = entry(Choice(PERMANENT, *PSI), key="kind")
    cases: Sequence[str] | None = entry(NAMES, default=None, kw_only=True)
    arrangement: str = entry(Choice("together", "patterned", "exclusive"), default="together", kw_only=True)
    reversible: bool = entry(Flag(), default=False, kw_only=True)
    psi: Sequence[float] | None = entry(Many(Number(at_least=0, at_most=1)), default=None, kw_only=True)

    def _check(self) -> None:
        if self.psi is not None and len(self.psi) != 3:
            raise InputError(f"expected three numbers, [ψ0, ψ1, ψ2], but found {len(self.psi)}.", ("psi",))
        if self.category != PERMANENT:
            return
        varying = {"arrangement": self.arrangement != "together", "reversible": self.reversible, "psi": self.psi}
        for key, is_given in varying.items():
            if is_given:
                message = "a permanent action always acts, with all its cases. Leave this out, or choose another kind."
                raise InputError(message, (key,))


def check_actions(actions: Mapping[str, Action], known: Sequence[str]) -> None:
    """Each of their cases must be one of the `known`, and belong to one action alone."""
    owners: dict[str, str] = {}
    for name, action in actions.items():
        key = ("actions", name, "cases") if action.cases else ("actions", name)
        for case in action.cases or [name]:
            if case not in known:
                mend = suggest(case, known) if known else f'Mark its loads with case = "{case}".'
                raise InputError(f"no load is in the case '{case}'. {mend}", key)
            if case in owners:
                raise InputError(f"the case '{case}' belongs to the action '{owners[case]}' too. Keep it in one.", key)
            owners[case] = name


class _Variable(NamedTuple):
    psi: Sequence[float]
    ways: list[Factors]  # each way in which it can act, with factors of 1 or -1

    @classmethod
    def of(cls, name: str, action: Action) -> Self:
        cases = action.cases or (name,)
        subsets: list[Sequence[str]] = [cases]
        if action.arrangement == "exclusive":
            subsets = [[case] for case in cases]
        if action.arrangement == "patterned":
            if 2 ** len(cases) > MOST_COMBINATIONS:
                raise _too_many()
            sizes = range(len(cases), 0, -1)
            subsets = [subset for size in sizes for subset in combinations(cases, size)]
        signs = (1.0, -1.0) if action.reversible else (1.0,)
        ways = [dict.fromkeys(subset, sign) for sign in signs for subset in subsets]
        return cls(action.psi or PSI[action.category], ways)

    def times(self, factor: float) -> list[Factors]:
        if not factor:
            return []
        return [{case: round(sign * factor, _DIGITS) for case, sign in way.items()} for way in self.ways]


class _Equation(NamedTuple):
    """The factors on the permanent actions, and from its ψ those on a leading and an accompanying variable one."""

    limit_state: str
    permanent: tuple[float, ...]
    leading: Callable[[Sequence[float]], float] | None
    accompanying: Callable[[Sequence[float]], float]


def _equations(code: Code) -> list[_Equation]:
    def in_full(psi: Sequence[float]) -> float:
        return code.gamma_q

    def reduced(psi: Sequence[float]) -> float:
        return code.gamma_q * psi[0]

    ultimate = [_Equation(ULS, (code.gamma_g, code.gamma_g_inf), in_full, reduced)]
    if code.uls == "6.10ab":
        ultimate = [
            _Equation(ULS, (code.gamma_g, code.gamma_g_inf), None, reduced),
            _Equation(ULS, (code.xi * code.gamma_g, code.gamma_g_inf), in_full, reduced),
        ]
    return [
        *ultimate,
        _Equation(CHARACTERISTIC, (1.0,), lambda psi: 1.0, lambda psi: psi[0]),  # 6.14b
        _Equation(FREQUENT, (1.0,), lambda psi: psi[1], lambda psi: psi[2]),  # 6.15b
        _Equation(QUASI_PERMANENT, (1.0,), None, lambda psi: psi[2]),  # 6.16b
    ]


def _sums(equation: _Equation, permanent: list[Sequence[str]], variables: list[_Variable]) -> Iterator[Factors]:
    """Each action leads in turn, and each of the others is present in any of its ways, or absent."""
    levels = dict.fromkeys(round(factor, _DIGITS) for factor in equation.permanent)
    always = [[dict.fromkeys(cases, factor) for factor in levels] for cases in permanent]
    optional = [[*variable.times(equation.accompanying(variable.psi)), {}] for variable in variables]
    if equation.leading is None:
        choices = [optional]
    else:
        choices = []
        for index, variable in enumerate(variables):
            leading = variable.times(equation.leading(variable.psi)) or [{}]
            choices.append([leading, *optional[:index], *optional[index + 1 :]])
        choices.append([])
    for choice in choices:
        for parts in product(*always, *choice):
            yield dict(chain.from_iterable(part.items() for part in parts))


def generate(actions: Mapping[str, Action], code: Code, taken: Mapping[str, Any]) -> Mapping[str, Combination]:
    """All combinations of all limit states, each once, under names that are not `taken`."""
    if not actions:
        return FrozenDict()
    permanent = [action.cases or (name,) for name, action in actions.items() if action.category == PERMANENT]
    variables = [_Variable.of(name, action) for name, action in actions.items() if action.category != PERMANENT]
    found: dict[tuple[str, frozenset[tuple[str, float]]], Factors] = {}
    for equation in _equations(code):
        for factors in _sums(equation, permanent, variables):
            found.setdefault((equation.limit_state, frozenset(factors.items())), factors)
            if len(found) > MOST_COMBINATIONS:
                raise _too_many()

    counts = dict.fromkeys(_PREFIXES, 0)
    generated = {}
    for (limit_state, _), factors in found.items():
        counts[limit_state] += 1
        name = f"{_PREFIXES[limit_state]}-{counts[limit_state]}"
        while name in taken:
            name += "g"
        generated[name] = Combination(factors, limit_state=limit_state)
    return FrozenDict(generated)


def _too_many() -> LimitError:
    return LimitError(
        f"they generate more than {MOST_COMBINATIONS:,} combinations, which is the limit. Each patterned case and each "
        "action doubles their number. Group the cases: put alternate bays into one case, as on a chessboard; put "
        'loads of one origin into one action; and mark cases that never meet as arrangement = "exclusive".',
        ("actions",),
    )
