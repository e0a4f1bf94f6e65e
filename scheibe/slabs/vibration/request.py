"""What a model says about the natural frequencies that it wants."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from scheibe.core.errors import InputError, LimitError, suggest
from scheibe.core.fields import Integer, Text
from scheibe.core.model import combinations_of, load_groups
from scheibe.core.records import Record, entry
from scheibe.plane.body import body_of
from scheibe.slabs.supports.bedding import lifting_supports

if TYPE_CHECKING:
    from scheibe.slabs.model import Slab

_MOST_MODES = 50


@dataclass(frozen=True, kw_only=True)
class Vibration(Record):
    """Asks for the lowest `modes` of a slab, 6 by default and at most 50.

    The mass is the self-weight and the area, line and point loads of the `combination` of this name, over g. By default
    it is that of all loads, unfactored.
    """

    modes: int = entry(Integer(at_least=1), default=6)
    combination: str | None = entry(Text(), default=None)

    def _check(self) -> None:
        if self.modes > _MOST_MODES:
            raise LimitError(f"the limit is {_MOST_MODES}, not {self.modes}. Ask for fewer.", ("modes",))

    def _check_model(self, model: Slab) -> None:
        names = list(combinations_of(model))
        if self.combination is not None and self.combination not in names:
            mend = suggest(self.combination, names) if names else "Add it, or leave this key out."
            raise InputError(f"there is no combination '{self.combination}'. {mend}", ("combination",))
        lifting = lifting_supports(model)
        if lifting:
            name = list(model.supports)[lifting[0]]
            raise InputError(
                f"the support '{name}' takes no tension, so the slab has no natural frequencies. "
                "Remove 'tension = false' to find those in full contact."
            )
        factors = dict(zip(load_groups(model), mass_factors(self, model), strict=True))
        if not any(action.has_mass and factors[action.case] for action in body_of(model).actions):
            raise no_mass()


def mass_factors(vibration: Vibration, slab: Slab) -> list[float]:
    """On the groups of loads."""
    groups = load_groups(slab)
    if vibration.combination is None:
        return [1.0] * len(groups)
    by_case = combinations_of(slab)[vibration.combination]
    return [0.0 if group is None else by_case.get(group, 0.0) for group in groups]


def no_mass(key: tuple[str, ...] = ()) -> InputError:
    return InputError(
        "the slab has no mass that could move. Add its self-weight, in a case of the combination that gives the mass.",
        key,
    )
