"""The mesh of a concrete wall by Annex F of EN 1992-1-1:2004, and the steel across its cuts."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple

import numpy as np

from scheibe.core.dimensions import STRESS
from scheibe.core.tables import Quantity, Table, Values
from scheibe.design import rules
from scheibe.design.basis import Basis
from scheibe.design.common import LINEAR, Row, governing, in_mpa, materials_of, strengths_in_words
from scheibe.design.cuts import Cut, cuts_along, joined
from scheibe.design.field import DesignField
from scheibe.design.grades import STANDARD, STEEL_PER_LENGTH, Amount, in_mm2, in_mm2_per_m
from scheibe.design.peaks.greatest import RATIO, UTILISATION, Strength
from scheibe.design.peaks.search import BOTH, Peak, strip_means
from scheibe.design.peaks.strips import Spots, strips_across
from scheibe.design.walls import ties
from scheibe.design.walls.calculation import write_strut
from scheibe.design.worked import Worksheet
from scheibe.fields.principal import on_cut, principal
from scheibe.plane.body import body_of
from scheibe.walls.stresses.result import WallResult

if TYPE_CHECKING:
    from scheibe.design.walls.check import WallReinforcement

REPORTED: tuple[str, ...] = ("a_x", "a_x_by", "a_y", "a_y_by", "a_min", "utilisation", "utilisation_by")
EXTREMES: tuple[tuple[str, int], ...] = (("a_x", 1), ("a_y", 1), ("utilisation", 1))
_STEEL_NAMES = ("a_x", "a_y")
_STEPS = 240  # on each stretch of a cut
_VERTICAL = 1  # the axis of the y bars


class _Stresses(NamedTuple):
    """What the materials may take."""

    steel: float
    uncracked: float
    cracked: float


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class WallDesign(DesignField):
    """The steel that a wall needs and the use of its concrete, each the greatest over the combinations.

    `at` also gives the combination that governs, as `a_x_by` and so on.
    """

    quantities: ClassVar[tuple[Quantity, ...]] = (
        Quantity("a_x", STEEL_PER_LENGTH, "bars along x, in each face"),
        Quantity("a_y", STEEL_PER_LENGTH, "bars along y, in each face"),
        Quantity("a_min", STEEL_PER_LENGTH, "the least mesh, in each face and direction"),
        Quantity("sigma_c", STRESS, "compression in the concrete between the cracks"),
        UTILISATION,
    )
    conventions = "Steel is given for each face. The concrete's compression is positive."
    _reported = REPORTED
    _extremes = EXTREMES
    _strip_thicknesses = 1.0
    _strip_share = 1 / 3  # its mean is 2/3 of a beam's edge stress, which is what a plastic section would have
    _demand_dimension = STRESS
    _clause = "Annex F and 6.5.2"

    _check: WallReinforcement
    _basis: Basis[WallResult]

    @cached_property
    def _allowed(self) -> _Stresses:
        check = self._check
        concrete, steel = materials_of(check, self.model)
        cracked = check.nu * concrete.f_cd if check.nu else rules.cracked_strut(concrete.f_cd, concrete.nu_prime)
        return _Stresses(check.steel_stress or steel.f_yd, concrete.f_cd, cracked)

    def _per_face(self, force: Amount) -> Amount:
        return in_mm2_per_m(force / self._allowed.steel / 2, self.model.units)

    def _least(self, thickness: np.ndarray) -> np.ndarray:
        by_ratio = in_mm2_per_m(self._check.minimum_ratio * thickness, self.model.units)
        return np.maximum(by_ratio, self._check.minimum_mm2_per_m)

    def _demands(
        self, forces: np.ndarray, thickness: np.ndarray, bars: tuple[int, ...], steel: np.ndarray
    ) -> dict[str, np.ndarray]:
        *pulls, strut = rules.orthogonal(*forces)
        if bars != BOTH:
            strut = _strut_across(forces, bars[0])
        found = {_STEEL_NAMES[axis]: self._per_face(pulls[axis]) for axis in bars}
        both_faces = 2 * np.max(list(found.values()), axis=0)
        found[RATIO.name] = both_faces / in_mm2_per_m(thickness, self.model.units)
        if _VERTICAL in bars:
            found["a_min"] = np.maximum(self._least(thickness), self._check.secondary_ratio * found["a_y"])
        strength = np.where(self._is_cracked(forces), self._allowed.cracked, self._allowed.uncracked)
        found["sigma_c"] = strut / thickness
        found["utilisation"] = found["sigma_c"] / strength
        return found

    def _is_cracked(self, forces: np.ndarray) -> np.ndarray:
        """Without a threshold, the solution's error would decide whether a free edge in compression is cracked."""
        xx, yy, xy = forces
        mean = (xx + yy) / 2
        radius = np.hypot((xx - yy) / 2, xy)
        tension = mean + radius
        compression = radius - mean
        return tension > self._check.cracking_ratio * compression

    def _strength(self, peak: Peak) -> Strength:
        units = self.model.units
        _, uncracked, cracked = self._allowed
        demand = self._demands(peak.forces, peak.thickness, peak.bars, peak.steel)["sigma_c"].item()
        acting = in_mpa(demand, units)
        if not self._is_cracked(peak.forces).item():
            return Strength(demand, uncracked, f"{acting} against f_cd = {in_mpa(uncracked, units)}")
        stresses = peak.forces / peak.thickness
        tension = principal(*stresses)[0].item()
        words = (
            f"{acting} against {in_mpa(cracked, units)}, which is {cracked / uncracked:.2f} f_cd because a "
            f"tension of {in_mpa(tension, units)} cracks the concrete (cracking_ratio = {self._check.cracking_ratio:g})"
        )
        return Strength(demand, cracked, words)

    def _write_forces(self, sheet: Worksheet, peak: Peak) -> None:
        for name, force in zip(("n_x", "n_y", "n_xy"), peak.forces.ravel(), strict=True):
            sheet.taken(name, "stress times thickness, from the analysis", force, "N/mm")

    def _work_out_concrete(self, sheet: Worksheet, peak: Peak) -> None:
        self._write_forces(sheet, peak)
        across, along = ("n_y", "n_x") if peak.bars == (_VERTICAL,) else ("n_x", "n_y")
        if peak.bars != BOTH:
            counted = max(sheet[along], min(sheet[across], 0))
            sheet.step("n_along", f"max({{{along}}}, min({{{across}}}, 0))", counted, "N/mm", "on a strip")
            along = "n_along"
        write_strut(sheet, across, along, "n_xy")
        thickness = sheet.taken("t", "the thickness", peak.thickness.item(), "mm")
        sheet.step("sigma_c", "{n_c} / {t}", sheet["n_c"] / thickness, "MPa")
        sheet.concrete(self._check, self.model)
        cracked = sheet.in_unit(self._allowed.cracked, "MPa")
        if not self._is_cracked(peak.forces).item():
            sheet.step("sigma_Rd", "{f_cd}", sheet["f_cd"], "MPa", "6.5.2 (6.55), uncracked")
        elif self._check.nu:
            sheet.step("sigma_Rd", "{nu} · {f_cd}", cracked, "MPa", "cracked", nu=self._check.nu)
        else:
            sheet.step("sigma_Rd", "0.6 · (1 - {f_ck} / 250) · {f_cd}", cracked, "MPa", "6.5.2 (6.56), cracked")
        sheet.step("utilisation", "{sigma_c} / {sigma_Rd}", peak.value)

    def section(self, start: Any, end: Any, *, side: str | None = None) -> Values:
        """The steel across a straight cut, the place of its tie and its lever arm, in the combination that needs most.

        `pieces` holds the same for each pier or lintel that the cut crosses, each in its own worst combination.
        `side` is that of a `Section`.
        """
        first, last, stretches = self._stretches(start, end, side)
        direction = (last - first) / abs(last - first)
        cuts = cuts_along(stretches, body_of(self.model).frame.size, _STEPS)
        sections = {name: result.section(start, end, side=side) for name, result in self._basis.loaded.items()}
        pieces = []
        for number, cut in enumerate(cuts):
            on_piece = {name: section.pieces[number] for name, section in sections.items()}
            pieces.append(self._tie(cut, direction, on_piece))
        whole = self._tie(joined(cuts), direction, sections) if len(cuts) > 1 else pieces[0]
        return Values(whole | {"pieces": tuple(Values(piece) for piece in pieces)})

    def _tie(self, cut: Cut, direction: complex, sections: Mapping[str, Values]) -> Row:
        """`sections` holds the forces on the cut by combination. The arrays here are (combination, point)."""
        normal, across, along = in_axes_of_cut(self._sampler.forces(cut.part, cut.points), direction)
        # The tension comes from the stress function, and holds at singular points too. Only the rest is summed here.
        tensions = np.array([section.tension for section in sections.values()])
        for_shear = (across - np.maximum(normal, 0)) @ cut.length
        steel_forces = tensions + for_shear
        rows = {}
        for number, (name, section) in enumerate(sections.items()):
            rows[name] = {"steel_force": float(steel_forces[number])}
            rows[name] |= ties.zones(normal[number] * cut.length, cut.piece, section)
            rows[name] |= ties.couple(section, direction)
        row = governing(rows, "steel_force")
        uncovered = across.max(0) - across[steel_forces.argmax()]
        envelope = row["steel_force"] + float(uncovered @ cut.length)
        row["area"] = in_mm2(row["steel_force"] / self._allowed.steel, self.model.units)
        row["area_envelope"] = in_mm2(envelope / self._allowed.steel, self.model.units)
        row["a_along"] = self._steel_along(cut, direction, along)
        row["singular"] = self._meets_singular_zone(cut)
        return {column.name: row[column.name] for column in ties.COLUMNS}

    def _steel_along(self, cut: Cut, direction: complex, along: np.ndarray) -> float:
        """The most that bars along a cut need. `along` has their force at its points, which strips may stand in for."""
        spot, distance = self._spots.nearest(cut.points)
        most = along[:, distance >= 1].max(initial=0)
        met = np.unique(spot[distance < 1])
        spots = Spots(self._spots.centres[met], self._spots.widths[met])
        strips = strips_across(self._zone_edges, spots, direction)
        if len(strips.middles):
            means = strip_means(self._sampler, body_of(self.model).edges, strips)
            _, _, on_strips = in_axes_of_cut(self._sampler.combined(means), direction)
            most = max(most, on_strips.max())
        return float(self._per_face(most))

    def _tables(self) -> list[Table]:
        return [
            self._greatest_table("wall_reinforcement", f"Wall reinforcement, {STANDARD} Annex F", self._note()),
            self._probes_table("wall_reinforcement_probes", "Wall reinforcement at the probes"),
            self._section_table(),
        ]

    def _note(self) -> str:
        units = self.model.units
        steel, _, cracked = self._allowed
        share = self._check.secondary_ratio
        secondary = f", and {100 * share:g} % of the vertical steel horizontally" if share else ""
        return (
            f"{LINEAR} {strengths_in_words(self._check, self.model)} "
            f"The steel works at {in_mpa(steel, units)}, and cracked concrete at up to {in_mpa(cracked, units)}. "
            f"Give each face at least {self._least_amounts} mm²/m each way{secondary}, "
            "which a_x and a_y do not include. This covers neither anchorage, crack widths nor buckling."
        )

    @cached_property
    def _section_rows(self) -> dict[str, Values]:
        rows = {}
        for name, cut in self.model.sections.items():
            rows[name] = self.section(cut.start, cut.end, side=cut.side)
            pieces = rows[name].pieces
            if len(pieces) > 1:
                rows |= {f"{name}, piece {number}": piece for number, piece in enumerate(pieces, 1)}
        return rows

    def _section_table(self) -> Table:
        key = self._basis.key("wall_ties")
        return Table(key, "Steel across the sections", ties.COLUMNS, self._section_rows, ties.NOTE)


def in_axes_of_cut(forces: np.ndarray, direction: complex) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The normal force on a cut, and by Annex F what the bars across it and those along it must carry."""
    xx, yy, xy = forces
    normal, shear = on_cut(xx, yy, xy, direction)
    across, along, _ = rules.orthogonal(normal, xx + yy - normal, shear)
    return normal, across, along


def _strut_across(forces: np.ndarray, axis: int) -> np.ndarray:
    """The concrete's compression from the mean forces on a strip across the bars of this axis.

    A strut that runs along the strip is not spread by that mean: the strips of the other axis judge it. So the
    compression along the strip counts only up to that across it.
    """
    across = forces[axis]
    along = forces[1 - axis]
    shear = forces[2]
    along = np.maximum(along, np.minimum(across, 0))
    return rules.orthogonal(across, along, shear)[2]
