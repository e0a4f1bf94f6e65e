"""A linear elastic, isotropic material."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

from scheibe.core.audit import Remark, Statement
from scheibe.core.dimensions import FORCE_PER_VOLUME, PER_TEMPERATURE, STRESS
from scheibe.core.errors import InputError
from scheibe.core.fields import Number
from scheibe.core.records import Record, entry
from scheibe.core.units import in_si

if TYPE_CHECKING:
    from scheibe.core.model import Model


class PoissonRatio(Number):
    def clean(self, value: object) -> float:
        ratio = super().clean(value)
        if not -1 < ratio < 0.5:
            raise InputError(
                f"Poisson's ratio must lie between -1 and 0.5, not {ratio:g}. Concrete has 0.2, steel 0.3."
            )
        return ratio


@dataclass(frozen=True, kw_only=True)
class Material(Record):
    """Young's modulus `E`, Poisson's ratio `nu` and, where a load needs them, weight and thermal expansion."""

    E: float = entry(Number(STRESS, above=0))
    nu: float = entry(PoissonRatio())
    unit_weight: float | None = entry(Number(FORCE_PER_VOLUME, at_least=0), default=None)
    thermal_expansion: float | None = entry(Number(PER_TEMPERATURE), default=None)

    def _statements(self, model: Model) -> Iterator[Statement]:
        """Values that no building material has, and that a slip of units would explain."""
        gigapascals = self.E * in_si(model.units, STRESS) / 1e9
        if not 0.25 <= gigapascals <= 700:
            yield Remark(
                f"E is {gigapascals:.3g} GPa, but concrete has about 30 and steel 210. "
                "Check the unit of material.E: it may be off by a factor of 1,000.",
                ("E",),
            )
        weight = (self.unit_weight or 0) * in_si(model.units, FORCE_PER_VOLUME) / 1e3
        if weight and not 0.3 <= weight <= 250:
            yield Remark(
                f"The unit weight is {weight:.3g} kN/m³, but concrete has 25 and steel 78.5. "
                "Check the unit of material.unit_weight: it is a force per volume, not a density.",
                ("unit_weight",),
            )
