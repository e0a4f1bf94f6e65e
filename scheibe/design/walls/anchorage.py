"""The anchorage of a wall's straight bars, by EN 1992-1-1:2004, 8.4."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple, cast

import numpy as np
import shapely

from grids.curves import dot
from scheibe.core.calculation import Governing
from scheibe.core.dimensions import LENGTH, STRESS
from scheibe.core.errors import InputError
from scheibe.core.fields import Number
from scheibe.core.model import Model
from scheibe.core.records import entry
from scheibe.core.result import Result
from scheibe.core.tables import Quantity, Table, Values, Verdict
from scheibe.core.units import unit_label
from scheibe.design import formulas
from scheibe.design.amounts import with_unit
from scheibe.design.common import ConcreteCheck, materials_of, partial_factors
from scheibe.design.grades import STANDARD, megapascal
from scheibe.design.stated import stated_steel
from scheibe.design.worked import Worksheet
from scheibe.geometry.region import NEAR
from scheibe.plane.body import body_of
from scheibe.plane.reinforcement import Bars, millimetre
from scheibe.walls.outline.model import Wall
from scheibe.walls.outline.supports import Bearing

_TIE_ZONE = 0.25  # of the wall's height: bars so near a bearing are the tie of its node
_ALONG = np.cos(np.radians(45))  # bars that are steeper than this to a bearing do not run over it

_COLUMNS = (
    Quantity("f_bd", STRESS, "the strength of the bond"),
    Quantity("l_bd", LENGTH, "what a straight end needs"),
    Quantity("room", LENGTH, "from an end over a bearing to that bearing's inner face"),
    Quantity("bearing"),
    Quantity("utilisation", meaning="must not exceed 1"),
)


class _Room(NamedTuple):
    length: float
    bearing: str
    end: complex


@dataclass(frozen=True, kw_only=True)
class Anchorage(ConcreteCheck):
    """The length that the straight `bars` of a wall's reinforcement need, against their room over the bearings.

    They are anchored for `steel_stress`, by default f_yd, so the loads do not matter.
    """

    kind = "anchorage"
    _applies_to = ("wall",)

    steel_stress: float | None = entry(Number(STRESS, above=0), default=None)

    def _check_model(self, model: Model) -> None:
        super()._check_model(model)
        if not stated_steel(cast(Wall, model)).reinforcement.bars:
            raise InputError("the reinforcement has no 'bars' to anchor. Add them, or remove this check.")
        f_yk = materials_of(self, model).steel.f_yk
        if self.steel_stress is not None and not f_yk / 20 <= self.steel_stress <= f_yk:
            message = f'is {self.steel_stress / f_yk:.2g} times the yield strength. Give it a unit, as in "300 MPa".'
            raise InputError(message, ("steel_stress",))

    def apply(self, result: Result) -> Mapping[str, Values]:
        """For each set of bars. Those with a rigid bond have no values."""
        wall = self._basis(result).source.model
        return {name: self._row(wall, bars) for name, bars in stated_steel(wall).reinforcement.bars.items()}

    def _row(self, wall: Wall, bars: Bars) -> Values:
        row: dict[str, float | str | None] = dict.fromkeys(column.name for column in _COLUMNS)
        if bars.bond not in formulas.BOND_FACTORS:
            return Values(row)
        sheet = self._sheet(wall, bars)
        length = sheet["l_bd"] * millimetre(wall.units)
        row |= {"f_bd": sheet["f_bd"] * megapascal(wall.units), "l_bd": length}
        room = _least_room(wall, bars)
        if room is not None:
            row |= {"room": room.length, "bearing": room.bearing, "utilisation": length / room.length}
        return Values(row)

    def _sheet(self, wall: Wall, bars: Bars) -> Worksheet:
        sheet = Worksheet(wall.units)
        concrete, _ = materials_of(self, wall)
        gamma_c = partial_factors(self, wall).gamma_c
        diameter = sheet.taken("phi", "the diameter", bars.diameter, "mm")
        cover = sheet.taken("c_d", "the cover", stated_steel(wall).reinforcement.cover, "mm", "Figure 8.3")
        f_ctm = min(sheet.in_unit(concrete.f_ctm, "MPa"), formulas.MOST_BOND_TENSION)
        sheet.given("f_ctm", f"{concrete.name}, and at most that of C60/75", f_ctm, "MPa", "Table 3.1")
        sheet.given("eta_1", f"{bars.bond} bond", formulas.BOND_FACTORS[bars.bond], "", "8.4.2 (2)")
        bond = float(formulas.bond_strength(f_ctm, gamma_c, diameter, bars.bond))
        formula = "2.25 · {eta_1} · min((132 - {phi}) / 100, 1) · 0.7 · {f_ctm} / {gamma_c}"
        sheet.step("f_bd", formula, bond, "MPa", "8.4.2 (8.2)", gamma_c=gamma_c)
        if self.steel_stress:
            stress = sheet.taken("sigma_sd", "steel_stress", self.steel_stress, "MPa")
        else:
            stress = sheet.step("sigma_sd", "{f_yd}", sheet.steel(self, wall), "MPa")
        sheet.step("l_b_rqd", "{phi} · {sigma_sd} / (4 · {f_bd})", diameter * stress / (4 * bond), "mm", "8.4.3 (8.3)")
        formula = "min(max(1 - 0.15 · ({c_d} - {phi}) / {phi}, 0.7), 1)"
        sheet.step("alpha_2", formula, float(formulas.cover_factor(cover, diameter)), "", "Table 8.2")
        length = float(formulas.anchorage_length(diameter, stress, bond, cover))
        formula = "max({alpha_2} · {l_b_rqd}, 0.3 · {l_b_rqd}, 10 · {phi}, 100)"
        sheet.step("l_bd", formula, length, "mm", "8.4.4 (8.4, 8.6)")
        return sheet

    def _governing(self, wall: Wall, name: str, row: Values) -> Governing:
        bars = stated_steel(wall).reinforcement.bars[name]
        sheet = self._sheet(wall, bars)
        room = _least_room(wall, bars)
        end = complex(*bars.start)
        if room is not None:
            end = room.end
            sheet.taken("room", f"to the inner face of the bearing '{room.bearing}'", room.length, "mm", "6.5.4 (7)")
            sheet.step("utilisation", "{l_bd} / {room}", row.utilisation)
        return Governing(
            place=f"the bars '{name}'",
            x=end.real,
            y=end.imag,
            combination=None,
            demand=row.l_bd,
            resistance=row.room,
            unit=unit_label(wall.units, LENGTH),
            utilisation=row.utilisation,
            clause=f"{STANDARD}, 8.4",
            steps=sheet.steps,
        )

    def tables(self, result: Result) -> list[Table]:
        basis = self._basis(result)
        wall = basis.source.model
        rows = self.apply(result)
        bonded = [name for name, row in rows.items() if row.l_bd is not None]
        judged = [name for name in bonded if rows[name].room is not None]
        failing = [name for name in judged if rows[name].utilisation > 1]
        worst = max(bonded, key=lambda name: (rows[name].utilisation or 0, rows[name].l_bd), default=None)
        sentences = []
        if worst in judged:
            row = rows[worst]
            needed, room = (with_unit(wall.units, length, LENGTH) for length in (row.l_bd, row.room))
            sentences.append(
                f"Anchorage utilisation {row.utilisation:.2f}: at any load, the bars '{worst}' need {needed} against "
                f"{room} of room over {row.bearing} (8.4)."
            )
        if failing:
            sentences.append(f"Too short: {', '.join(failing)}. Give them loops, hooks or thinner bars.")
        if len(judged) < len(bonded):
            names = ", ".join(name for name in bonded if name not in judged)
            sentences.append(f"NOT judged, since they end over no bearing: {names}. Run them on by l_bd.")
        if len(bonded) < len(rows):
            names = ", ".join(name for name in rows if name not in bonded)
            sentences.append(f"NOT checked, since their bond is rigid: {names}.")
        note = "For straight bars in tension, without a gain from links or pressure. Meshes and laps are not checked."
        return [
            Table(
                basis.key("anchorage"),
                f"Anchorage, {STANDARD}",
                _COLUMNS,
                rows,
                note,
                verdict=Verdict(not failing if judged else None, " ".join(sentences)),
                governing=None if worst is None else self._governing(wall, worst, rows[worst]),
            )
        ]


def _least_room(wall: Wall, bars: Bars) -> _Room | None:
    start = complex(*bars.start)
    end = complex(*bars.end)
    rooms = [*_rooms(wall, start, end), *_rooms(wall, end, start)]
    return min(rooms, key=lambda room: room.length, default=None)


def _rooms(wall: Wall, end: complex, far_end: complex) -> Iterator[_Room]:
    """Over each bearing that this end of the bars stands right above."""
    body = body_of(wall)
    near = NEAR * body.frame.size
    way = (far_end - end) / abs(far_end - end)
    for name, support in wall.supports.items():
        if not isinstance(support, Bearing):
            continue
        points, normals = body.trace(support)
        faces = points[[0, -1]] @ (1, 1j)
        length = abs(faces[1] - faces[0])
        inward = complex(*normals[len(normals) // 2])
        along = 1j * inward * np.sign(dot(1j * inward, way))
        if dot(along, way) < _ALONG:
            continue
        to_faces = dot(faces - end, along)
        above = dot(end - faces[0], inward)
        height = np.ptp(np.array(wall.polygon.exterior.coords) @ (inward.real, inward.imag))
        if to_faces.min() > near or to_faces.max() < -near or not -near <= above <= max(length, _TIE_ZONE * height):
            continue
        foot = end - above * inward
        if wall.polygon.buffer(near).covers(shapely.LineString([(end.real, end.imag), (foot.real, foot.imag)])):
            room = min(to_faces.max() / dot(along, way), abs(far_end - end))
            yield _Room(max(float(room), near), name, end)
