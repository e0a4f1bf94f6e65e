"""What governs the checks of a shell, and the worked calculations there."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from scheibe.core.calculation import Governing
from scheibe.core.dimensions import STRESS
from scheibe.core.model import Model
from scheibe.core.units import Units, unit_label
from scheibe.design.common import ConcreteCheck
from scheibe.design.grades import STANDARD
from scheibe.design.shells.common import spell_place
from scheibe.design.walls.calculation import write_strut
from scheibe.design.worked import Worksheet

Row = Mapping[str, Any]

_PAIRS = (("n_hoop", "m_hoop"), ("n_meridional", "m_meridional"), ("n_shear", "m_twist"))
_STRESS_SYMBOLS = {"meridional": "x", "hoop": "theta", "shear": "tau"}


def _place(row: Row) -> tuple[str, float | None, float | None, str | None]:
    return spell_place(row).removeprefix(" in ") or "no place", row.get("r"), row.get("z"), row.get("combination")


def of_concrete(check: ConcreteCheck, model: Model, row: Row) -> Governing:
    """`row` has the `forces` at its place, and the `face` (1 for the outer), `depth` and `lever` of the layer."""
    sheet = Worksheet(model.units)
    if row["utilisation"]:
        sheet.taken("z", "between the middles of the two layers", row["lever"], "mm")
        sheet.taken("t", "the depth of a layer", row["depth"], "mm")
        for number, (force, moment) in enumerate(_PAIRS, 1):
            n = sheet.taken(force, "from the analysis", row["forces"][force], "N/mm")
            m = sheet.taken(moment, "from the analysis", row["forces"][moment], "N·mm/mm")
            sign, face = ("+", "outer") if row["face"] > 0 else ("-", "inner")
            formula = f"{{{force}}} / 2 {sign} {{{moment}}} / {{z}}"
            sheet.step(f"n_{number}", formula, n / 2 + row["face"] * m / sheet["z"], "N/mm", f"the {face} layer")
        write_strut(sheet, "n_1", "n_2", "n_3")
        sheet.step("sigma_c", "{n_c} / {t}", sheet.in_unit(row["stress"], "MPa"), "MPa")
        f_cd = sheet.concrete(check, model)
        strength = sheet.in_unit(row["strength"], "MPa")
        sheet.given("nu", "1 without tension in the layer, and less once it cracks", strength / f_cd, "", "6.5.2")
        sheet.step("sigma_Rd", "{nu} · {f_cd}", strength, "MPa")
        sheet.step("utilisation", "{sigma_c} / {sigma_Rd}", row["utilisation"])
    unit = unit_label(model.units, STRESS)
    clause = f"{STANDARD}, Annex F and 6.5.2"
    return Governing(*_place(row), row["stress"], row["strength"], unit, row["utilisation"], clause, sheet.steps)


def of_steel_ratio(row: Row, limit: float, units: Units) -> Governing:
    sheet = Worksheet(units)
    sheet.given("rho", "the steel of both faces in one direction, over the section", row["ratio"])
    sheet.step("utilisation", "{rho} / {maximum_ratio}", row["ratio"] / limit, "", "9.6.2", maximum_ratio=limit)
    return Governing(*_place(row), row["ratio"], limit, "", row["ratio"] / limit, f"{STANDARD}, 9.6.2", sheet.steps)


def of_cylinder(
    name: str, combination: str | None, rows: Mapping[str, Row], f_y: float, interaction: str, clause: str, units: Units
) -> Governing:
    """`name` is the row that governs among the `rows` of its combination. `interaction` is that formula."""
    sheet = Worksheet(units)
    sheet.taken("f_y", "the yield strength", f_y, "MPa")
    stresses = [stress for stress in _STRESS_SYMBOLS if stress in rows]
    for stress in stresses if name == "interaction" else [name]:
        _write_stress(sheet, stress, rows[stress])
    if name == "interaction":
        sheet.step("utilisation", interaction, rows[name]["utilisation"], "", "interaction")
    own = max((rows[stress] for stress in stresses), key=lambda row: row["utilisation"])
    place, r, z, _ = _place(own if name == "interaction" else rows[name])
    used = rows[name]["utilisation"]
    if name == "interaction":
        return Governing(place, r, z, combination, used, 1.0, "", used, clause, sheet.steps)
    unit = unit_label(units, STRESS)
    return Governing(
        place, r, z, combination, rows[name]["stress"], rows[name]["resistance"], unit, used, clause, sheet.steps
    )


def _write_stress(sheet: Worksheet, stress: str, row: Row) -> None:
    end = _STRESS_SYMBOLS[stress]
    strength = "{f_y} / √(3)" if stress == "shear" else "{f_y}"
    sheet.taken(f"sigma_{end}", f"the {stress} membrane stress", row["stress"], "MPa")
    critical = sheet.taken(f"sigma_{end}_cr", "elastic critical stress of the cylinder", row["critical"], "MPa")
    sheet.step(f"lambda_{end}", f"√({strength} / {{sigma_{end}_cr}})", row["slenderness"])
    sheet.given(f"chi_{end}", "from the buckling curve at that slenderness", row["reduction"])
    resistance = sheet.in_unit(row["resistance"], "MPa")
    safety = row["reduction"] * row["slenderness"] ** 2 * critical / resistance
    sheet.step(f"sigma_{end}_Rd", f"{{chi_{end}}} · {strength} / {{gamma_M}}", resistance, "MPa", gamma_M=safety)
    sheet.step(f"u_{end}", f"{{sigma_{end}}} / {{sigma_{end}_Rd}}", row["utilisation"])
