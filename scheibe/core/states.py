"""Words for the loads under which a result stands, for figures and exports."""

from __future__ import annotations

from scheibe.core.errors import InputError, suggest
from scheibe.core.model import Model, case_names, combinations_of, load_groups
from scheibe.core.result import Result, combined, designed_for, factors_of, weights_of

ALL_LOADS = "all loads together, unfactored"


def state_of(result: Result) -> str:
    """Such as `combination ULS` or `case G`. Empty if the model has only one state."""
    model = result.model
    loaded = designed_for(result)
    if loaded is not None:
        if len(loaded) > 1:
            return f"envelope of {len(loaded)} combinations"
        (result,) = loaded.values()
    if factors_of(result) is None:
        return ALL_LOADS if model.combinations or model.actions or len(load_groups(model)) > 1 else ""

    # A result knows only its factors, so it bears every name that stands for them.
    acting = {case: factor for case, factor in zip(load_groups(model), weights_of(result), strict=True) if factor}
    names = [
        f"combination {name}"
        for name, factors in combinations_of(model).items()
        if acting == {case: factor for case, factor in factors.items() if factor}
    ]
    names += [f"case {name}" for name in case_names(model) if acting == {name: 1.0}]
    return " = ".join(names)


def _check_choice(model: Model, case: str | None, combination: str | None) -> None:
    """Refuse a name that the model does not have."""
    if case is not None and combination is not None:
        raise InputError("give a case or a combination, not both.")
    for word, name, names in (
        ("case", case, case_names(model)),
        ("combination", combination, [*combinations_of(model)]),
    ):
        if name is not None and name not in names:
            raise InputError(f"there is no {word} '{name}'. {suggest(name, names)}", (word,))


def chosen_state(result: Result, case: str | None, combination: str | None) -> Result:
    """The result of this case or combination; with neither, the whole result."""
    _check_choice(result.model, case, combination)
    if combination is not None:
        return combined(result)[combination]
    if case is None:
        return result
    if case not in result.cases:
        raise InputError("where supports lift off, a case has no result of its own. Choose a combination.", ("case",))
    return result.cases[case]
