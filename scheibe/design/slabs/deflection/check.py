"""The check of long-term deflection: its keys, its tables and its worked calculation."""

from __future__ import annotations

from dataclasses import dataclass
from typing import cast

import numpy as np

from scheibe.core.calculation import Governing
from scheibe.core.dimensions import LENGTH
from scheibe.core.errors import InputError
from scheibe.core.fields import Number
from scheibe.core.model import Model
from scheibe.core.records import entry
from scheibe.core.result import Result
from scheibe.core.tables import Quantity, Table
from scheibe.core.units import unit_label
from scheibe.design.amounts import place_in_words, rounded_place, with_unit
from scheibe.design.basis import Basis
from scheibe.design.common import COMBINATION, ConcreteCheck, Row, materials_of
from scheibe.design.grades import STANDARD, megapascal
from scheibe.design.slabs.deflection.curvature import LongTerm
from scheibe.design.slabs.deflection.virtual_work import Deflections, VirtualWork
from scheibe.design.stated import stated_steel
from scheibe.design.worked import Worksheet
from scheibe.plane.body import body_of
from scheibe.slabs.model import Slab
from scheibe.slabs.result import SlabResult
from scheibe.slabs.supports.bedding import lifting_supports

_LOOSEST_LIMIT = 1 / 20  # of the slab's size: a greater limit comes from a slip of units
_VALUES = (
    Quantity("w", LENGTH, "in the long term, downwards"),
    Quantity("w_load", LENGTH, "from the loads, with creep and cracks"),
    Quantity("w_shrinkage", LENGTH),
    Quantity("w_elastic", LENGTH, "of the linear analysis"),
    Quantity("utilisation", meaning="w over the limit; must not exceed 1"),
    COMBINATION,
)
_PLACE = (Quantity("x", LENGTH), Quantity("y", LENGTH))
_NOTE = (
    "By virtual work with the moments of the linear analysis, so cracks do not move them. The slab cracks only as far "
    "as these loads crack it. The deflection includes what the supports yield."
)


@dataclass(frozen=True, kw_only=True)
class SlabDeflection(ConcreteCheck):
    """The long-term deflection of a cracked slab, by EN 1992-1-1:2004, 7.4.3.

    `creep` is the coefficient φ, and `shrinkage` the free strain ε_cs as a positive number, such as 0.0004. `limit` is
    a length; without it there is no verdict of passing. The slab must state its `reinforcement`.
    """

    kind = "slab-deflection"
    _applies_to = ("slab",)
    _usual_limit_state = "quasi-permanent"

    creep: float = entry(Number(at_least=0, at_most=8))
    shrinkage: float = entry(Number(at_least=0, at_most=0.002))
    limit: float | None = entry(Number(LENGTH, above=0), default=None)

    def _check_model(self, model: Model) -> None:
        super()._check_model(model)
        slab = cast(Slab, model)
        stated_steel(slab)
        body = body_of(slab)
        if any(body.orthotropies):
            raise InputError("it holds for solid slabs, and this one is orthotropic. Remove the check.")
        if lifting_supports(slab):
            raise InputError("virtual work does not hold where a support lifts off. Remove the check.")
        if self.limit is not None and self.limit > _LOOSEST_LIMIT * body.frame.size:
            message = f'is {self.limit:g} {slab.units.length}. Give it with its unit, such as "20 mm".'
            raise InputError(message, ("limit",))

    def tables(self, result: Result) -> list[Table]:
        basis: Basis[SlabResult] = self._basis(result)
        slab = basis.source.model
        concrete, _ = materials_of(self, slab)
        mpa = megapascal(slab.units)
        work = VirtualWork(
            basis, LongTerm(concrete.f_ctm / mpa, concrete.E_cm / mpa / (1 + self.creep), self.shrinkage)
        )
        hills = work.hills()
        probes = body_of(slab).frame.outward(body_of(slab).probe_places.points)
        places = np.vstack([hills, probes])
        found = work.at(places)
        rows = [self._row(found, place, work.sampler.names) for place in range(len(places))]
        place = int(np.argmax([abs(row["w"]) for row in rows]))
        x, y = rounded_place(slab, places[place])
        worst = rows[place] | {"x": x, "y": y}

        passes = None if self.limit is None else worst["utilisation"] <= 1
        sentences = [self._outcome(worst, slab)]
        if found.bare is not None:
            point, number = found.bare
            passes = False
            where = f"{place_in_words(*rounded_place(slab, point))} under {work.sampler.names[number]}"
            sentences.insert(0, f"The slab cracks in a face WITHOUT bars, as at {where}, so this is too small.")
        if slab.beams:
            sentences.append("WARNING: the beams creep, but count as uncracked, so the slab sags more near them.")
        tables = [
            Table(
                basis.key("slab_deflection"),
                f"Long-term deflection, {STANDARD}",
                _VALUES + _PLACE,
                {"max w": worst},
                _NOTE + basis.left_out,
                verdict=basis.verdict(passes, " ".join(sentences)),
                governing=self._governing(work, found, place, worst),
            )
        ]
        if slab.probes:
            at_probes = dict(zip(slab.probes, rows[len(hills) :], strict=True))
            tables.append(
                Table(basis.key("slab_deflection_probes"), "Long-term deflection at the probes", _VALUES, at_probes)
            )
        return tables

    def _row(self, found: Deflections, place: int, names: list[str]) -> Row:
        number = int(abs(found.total[:, place]).argmax())
        total = float(found.total[number, place])
        return {
            "w": total,
            "w_load": float(found.load[number, place]),
            "w_shrinkage": float(found.shrinkage[number, place]),
            "w_elastic": float(found.elastic[number, place]),
            "utilisation": None if self.limit is None else abs(total) / self.limit,
            "combination": names[number],
        }

    def _outcome(self, row: Row, slab: Slab) -> str:
        total, shrinkage = (with_unit(slab.units, row[name], LENGTH) for name in ("w", "w_shrinkage"))
        limit = "no limit" if self.limit is None else f"a limit of {with_unit(slab.units, self.limit, LENGTH)}"
        return (
            f"Long-term deflection {total} against {limit} at {place_in_words(row['x'], row['y'])} under "
            f"{row['combination']}, of which {shrinkage} from shrinkage (7.4.3)."
        )

    def _governing(self, work: VirtualWork, found: Deflections, place: int, row: Row) -> Governing:
        units = work.slab.units
        number = work.sampler.names.index(row["combination"])
        sheet = Worksheet(units)
        concrete, _ = materials_of(self, work.slab)
        sheet.taken("E_cm", concrete.name, concrete.E_cm, "MPa", "Table 3.1")
        sheet.step("E_eff", "{E_cm} / (1 + {phi})", work.concrete.modulus, "MPa", "7.4.3 (7.20)", phi=self.creep)
        _write_curvatures(sheet, work, np.array([[row["x"], row["y"]]]), number)
        sheet.taken("w_el", "from the linear analysis", row["w_elastic"], "mm")
        words = "the integral of what each kappa gains over the elastic one, times the moment of a unit load here"
        sheet.taken("w_gain", words, found.by_slab[number, place] + found.by_beams[number, place], "mm", "7.4.3 (7)")
        sheet.taken("w_cs", "the same integral of kappa_cs", row["w_shrinkage"], "mm")
        sheet.step("w", "{w_el} + {w_gain} + {w_cs}", sheet.in_unit(row["w"], "mm"), "mm")
        if self.limit is not None:
            sheet.step("utilisation", "abs({w}) / {w_max}", row["utilisation"], w_max=sheet.in_unit(self.limit, "mm"))
        return Governing(
            place=place_in_words(row["x"], row["y"]),
            x=row["x"],
            y=row["y"],
            combination=row["combination"],
            demand=abs(row["w"]),
            resistance=self.limit,
            unit=unit_label(units, LENGTH),
            utilisation=row["utilisation"],
            clause=f"{STANDARD}, 7.4.3",
            steps=sheet.steps,
        )


def _write_curvatures(sheet: Worksheet, work: VirtualWork, point: np.ndarray, number: int) -> None:
    """At one point, along the bars that bend more. Every other point is treated alike."""
    moments = work.moments(point)[:, [number]]
    sections = work.sections(point)
    axis = int(abs(moments[1]).item() > abs(moments[0]).item())
    strip, cracking, share, sign = sections.bent(moments, axis)
    curvatures = sections.curvatures(moments)
    sheet.given("m", f"along {'xy'[axis]}, from the analysis", moments[axis].item(), "N·mm/mm")
    sheet.given("m_across", "the other bending moment", moments[1 - axis].item(), "N·mm/mm")
    sheet.given("m_crack", "the size of m with the twist, up to the principal moment", cracking.item(), "N·mm/mm")
    sheet.taken("h", "the thickness", work.body.thickness_at(point).item(), "mm")
    cracking_moment = sections.cracking_moment.item()
    sheet.step("m_cr", "{f_ctm} · {h}² / 6", cracking_moment, "N·mm/mm", f_ctm=work.concrete.f_ctm)
    if share.item():
        sheet.step("zeta", "1 - 0.5 · ({m_cr} / {m_crack})²", share.item(), "", "7.4.3 (7.19)")
    else:
        sheet.given("zeta", "uncracked here", 0.0, "", "7.4.3 (7.19)")
    sheet.given("I_1", "uncracked, with the steel of both faces", strip.inertia_1.item(), "mm⁴/mm")
    sheet.given("I_2", "cracked", strip.inertia_2.item(), "mm⁴/mm")
    sheet.given("S_1", "the steel's first moment, uncracked", (sign * strip.steel_moment_1).item(), "mm³/mm")
    sheet.given("S_2", "cracked", (sign * strip.steel_moment_2).item(), "mm³/mm")
    formula = "({zeta} · {m} / {I_2} + (1 - {zeta}) · ({m} - {nu} · {m_across}) / {I_1}) / {E_eff}"
    sheet.step("kappa", formula, curvatures.of_load[axis].item(), "1/mm", "7.4.3 (7.18)", nu=sections.nu.item())
    formula = "{eps_cs} · {alpha_e} · ({zeta} · {S_2} / {I_2} + (1 - {zeta}) · {S_1} / {I_1})"
    factors = {"eps_cs": work.concrete.shrinkage, "alpha_e": work.concrete.modular_ratio}
    sheet.step("kappa_cs", formula, curvatures.of_shrinkage[axis].item(), "1/mm", "7.4.3 (7.21)", **factors)
