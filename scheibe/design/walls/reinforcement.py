"""The mesh of a concrete wall by Annex F of EN 1992-1-1:2004, and the steel across its cuts."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from grids.curves import dot
from scheibe.core.dimensions import FORCE, LENGTH, STRESS
from scheibe.core.fields import Number
from scheibe.core.records import entry
from scheibe.core.tables import Quantity, Table, Values
from scheibe.design import rules
from scheibe.design.common import COMBINATION, LINEAR, ConcreteCheck, governing, in_mpa
from scheibe.design.field import Cut, DesignField, joined
from scheibe.design.grades import STANDARD, STEEL_AREA, STEEL_PER_LENGTH, in_mm2, in_mm2_per_m
from scheibe.design.peaks.greatest import RATIO, UTILISATION, Strength
from scheibe.design.peaks.search import BOTH, Peak, strip_means
from scheibe.design.peaks.strips import Spots, strips_across
from scheibe.fields.principal import on_cut, principal
from scheibe.plane.body import body_of

_LEAST_ZONE = 0.05  # of a cut's tension or compression: a zone with less is not counted
_NOISE = 1e-3
_CUT_COLUMNS = (
    Quantity("area", STEEL_AREA, "of the bars across the cut, both faces together"),
    Quantity("steel_force", FORCE, "what those bars carry: the tension, and their share of the shear"),
    Quantity("tension", FORCE, "the sum of the tensile normal stresses"),
    Quantity("shear", FORCE, "along the cut, on the face that looks to its right"),
    COMBINATION,
    Quantity("area_envelope", STEEL_AREA, "as area, but enough at every point of the cut for every combination"),
    Quantity("ties", meaning="how many separate zones of tension the cut has"),
    Quantity("struts", meaning="how many of compression"),
    Quantity("tie_x", LENGTH, "where the tension acts; with several ties, their resultant"),
    Quantity("tie_y", LENGTH),
    Quantity("lever_arm", LENGTH, "from the resultant of the tension to that of the compression"),
    Quantity("a_along", STEEL_PER_LENGTH, "the most that bars along the cut need in each face, as stirrups"),
    Quantity("singular", meaning="the cut meets a singular point's zone"),
)


@dataclass(frozen=True, kw_only=True)
class WallReinforcement(ConcreteCheck):
    """Bars along x and y in both faces of a wall, by Annex F of EN 1992-1-1:2004.

    Concrete that is pulled by more than `cracking_ratio` of its compression keeps only `nu` of its strength.
    Near a singular point the design is for the mean over a strip `strip_width` wide, by default the thickness.
    """

    kind = "wall-reinforcement"
    _applies_to = ("wall",)

    steel_stress: float | None = entry(Number(STRESS, above=0), default=None)
    nu: float | None = entry(Number(above=0, at_most=1), default=None)
    cracking_ratio: float = entry(Number(at_least=0, at_most=1), default=0.01)
    minimum_ratio: float = entry(Number(at_least=0, at_most=0.04), default=0.001)
    minimum_mm2_per_m: float = entry(Number(at_least=0), default=150.0)
    secondary_ratio: float = entry(Number(at_least=0, at_most=1), default=0.25)
    maximum_ratio: float = entry(Number(above=0, at_most=1), default=0.04)
    strip_width: float | None = entry(Number(LENGTH, above=0), default=None)

    def apply(self, result: Any) -> WallDesign:
        """The design at every point of a solved wall."""
        return WallDesign._of(self, result)

    def tables(self, result: Any) -> list[Table]:
        return self.apply(result).tables()


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class WallDesign(DesignField):
    """The steel that a wall needs and the use of its concrete, each the greatest over the combinations.

    `at` also gives the combination that governs, as `a_x_by` and so on.
    """

    quantities = (
        Quantity("a_x", STEEL_PER_LENGTH, "bars along x, in each face"),
        Quantity("a_y", STEEL_PER_LENGTH, "bars along y, in each face"),
        Quantity("a_min", STEEL_PER_LENGTH, "the least mesh, in each face and direction"),
        Quantity("sigma_c", STRESS, "compression in the concrete between the cracks"),
        UTILISATION,
    )
    conventions = "Steel is given for each face. The concrete's compression is positive."
    _reported = ("a_x", "a_x_by", "a_y", "a_y_by", "a_min", "utilisation", "utilisation_by")
    _extremes = (("a_x", 1), ("a_y", 1), ("utilisation", 1))
    _strip_thicknesses = 1.0
    _strip_share = 1 / 3  # its mean is 2/3 of a beam's edge stress, which is what a plastic section would have
    _demand_dimension = STRESS

    @property
    def _limits(self) -> tuple[float, float, float]:
        """The stresses that the steel, the uncracked and the cracked concrete may take."""
        check = self._check
        concrete, steel = self._check._grades(self.model.units)
        cracked = check.nu * concrete.f_cd if check.nu else rules.cracked_strut(concrete.f_cd, concrete.nu_prime)
        return check.steel_stress or steel.f_yd, concrete.f_cd, cracked

    def _per_face(self, force: Any) -> Any:
        return in_mm2_per_m(force / self._limits[0] / 2, self.model.units)

    def _least(self, thickness: Any) -> Any:
        by_ratio = in_mm2_per_m(self._check.minimum_ratio * thickness, self.model.units)
        return np.maximum(by_ratio, self._check.minimum_mm2_per_m)

    def _demands(self, forces: np.ndarray, thickness: np.ndarray, bars: tuple[int, ...]) -> dict[str, np.ndarray]:
        along_x, along_y, strut = rules.orthogonal(*forces)
        if bars != BOTH:
            strut = _strut_across(forces, bars[0])
        _, whole, cracked = self._limits
        steel = [self._per_face(along_x), self._per_face(along_y)]
        found = {f"a_{'xy'[axis]}": steel[axis] for axis in bars}
        both_faces = 2 * np.max(list(found.values()), axis=0)
        found[RATIO.name] = both_faces / in_mm2_per_m(thickness, self.model.units)
        if 1 in bars:
            found["a_min"] = np.maximum(self._least(thickness), self._check.secondary_ratio * steel[1])
        found["sigma_c"] = strut / thickness
        found["utilisation"] = found["sigma_c"] / np.where(self._is_cracked(forces), cracked, whole)
        return found

    def _is_cracked(self, forces: np.ndarray) -> np.ndarray:
        """Without a threshold, the solution's error would decide whether a free edge in compression is cracked."""
        xx, yy, xy = forces
        mean = (xx + yy) / 2
        radius = np.hypot((xx - yy) / 2, xy)
        return mean + radius > self._check.cracking_ratio * (radius - mean)

    def _strength(self, peak: Peak) -> Strength:
        units = self.model.units
        _, whole, cracked = self._limits
        demand = self._demands(peak.forces, peak.thickness, peak.bars)["sigma_c"].item()
        if not self._is_cracked(peak.forces).item():
            return Strength(demand, whole, f"{in_mpa(demand, units)} against f_cd = {in_mpa(whole, units)}")
        tension = principal(*peak.forces / peak.thickness)[0].item()
        words = (
            f"{in_mpa(demand, units)} against {in_mpa(cracked, units)}, which is {cracked / whole:.2f} f_cd because a "
            f"tension of {in_mpa(tension, units)} cracks the concrete (cracking_ratio = {self._check.cracking_ratio:g})"
        )
        return Strength(demand, cracked, words)

    def _steel_along(self, cut: Cut, direction: complex, along: np.ndarray) -> float:
        """The most that bars along a cut need. `along` has their force at its points, which strips may stand in for."""
        spot, distance = self._spots.nearest(cut.points)
        most = along[:, distance >= 1].max(initial=0)
        met = np.unique(spot[distance < 1])
        spots = Spots(self._spots.centres[met], self._spots.widths[met])
        strips = strips_across(self._zone_edges, spots, direction)
        if len(strips.middles):
            xx, yy, xy = self._sampler.combined(strip_means(self._sampler, body_of(self.model).edges, strips))
            normal, shear = on_cut(xx, yy, xy, direction)
            most = max(most, rules.orthogonal(normal, xx + yy - normal, shear)[1].max())
        return float(self._per_face(most))

    def section(self, start: Any, end: Any) -> Values:
        """The steel across a straight cut, the place of its tie and its lever arm, in the combination that needs most.

        `pieces` holds the same for each pier or lintel that the cut crosses, each in its own worst combination.
        """
        first, last, _ = self._stretches(start, end)
        cuts = self._cuts(start, end)
        direction = (last - first) / abs(last - first)
        forces = [own.section(start, end) for own in self._loaded.values()]  # type: ignore[attr-defined]
        pieces = [self._tie(cut, direction, [own.pieces[number] for own in forces]) for number, cut in enumerate(cuts)]
        whole = self._tie(joined(cuts), direction, forces) if len(cuts) > 1 else pieces[0]
        return Values(whole | {"pieces": tuple(map(Values, pieces))})

    def _tie(self, cut: Cut, direction: complex, forces: list[Values]) -> dict[str, Any]:
        xx, yy, xy = self._forces(cut.part, cut.points)
        normal, shear = on_cut(xx, yy, xy, direction)
        across, along, _ = rules.orthogonal(normal, xx + yy - normal, shear)
        # The tension comes from the stress function, and holds at singular points too. Only the rest is summed here.
        totals = [own.tension for own in forces] + (across - np.maximum(normal, 0)) @ cut.length
        rows = {
            name: {"steel_force": float(total), **_zones(pull * cut.length, cut.piece, own), **_couple(own, direction)}
            for name, total, pull, own in zip(self._loaded, totals, normal, forces, strict=True)
        }
        row = governing(rows, "steel_force")
        beyond = float((across.max(0) - across[totals.argmax()]) @ cut.length)
        row |= {
            "area": in_mm2(row["steel_force"] / self._limits[0], self.model.units),
            "area_envelope": in_mm2((row["steel_force"] + beyond) / self._limits[0], self.model.units),
            "a_along": self._steel_along(cut, direction, along),
            "singular": bool(self._features.zone_at(cut.points).any()),
        }
        return {column.name: row[column.name] for column in _CUT_COLUMNS}

    def _tables(self) -> list[Table]:
        return [
            self._greatest_table("wall_reinforcement", f"Wall reinforcement, {STANDARD} Annex F", self._note()),
            self._probes_table("wall_reinforcement_probes", "Wall reinforcement at the probes"),
            self._section_table(),
        ]

    def _note(self) -> str:
        units = self.model.units
        steel, _, cracked = self._limits
        share = self._check.secondary_ratio
        secondary = f", and {100 * share:g} % of the vertical steel horizontally" if share else ""
        return (
            f"{LINEAR} {self._check._strengths(units)} The steel works at {in_mpa(steel, units)}, and cracked concrete "
            f"at up to {in_mpa(cracked, units)}. Give each face at least {self._least_amounts()} mm²/m each way"
            f"{secondary}, which a_x and a_y do not include. Anchorage, crack widths and buckling are not checked."
        )

    def _section_table(self) -> Table:
        rows: dict[str, Any] = {}
        for name, cut in self.model.sections.items():
            rows[name] = found = self.section(cut.start, cut.end)
            if len(found.pieces) > 1:
                rows |= {f"{name}, piece {number}": piece for number, piece in enumerate(found.pieces, 1)}
        note = (
            "Annex F in the axes of each cut, summed along it. Pieces are the piers or lintels, counted from the cut's "
            "start: reinforce each for its own row. Where area_envelope exceeds area, another combination pulls "
            "elsewhere on the cut. Ties and lever arms are those of the uncracked wall. "
            "With several ties or struts they are resultants, and do not say where the bars belong."
        )
        return Table(self._check._key(self.model, "wall_ties"), "Steel across the sections", _CUT_COLUMNS, rows, note)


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


def _couple(forces: Values, direction: complex) -> dict[str, float | None]:
    """The tension of a cut, and its distance from the compression."""
    tension = forces.tension
    compression = forces.tension - forces.normal
    lever_arm = None
    pulled = _is_pulled(forces)
    if pulled and compression > _NOISE * tension:
        tie = complex(forces.tension_x - forces.centroid_x, forces.tension_y - forces.centroid_y)
        lever_arm = abs(forces.moment + forces.normal * float(dot(direction, tie))) / compression
    place = {"tie_x": forces.tension_x, "tie_y": forces.tension_y} if pulled else {"tie_x": None, "tie_y": None}
    return {"tension": tension, "shear": forces.shear, "lever_arm": lever_arm, **place}


def _is_pulled(forces: Values) -> bool:
    """A tension this small against the other forces is the solution's error, and has no place."""
    return forces.tension_x is not None and forces.tension > _NOISE * (abs(forces.normal) + abs(forces.shear))


def _zones(normal: np.ndarray, piece: np.ndarray, forces: Values) -> dict[str, int]:
    """How many ties and struts the normal forces on the steps of a cut make."""
    sums = np.bincount(np.cumsum(np.diff(normal > 0, prepend=False)) + piece, normal)
    ties, struts = (int((own > _LEAST_ZONE * own.sum()).sum()) for own in (sums[sums > 0], -sums[sums < 0]))
    if not _is_pulled(forces):
        return {"ties": 0, "struts": struts * (-forces.normal > _NOISE * abs(forces.shear))}
    return {"ties": max(ties, 1), "struts": struts * (forces.tension - forces.normal > _NOISE * forces.tension)}
