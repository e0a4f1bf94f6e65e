"""The check `wall-stress-field`."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import partial
from typing import cast
from weakref import WeakKeyDictionary

from scheibe.core.combinations import CHARACTERISTIC, LIMIT_STATE
from scheibe.core.dimensions import STRESS
from scheibe.core.errors import InputError
from scheibe.core.fields import Choice, Flag, Number
from scheibe.core.model import Model, combinations_in, combinations_of, load_groups
from scheibe.core.records import entry
from scheibe.core.result import Result, combined, weights_of
from scheibe.core.tables import Table
from scheibe.core.units import Units
from scheibe.design import formulas, rules
from scheibe.design.common import ConcreteCheck, materials_of, partial_factors
from scheibe.design.grades import megapascal
from scheibe.design.stress_fields.analysis import Task, analyse
from scheibe.design.stress_fields.findings import Findings, StressFields
from scheibe.design.stress_fields.setting import Setting, Strengths
from scheibe.design.stress_fields.tables import tables_of
from scheibe.plane.reinforcement import millimetre
from scheibe.walls import WallResult
from scheibe.walls.outline.model import Wall

_SERVICE_SHARE = 0.8  # of f_yk, by 7.2 (5)

# The tables, the pictures and the exports all ask, and an answer takes seconds.
_FOUND: WeakKeyDictionary[Result, list[tuple[WallStressField, Findings]]] = WeakKeyDictionary()


@dataclass(frozen=True, kw_only=True)
class WallStressField(ConcreteCheck):
    """What a cracked wall carries with its `reinforcement`: a safe load factor for each ultimate combination.

    The concrete takes no tension, and `nu` times f_cd in compression (by default 0.6 (1 - f_ck/250 MPa)). Near a
    bearing or a load that presses, it has the strength of a strut-and-tie `node`. The triangles are refined until an
    estimate from above is within `gap` of the safe factor.

    Under the combinations of the limit state `service`, no bar may pass `steel_stress`, by default 0.8 f_yk.
    With `suggest`, it also lays out bars to add, and proves them.
    """

    kind = "wall-stress-field"
    _applies_to = ("wall",)

    nu: float | None = entry(Number(above=0, at_most=1), default=None)
    node: str = entry(Choice(*rules.NODE_FACTORS), default="CCT")
    gap: float = entry(Number(at_least=0.002, at_most=0.5), default=0.03)
    service: str = entry(LIMIT_STATE, default=CHARACTERISTIC)
    steel_stress: float | None = entry(Number(STRESS, above=0), default=None)
    suggest: bool = entry(Flag(), default=False)

    def _check_model(self, model: Model) -> None:
        super()._check_model(model)
        self._setting(cast(Wall, model)).check()
        f_yk = materials_of(self, model).steel.f_yk
        if self.steel_stress and not f_yk / 20 <= self.steel_stress <= f_yk:
            in_mpa = self.steel_stress / megapascal(model.units)
            raise InputError(
                f'{in_mpa:.4g} MPa is no stress for elastic steel. Give it with its unit, as "300 MPa".',
                ("steel_stress",),
            )

    def _strengths(self, wall: Wall) -> Strengths:
        concrete, steel = materials_of(self, wall)
        unit = megapascal(wall.units)
        return Strengths(
            concrete,
            steel,
            web=self.nu * concrete.f_cd if self.nu else rules.cracked_strut(concrete.f_cd, concrete.nu_prime),
            node=rules.node(concrete.f_cd, concrete.nu_prime, rules.NODE_FACTORS[self.node]),
            steel_modulus=formulas.STEEL_MODULUS * unit,
            bond=partial(_bond_strength, concrete.f_ctm, partial_factors(self, wall).gamma_c, wall.units),
        )

    def _service_names(self, wall: Wall) -> list[str]:
        return combinations_in(wall, self.service, strictly=True)

    def _setting(self, wall: Wall) -> Setting:
        if wall.reinforcement is None:
            raise InputError("a stress field needs the wall's steel. Add a table [reinforcement] with a mesh.")
        combinations = combinations_of(wall)
        names = [*self._chosen(wall), *self._service_names(wall)]
        cases = {case for name in names for case, factor in combinations[name].items() if factor}
        used = [group in cases or not combinations for group in load_groups(wall)]
        return Setting(wall, wall.reinforcement, self._strengths(wall), wall.reinforcement.bars, used)

    def _findings(self, result: Result) -> Findings:
        known = _FOUND.get(result, []) if isinstance(result, Result) else []
        for check, findings in known:
            if check is self:
                return findings
        basis = self._basis(result)
        wall = basis.source.model
        results = combined(result)
        in_service = {name: results[name] for name in self._service_names(wall) if name in results}
        limit = self.steel_stress or _SERVICE_SHARE * materials_of(self, wall).steel.f_yk
        setting = self._setting(wall)
        if not results:  # one case or combination was handed in, and it may hold any of the loads
            setting = setting.with_groups([bool(weight) for weight in weights_of(result)])
            setting.check()
        findings = analyse(
            Task(setting, basis.loaded, cast(dict[str, WallResult], in_service), limit, self.gap, self.suggest)
        )
        _FOUND[result] = [*known, (self, findings)]
        return findings

    def apply(self, result: Result) -> StressFields:
        """The load factors, the stresses of the bars and the suggested bars."""
        return StressFields(self._findings(result))

    def tables(self, result: Result) -> list[Table]:
        return tables_of(self, self._basis(result), self._findings(result))


def _bond_strength(f_ctm: float, gamma_c: float, units: Units, diameter: float, bond: str) -> float:
    """f_bd, in these units."""
    if bond == "rigid":
        return math.inf
    unit = megapascal(units)
    return unit * float(formulas.bond_strength(f_ctm / unit, gamma_c, diameter / millimetre(units), bond))


def stress_fields_of(result: Result) -> list[StressFields]:
    """Of each such check of a result's model."""
    return [check.apply(result) for check in result.model.checks if isinstance(check, WallStressField)]
