"""The check of one-way shear: its tables, its verdict and its worked calculation."""

from __future__ import annotations

from dataclasses import dataclass
from typing import cast

import numpy as np

from scheibe.core.calculation import Governing
from scheibe.core.dimensions import FORCE_PER_LENGTH, LENGTH
from scheibe.core.model import Model, code_of
from scheibe.core.result import Result
from scheibe.core.tables import Quantity, Table
from scheibe.core.units import unit_label
from scheibe.design import formulas
from scheibe.design.amounts import place_in_words, rounded_place, with_unit
from scheibe.design.basis import Basis
from scheibe.design.common import COMBINATION, LINEAR, ConcreteCheck, Row, materials_of, partial_factors
from scheibe.design.grades import STANDARD
from scheibe.design.slabs.punching.calculation import write_shear_strength
from scheibe.design.slabs.punching.check import Punching
from scheibe.design.slabs.shear.near_supports import NearLoad, unchecked_point_loads, worst_line_load
from scheibe.design.slabs.shear.survey import Shear, Survey
from scheibe.design.stated import stated_steel
from scheibe.design.worked import Worksheet
from scheibe.slabs.model import Slab
from scheibe.slabs.result import SlabResult

_FINE_ENOUGH = 1e-3  # the tolerance, which covers the moments but not the shear
_VALUES = (
    Quantity("v_ed", FORCE_PER_LENGTH, "the greatest shear in any direction"),
    Quantity("v_rd_c", FORCE_PER_LENGTH, "without links"),
    Quantity("utilisation", meaning="must not exceed 1"),
    Quantity("face", meaning="whose bars count"),
    COMBINATION,
)
_PLACE = (Quantity("x", LENGTH), Quantity("y", LENGTH))
_COUNTS = Quantity("counts", meaning="it is clear of supports, punching perimeters and singular points")


@dataclass(frozen=True, kw_only=True)
class SlabShear(ConcreteCheck):
    """The one-way shear of a slab against its resistance without links, by EN 1992-1-1:2004, 6.2.2.

    It counts from one effective depth beyond the supports and the singular points, and outside the perimeters of
    punching. The slab must state its `reinforcement`.
    """

    kind = "slab-shear"
    _applies_to = ("slab",)

    def _check_model(self, model: Model) -> None:
        super()._check_model(model)
        stated_steel(cast(Slab, model))

    def tables(self, result: Result) -> list[Table]:
        basis: Basis[SlabResult] = self._basis(result)
        slab = basis.source.model
        c_rd_c = code_of(slab).c_rd_c / partial_factors(self, slab).gamma_c
        survey = Survey(basis, materials_of(self, slab).concrete.f_ck, c_rd_c)
        names = survey.sampler.names
        worst = survey.worst()
        row: Row = {}
        passes = None
        outcome = "Shear is NOT checked: no point is clear of the supports and the punching perimeters."
        governing = None
        if worst is not None:
            x, y = rounded_place(slab, worst.points)
            row = _row(worst, names) | {"x": x, "y": y}
            passes = row["utilisation"] <= 1
            outcome = _outcome(row, slab)
            governing = self._governing(worst, row, slab)
        near = worst_line_load(survey)
        if near is not None and near.utilisation > 1:
            passes = False
            outcome = f"{_near_in_words(near, slab)} {outcome}"
            if near.utilisation > row.get("utilisation", 0):
                governing = _governing_near(near, slab)
        note = (
            f"{LINEAR} The shear counts from d beyond supports, beams and singular points, and outside the perimeters "
            f"of punching. The bars must be anchored beyond the place.{basis.left_out}"
        )
        verdict = basis.verdict(passes, outcome + _remarks(survey, basis))
        title = f"One-way shear, {STANDARD}"
        rows = {"max utilisation": row}
        tables = [Table(basis.key("slab_shear"), title, _VALUES + _PLACE, rows, note, False, verdict, governing)]
        if slab.probes:
            found = survey.at(np.array([probe.at for probe in slab.probes.values()]), only_counting=False)
            rows = {name: _row(found.part(number), names) for number, name in enumerate(slab.probes)}
            tables.append(Table(basis.key("slab_shear_probes"), "Shear at the probes", (*_VALUES, _COUNTS), rows))
        return tables

    def _governing(self, worst: Shear, row: Row, slab: Slab) -> Governing:
        sheet = Worksheet(slab.units)
        sheet.taken("f_ck", materials_of(self, slab).concrete.name, materials_of(self, slab).concrete.f_ck, "MPa")
        q_x = sheet.taken("q_x", "from the analysis", float(worst.q_x), "N/mm")
        sheet.taken("q_y", "from the analysis", float(worst.q_y), "N/mm")
        demand = sheet.step("v_Ed", "√({q_x}² + {q_y}²)", sheet.in_unit(row["v_ed"], "N/mm"), "N/mm")
        share = sheet.step("cos2", "{q_x}² / {v_Ed}²", (q_x / demand) ** 2) if demand else sheet.given("cos2", "any", 1)
        ratio = 0.0
        depth = 0.0
        for axis, own, area, weight in (
            ("x", worst.depth_x, worst.area_x, share),
            ("y", worst.depth_y, worst.area_y, 1 - share),
        ):
            words = f"of the {row['face']} bars along {axis}"
            depth += weight * sheet.taken(f"d_{axis}", f"the effective depth {words}", float(own), "mm")
            ratio += weight**2 * sheet.given(f"rho_{axis}", f"the ratio {words}", float(area / own))
        sheet.step("d", "{d_x} · {cos2} + {d_y} · (1 - {cos2})", depth, "mm")
        formula = "min({rho_x} · {cos2}² + {rho_y} · (1 - {cos2})², 0.02)"
        sheet.step("rho", formula, min(ratio, formulas.MOST_RATIO))
        write_shear_strength(sheet, "tau_Rd", code_of(slab).c_rd_c, partial_factors(self, slab).gamma_c, "6.2.2 (6.2)")
        sheet.step("v_Rd_c", "{tau_Rd} · {d}", sheet.in_unit(row["v_rd_c"], "N/mm"), "N/mm")
        sheet.step("utilisation", "{v_Ed} / {v_Rd_c}", row["utilisation"])
        return Governing(
            place=place_in_words(row["x"], row["y"]),
            x=row["x"],
            y=row["y"],
            combination=row["combination"],
            demand=row["v_ed"],
            resistance=row["v_rd_c"],
            unit=unit_label(slab.units, FORCE_PER_LENGTH),
            utilisation=row["utilisation"],
            clause=f"{STANDARD}, 6.2.2",
            steps=sheet.steps,
        )


def _row(shear: Shear, names: list[str]) -> Row:
    return {
        "v_ed": float(shear.demand),
        "v_rd_c": float(shear.resistance),
        "utilisation": float(shear.utilisation),
        "face": "top" if shear.is_top else "bottom",
        "combination": names[int(shear.number)],
        "counts": bool(shear.counts),
    }


def _outcome(row: Row, slab: Slab) -> str:
    demand, resistance = (with_unit(slab.units, row[name], FORCE_PER_LENGTH) for name in ("v_ed", "v_rd_c"))
    return (
        f"Shear utilisation {row['utilisation']:.2f} at {place_in_words(row['x'], row['y'])} under "
        f"{row['combination']}: {demand} against {resistance} without links, with the {row['face']} bars (6.2.2)."
    )


def _near_in_words(near: NearLoad, slab: Slab) -> str:
    place = place_in_words(*rounded_place(slab, near.point))
    return (
        f"Between load {near.number} and the support beside it, the shear utilisation is {near.utilisation:.2f} at "
        f"{place} under {near.combination} (6.2.2 (6))."
    )


def _governing_near(near: NearLoad, slab: Slab) -> Governing:
    x, y = rounded_place(slab, near.point)
    sheet = Worksheet(slab.units)
    used = sheet.given("utilisation", f"v_Ed / v_Rd_c, with the share of load {near.number}", near.utilisation)
    clause = f"{STANDARD}, 6.2.2 (6)"
    return Governing(place_in_words(x, y), x, y, near.combination, used, 1.0, "", used, clause, sheet.steps)


def _remarks(survey: Survey, basis: Basis[SlabResult]) -> str:
    remarks = ""
    if survey.scope.site_names and not any(isinstance(check, Punching) for check in survey.slab.checks):
        remarks += " The slab inside the punching perimeters is NOT checked: add the check punching."
    numbers = ", ".join(map(str, unchecked_point_loads(survey)))
    if numbers:
        remarks += f" The shear between these point loads and the supports near them is NOT checked: number {numbers}."
    if basis.source.tolerance > _FINE_ENOUGH:
        remarks += f" The shear may be rough: solve to a tolerance of {_FINE_ENOUGH:g}."
    return remarks
