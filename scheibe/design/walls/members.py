"""The end bars and the stirrups of each pier and lintel of a wall with storeys, by EN 1992-1-1:2004."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple, cast

import numpy as np

from grids.curves import dot
from scheibe.core.audit import figure
from scheibe.core.calculation import Governing
from scheibe.core.dimensions import FORCE, LENGTH, MOMENT
from scheibe.core.errors import InputError
from scheibe.core.fields import FrozenDict, Number
from scheibe.core.model import Model
from scheibe.core.records import entry
from scheibe.core.result import Result
from scheibe.core.tables import Quantity, Table, Values, Verdict
from scheibe.core.units import METRES
from scheibe.design import rules
from scheibe.design.basis import Basis
from scheibe.design.common import COMBINATION, LINEAR, ConcreteCheck, Row, materials_of, strengths_in_words
from scheibe.design.grades import STANDARD, STEEL_AREA, STEEL_PER_LENGTH, in_mm2, in_mm2_per_m
from scheibe.design.stated import check_axis_distance
from scheibe.design.walls.member_rules import Rectangle
from scheibe.design.walls.member_sheets import Forces, write_bending, write_shear
from scheibe.design.worked import Worksheet
from scheibe.fields.field import solution_of
from scheibe.plane.body import body_of
from scheibe.plane.sides import beside
from scheibe.walls import Wall, WallResult
from scheibe.walls.storeys.members import Cut, Member, pieces_of
from scheibe.walls.storeys.tables import forces_on

_END_SHARE = 0.1  # of the depth: the bars of an end zone that is a fifth of it
_MOST_END_SHARE = 0.25  # the two end zones then fill the depth
_LEAST_END_DISTANCE = 0.05  # m: cover, a stirrup and half a bar
_LEAST_IN_PIER = 0.001  # horizontal steel over the concrete, by 9.6.3(1)
_SAMPLES = np.linspace(0.001, 0.999, 101)  # along a cut, for its least thickness

_COLUMNS = (
    Quantity("bars", STEEL_AREA, "at each end of the section: both edges of a pier, top and bottom of a lintel"),
    Quantity("cut", meaning="where they are needed"),
    COMBINATION,
    Quantity("normal", FORCE, "there, tension positive"),
    Quantity("moment", MOMENT, "together with it, about the middle of the section"),
    Quantity("depth", LENGTH, "of that section, in the wall's plane"),
    Quantity("end_distance", LENGTH, "from each end to the centroid of its bars"),
    Quantity("stirrups", STEEL_PER_LENGTH, "all legs together; in a pier, the horizontal bars of both faces"),
    Quantity("shear", FORCE, "that needs them"),
    Quantity("shear_by"),
    Quantity("cot_theta", meaning="of the struts"),
    Quantity("steel_utilisation", meaning="the bars over the most that is allowed; must not exceed 1"),
    Quantity("shear_utilisation", meaning="the shear over V_Rd,max at 45°; must not exceed 1"),
)


class _Compared(NamedTuple):
    demand: float
    resistance: float
    unit: str
    clause: str


class _Proof(NamedTuple):
    utilisation: float
    words: str  # the place, the combination, the demand, the resistance and the clause
    governing: Governing


def _worst(proofs: Iterable[_Proof]) -> _Proof:
    return max(proofs, key=lambda proof: proof.utilisation)


class _Design(NamedTuple):
    row: Row
    worst: _Proof


@dataclass(frozen=True, kw_only=True)
class PiersAndLintels(ConcreteCheck):
    """The end bars and the stirrups of each pier and lintel of a wall with storeys.

    `pier_end_distance` and `lintel_end_distance` reach from each end of a section to the centroid of its bars. By
    default they are a tenth of its depth, and they are never more than a quarter. `cot_theta` limits how flat the
    struts may lie. `maximum_ratio` limits the steel in the end zone of a pier, and in the section of a lintel.
    """

    kind = "piers-and-lintels"
    _applies_to = ("wall",)

    pier_end_distance: float | None = entry(Number(LENGTH, above=0), default=None)
    lintel_end_distance: float | None = entry(Number(LENGTH, above=0), default=None)
    cot_theta: float = entry(Number(at_least=1, at_most=3), default=2.5)
    maximum_ratio: float = entry(Number(above=0, at_most=1), default=0.04)

    def _check_model(self, model: Model) -> None:
        super()._check_model(model)
        if not cast(Wall, model).storeys:
            raise InputError("the wall has no storeys, so no piers and lintels. List their levels in geometry.storeys.")
        check_axis_distance("pier_end_distance", self.pier_end_distance, model.units)
        check_axis_distance("lintel_end_distance", self.lintel_end_distance, model.units)

    def apply(self, result: Result) -> Values:
        """`piers` and `lintels`, each by names such as "3-1", with the values of the check's tables."""
        piers, lintels = self.tables(result)
        return Values({"piers": FrozenDict(piers.rows), "lintels": FrozenDict(lintels.rows)})

    def tables(self, result: Result) -> list[Table]:
        basis: Basis[WallResult] = self._basis(result)
        wall = basis.source.model
        members = body_of(wall).members
        note = (
            f"{LINEAR} {strengths_in_words(self, wall)} Each section is a rectangle with equal bars at both ends, "
            "which run the member's whole length. The wall between these members, the web's mesh, anchorage, "
            "and buckling and bending out of the plane are not checked. No provided steel is compared."
        )
        tables = []
        for designer, own in ((_Piers(self, basis), members.piers), (_Lintels(self, basis), members.lintels)):
            designs = {member.name: designer.design(member) for member in own}
            rows = {name: Values(design.row) for name, design in designs.items()}
            key = basis.key(f"{designer.word}_reinforcement")
            title = f"Reinforcement of the {designer.word}s, {STANDARD}"
            verdict = designer.verdict(designs)
            governing = _worst(design.worst for design in designs.values()).governing if designs else None
            tables.append(Table(key, title, _COLUMNS, rows, note, verdict=verdict, governing=governing))
        return tables


class _Designer(ABC):
    """What piers and lintels have in common."""

    word: str
    steel_clause: str

    def __init__(self, check: PiersAndLintels, basis: Basis[WallResult]) -> None:
        self.check = check
        self.basis = basis
        self.wall = basis.source.model
        self.units = self.wall.units
        self.body = body_of(self.wall)

    @property
    @abstractmethod
    def given_end_distance(self) -> float | None: ...

    def bars(self, forces: Forces, span: float) -> float:
        return forces.section.end_bars(forces.normal, forces.moment)

    @abstractmethod
    def most_bars(self, section: Rectangle) -> float: ...

    @abstractmethod
    def least_stirrups(self, section: Rectangle) -> float: ...

    def design(self, member: Member) -> _Design:
        """More bars never lower the resistance, so the most that any combination needs serves all."""
        span = member.span * self.body.frame.size
        cuts = member.ends | ({"middle": member.middle} if member.middle else {})
        acting = [forces for name, cut in cuts.items() for forces in self._forces(name, cut)]
        bending, of_steel = self._bending(member, acting, span)
        shear, of_struts = self._shear(member, acting, span)
        return _Design(bending | shear, _worst([of_steel, of_struts]))

    def _bending(self, member: Member, acting: list[Forces], span: float) -> tuple[Row, _Proof]:
        needs = [(self.bars(forces, span), forces) for forces in acting]
        area, governing = max(needs, key=lambda need: (need[0], abs(need[1].moment)))
        dense, crowded = max(needs, key=lambda need: need[0] / self.most_bars(need[1].section))
        allowed = self.most_bars(crowded.section)
        row = {
            "bars": in_mm2(area, self.units),
            "cut": governing.cut,
            "combination": governing.combination,
            "normal": governing.normal,
            "moment": governing.moment,
            "depth": governing.section.depth,
            "end_distance": governing.section.end_distance,
            "steel_utilisation": dense / allowed,
        }
        force = self.units.force
        words = (
            f"{self._place(member, crowded)}: N_Ed = {figure(crowded.normal)} {force} with M_Ed = "
            f"{figure(crowded.moment)} {force}·{self.units.length} needs {in_mm2(dense, self.units):.0f} mm² at each "
            f"end (6.1), against at most {in_mm2(allowed, self.units):.0f} mm² ({self.steel_clause})"
        )
        sheet = self._sheet()
        write_bending(sheet, crowded, dense, allowed)
        compared = _Compared(sheet["A_s"], sheet["A_max"], "mm²", f"6.1 and {self.steel_clause}")
        return row, self._proof(member, crowded, words, compared, sheet)

    def _shear(self, member: Member, acting: list[Forces], span: float) -> tuple[Row, _Proof]:
        trusses = [(own.section.stirrups(own.normal, own.shear, span, self.check.cot_theta), own) for own in acting]
        stirrups, governing = max(trusses, key=lambda truss: truss[0].area_per_length)
        struts, crushed = max(trusses, key=lambda truss: truss[0].utilisation)
        least = max(self.least_stirrups(forces.section) for forces in acting)
        row = {
            "stirrups": in_mm2_per_m(max(stirrups.area_per_length, least), self.units),
            "shear": governing.shear,
            "shear_by": governing.combination,
            "cot_theta": stirrups.cot_theta,
            "shear_utilisation": struts.utilisation,
        }
        words = (
            f"{self._place(member, crushed)}: V_Ed = {figure(abs(crushed.shear))} {self.units.force} against "
            f"V_Rd,max = {figure(struts.crushing)} {self.units.force} (6.2.3, equation 6.9)"
        )
        sheet = self._sheet()
        write_shear(sheet, crushed, struts)
        compared = _Compared(abs(crushed.shear), struts.crushing, self.units.force, "6.2.3, equation 6.9")
        return row, self._proof(member, crushed, words, compared, sheet)

    def _sheet(self) -> Worksheet:
        sheet = Worksheet(self.units)
        sheet.concrete(self.check, self.wall)
        sheet.steel(self.check, self.wall)
        return sheet

    def _proof(self, member: Member, forces: Forces, words: str, compared: _Compared, sheet: Worksheet) -> _Proof:
        governing = Governing(
            place=f"{self.word} {member.name} {forces.cut}",
            x=forces.middle.real,
            y=forces.middle.imag,
            combination=forces.combination,
            demand=compared.demand,
            resistance=compared.resistance,
            unit=compared.unit,
            utilisation=sheet["utilisation"],
            clause=f"{STANDARD}, {compared.clause}",
            steps=sheet.steps,
        )
        return _Proof(sheet["utilisation"], words, governing)

    def _place(self, member: Member, forces: Forces) -> str:
        return f"{self.word} {member.name} {forces.cut}, in '{forces.combination}'"

    def _forces(self, name: str, cut: Cut) -> Iterator[Forces]:
        """A cut may cross an opening of another storey. Each piece then has its own forces."""
        frame = self.body.frame
        direction = (cut.end - cut.start) / abs(cut.end - cut.start)
        pieces = pieces_of(self.body.edges, *beside(*cut))
        by_combination = {key: forces_on(solution_of(result), cut) for key, result in self.basis.loaded.items()}
        for index, (first, last) in enumerate(pieces):
            label = f"{name}, piece {index + 1}" if len(pieces) > 1 else name
            section = self._section(first, last)
            middle = complex(*frame.outward(np.array((first + last) / 2)))
            for combination, whole in by_combination.items():
                own = whole.pieces[index]
                arm = float(dot(direction, middle - complex(own.centroid_x, own.centroid_y)))
                moment = own.moment + arm * own.normal
                yield Forces(label, middle, combination, section, own.normal, own.shear, moment, own.tension)

    def _section(self, first: complex, last: complex) -> Rectangle:
        """As wide as the least thickness on the cut."""
        frame = self.body.frame
        depth = abs(last - first) * frame.size
        width = float(self.body.thickness_at(frame.outward(first + (last - first) * _SAMPLES)).min())
        usual = max(_END_SHARE * depth, _LEAST_END_DISTANCE / METRES[self.units.length])
        end_distance = min(self.given_end_distance or usual, _MOST_END_SHARE * depth)
        concrete, steel = materials_of(self.check, self.wall)
        return Rectangle(depth, width, end_distance, concrete, steel, self.units)

    def verdict(self, designs: Mapping[str, _Design]) -> Verdict | None:
        """A member without cuts was not designed, so the others cannot pass for all."""
        missing = [sentence for sentence in self.body.members.left_out if sentence.startswith(self.word)]
        undesigned = "".join(f" NOT designed: {sentence}" for sentence in missing)
        if not designs:
            return self.basis.verdict(None, undesigned.strip()) if missing else None
        worst = _worst(design.worst for design in designs.values())
        failing = [name for name, design in designs.items() if design.worst.utilisation > 1]
        outcome = f"Utilisation {worst.utilisation:.2f} at {worst.words}."
        if failing:
            return self.basis.verdict(False, f"{outcome} Overloaded: {', '.join(failing)}.{undesigned}")
        return self.basis.verdict(None if missing else True, outcome + undesigned)


class _Piers(_Designer):
    word = "pier"
    steel_clause = "9.6.2, applied to the end zone"

    @property
    def given_end_distance(self) -> float | None:
        return self.check.pier_end_distance

    def most_bars(self, section: Rectangle) -> float:
        return self.check.maximum_ratio * 2 * section.end_distance * section.width

    def least_stirrups(self, section: Rectangle) -> float:
        return _LEAST_IN_PIER * section.width


class _Lintels(_Designer):
    word = "lintel"
    steel_clause = "9.2.1.1, applied to top and bottom together"

    @property
    def given_end_distance(self) -> float | None:
        return self.check.lintel_end_distance

    def bars(self, forces: Forces, span: float) -> float:
        section = forces.section
        area = super().bars(forces, span)
        if section.depth > span:  # sections do not stay plane, and the lever arm is far less than the depth
            return max(area, forces.tension / section.steel.f_yd)
        least_ratio = rules.least_bending_ratio(section.concrete.f_ctm, section.steel.f_yk)
        return max(area, least_ratio * section.width * section.effective_depth)

    def most_bars(self, section: Rectangle) -> float:
        return self.check.maximum_ratio * section.depth * section.width / 2

    def least_stirrups(self, section: Rectangle) -> float:
        return section.least_stirrups
