"""The steel of a wall against what it has: its meshes point by point or, where it has bars, across its cuts."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np
import shapely

from scheibe.core.calculation import Governing
from scheibe.core.tables import Quantity, Table, Values
from scheibe.design.common import Row
from scheibe.design.compared import MISSING, ComparedDesign, Layers, Shortfall, provided_quantities, together
from scheibe.design.cuts import Cut
from scheibe.design.field import Judgement
from scheibe.design.grades import STANDARD, STEEL_AREA, in_mm2, in_mm2_per_m
from scheibe.design.peaks.search import BOTH
from scheibe.design.walls.calculation import write_pull
from scheibe.design.walls.reinforcement import EXTREMES, REPORTED, WallDesign, in_axes_of_cut
from scheibe.design.worked import Worksheet
from scheibe.plane.body import body_of

if TYPE_CHECKING:
    from scheibe.design.walls.check import WallReinforcement

_MESHES = {"x": "bottom_x", "y": "bottom_y"}  # both faces are alike
_ADDED = provided_quantities(_MESHES)
_IDLE = 0.01  # of the greatest need on a cut: bars that cross it where it needs less are not pulled
_ROUNDING = 1e-6  # in mm²
_ON_CUTS = (
    Quantity("mesh_lacks", STEEL_AREA, "at each point, the minimum included, summed along the cut for both faces"),
    Quantity("bars", STEEL_AREA, "that cross the cut; inclined ones by their component"),
    Quantity("idle_bars", STEEL_AREA, "those of them that lie where they are not needed"),
    Quantity("missing", STEEL_AREA, "mesh_lacks less bars"),
)


def _pulled(required: np.ndarray, bars: np.ndarray) -> np.ndarray:
    """The area of those `bars` that lie where steel is `required`. The last axis runs along the cut."""
    return np.asarray((bars * (required > _IDLE * required.max(-1, keepdims=True))).sum(-1))


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ProvidedWallDesign(ComparedDesign, WallDesign):
    """The design of a wall that states its reinforcement. It also has `a_x_provided`, `a_y_provided` and `missing`."""

    quantities = (*WallDesign.quantities, *_ADDED)
    _reported = (*REPORTED, *(quantity.name for quantity in _ADDED))
    _extremes = (*EXTREMES, (MISSING.name, 1))
    _meshes = _MESHES
    _steel_clause = "Annex F, 9.6 and 9.7"

    _check: WallReinforcement

    def _needs(self, forces: np.ndarray, thickness: np.ndarray, bars: tuple[int, ...], steel: np.ndarray) -> Layers:
        required = self._demands(forces, thickness, bars, steel)
        least = required["a_min"].max(0) if "a_min" in required else self._least(thickness)
        axes = ["xy"[axis] for axis in bars]
        return {axis: np.maximum(required[f"a_{axis}"].max(0), least) for axis in axes}

    def _work_out_need(self, sheet: Worksheet, shortfall: Shortfall) -> None:
        peak = shortfall.peak
        self._write_forces(sheet, peak)
        own, other = ("n_x", "n_y") if shortfall.layer == "x" else ("n_y", "n_x")
        pull = write_pull(sheet, own, other, "n_xy")
        stress = self._write_steel_stress(sheet)
        sheet.step("a_req", "1000 · {n_steel} / (2 · {sigma_s})", 500 * pull / stress, "mm²/m", "in each face")
        demands = self._demands(peak.combined, peak.thickness, peak.bars, peak.steel)
        least = demands.get("a_min", self._least(peak.thickness)).max()
        sheet.given("a_min", "the least mesh, or its share of the vertical bars", least, "mm²/m", "9.6.3, 9.7")
        sheet.step("a_need", "max({a_req}, {a_min})", shortfall.needed, "mm²/m")

    def _write_steel_stress(self, sheet: Worksheet) -> float:
        if self._check.steel_stress:
            return sheet.taken("sigma_s", "steel_stress", self._check.steel_stress, "MPa")
        return sheet.step("sigma_s", "{f_yd}", sheet.steel(self._check, self.model), "MPa")

    def _tie(self, cut: Cut, direction: complex, sections: Mapping[str, Values]) -> Row:
        row = super()._tie(cut, direction, sections)
        units = self.model.units
        sample = self._sampler.at(cut.part, cut.points, fitted=True)
        forces = self._sampler.combined(sample)
        steel = self._search.steel_at(cut.points)
        by_combination = self._per_face(in_axes_of_cut(forces, direction)[1])
        required = by_combination.max(0)
        least = self._demands(forces, sample.thickness, BOTH, steel)["a_min"].max(0)
        given = self._given(steel)
        mesh = given["x"] * direction.imag**2 + given["y"] * direction.real**2
        metres = in_mm2(cut.length, units) / in_mm2_per_m(1.0, units)
        lacking = 2 * float(np.maximum(np.maximum(required, least) - mesh, 0) @ metres)
        if lacking and row["singular"]:  # the points miss a part of the peak, which the area across the cut has
            lacking += max(row["area_envelope"] - 2 * float(required @ metres), 0)
        crossing = self._bars_on(cut)
        bars = float(crossing.sum())
        idle = bars - float(_pulled(required, crossing))
        # The bars at one end of a cut do not serve a combination that pulls at the other.
        lacks = 2 * np.maximum(by_combination - mesh, 0) @ metres
        short = float((lacks - _pulled(by_combination, crossing)).max())
        if short > max(lacking - bars + idle, 0) + _ROUNDING:
            idle = bars - lacking + short
        return row | {"mesh_lacks": lacking, "bars": bars, "idle_bars": idle, "missing": max(lacking - bars, 0.0)}

    def _bars_on(self, cut: Cut) -> np.ndarray:
        """For each point of a cut, the area of the bars that cross there, in mm²."""
        assert self._provided is not None  # this class is chosen for that
        points = body_of(self.model).frame.outward(cut.points)
        areas = np.zeros(len(points))
        for name, area in self._provided.bars_across(points[0], points[-1]).items():
            bars = self._provided.reinforcement.bars[name]
            nearest = shapely.distance(shapely.LineString([bars.start, bars.end]), shapely.points(points)).argmin()
            areas[nearest] += area
        return in_mm2(areas, self.model.units)

    def _section_table(self) -> Table:
        table = super()._section_table()
        return replace(table, columns=(*table.columns, *_ON_CUTS))

    def _judgement(self) -> Judgement:
        assert self._provided is not None  # this class is chosen for that
        by_points = super()._judgement()
        if not self._provided.reinforcement.bars:
            return by_points
        if not self._section_rows:
            advice = " The bars do NOT count, since they are judged at cuts: add sections across them."
            return by_points._replace(outcome=by_points.outcome + advice)
        return together(self._concrete_judgement(), self._at_cuts())

    def _at_cuts(self) -> Judgement:
        rows = self._section_rows

        def urgency(name: str) -> tuple[float, float]:
            row = rows[name]
            useful = row["bars"] - row["idle_bars"]
            return max(row["mesh_lacks"] - useful, 0), row["mesh_lacks"] / useful if useful > 0 else 0

        name = max(rows, key=urgency)
        row = rows[name]
        missing, usage = urgency(name)
        useful = row["bars"] - row["idle_bars"]
        under = f" under {row['combination']}" if row["combination"] and not row["idle_bars"] else ""
        start = f"Steel is MISSING, {max(missing, 1):.0f} mm²" if missing else "The provided steel is enough"
        outcome = (
            f"{start}: across '{name}'{under}, the mesh lacks {row['mesh_lacks']:.0f} mm², against {useful:.0f} mm² of "
            f"bars ({self._steel_clause})."
        )
        if row["idle_bars"]:
            outcome += f" A further {row['idle_bars']:.0f} mm² lie where they are not needed, and do not count."
        outcome += " A wall with bars is judged only at its cuts, for the steel across them, and not point by point."
        shortfall = self._shortfall
        if shortfall.missing:
            where = self._greatest.where(shortfall.peak)
            outcome += f" The mesh alone lacks up to {shortfall.missing:.0f} mm²/m in a_{shortfall.layer}{where}."
        governing = Governing(
            place=f"the section '{name}'",
            x=row["tie_x"],
            y=row["tie_y"],
            combination=row["combination"],
            demand=row["mesh_lacks"],
            resistance=useful,
            unit="mm²",
            utilisation=None if missing and not useful else usage,
            clause=f"{STANDARD}, {self._steel_clause}",
            steps=self._cut_sheet(row, missing).steps,
        )
        return Judgement(not missing, outcome, governing, self._missing_row())

    def _cut_sheet(self, row: Mapping[str, float], missing: float) -> Worksheet:
        sheet = Worksheet(self.model.units)
        sheet.taken("F_s", "the pull on the steel, summed along the cut", row["steel_force"], "N", "Annex F")
        self._write_steel_stress(sheet)
        sheet.step("A_req", "{F_s} / {sigma_s}", row["area"], "mm²")
        sheet.given("A_lack", "what the mesh lacks at each point, summed for both faces", row["mesh_lacks"], "mm²")
        sheet.given("A_bars", "the bars that cross the cut where it is pulled", row["bars"] - row["idle_bars"], "mm²")
        sheet.step("missing", "max({A_lack} - {A_bars}, 0)", missing, "mm²")
        return sheet
