"""The bending steel of a concrete slab: Wood-Armer moments, and the stress block of EN 1992-1-1:2004."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, cast

import numpy as np

from scheibe.bending.loads import AreaLoad
from scheibe.core.dimensions import LENGTH, MOMENT_PER_LENGTH
from scheibe.core.errors import InputError
from scheibe.core.fields import Number
from scheibe.core.model import Model
from scheibe.core.records import entry
from scheibe.core.result import Result
from scheibe.core.tables import Quantity, Table, Values
from scheibe.design import rules
from scheibe.design.amounts import with_unit
from scheibe.design.common import LINEAR, Materials, Row, governing, materials_of, strengths_in_words
from scheibe.design.cuts import joined
from scheibe.design.field import DesignField, FieldCheck, designed
from scheibe.design.grades import NORMAL_STRENGTH, STANDARD, STEEL_PER_LENGTH, in_mm2_per_m, megapascal
from scheibe.design.peaks.greatest import RATIO, UTILISATION, Strength
from scheibe.design.peaks.search import Peak
from scheibe.design.slabs import column_faces
from scheibe.geometry.edges import Edges
from scheibe.geometry.region import ring_of
from scheibe.plane.body import body_of
from scheibe.slabs.model import Slab
from scheibe.slabs.supports.column import Column, head_of

_LAYERS = ("bottom_x", "bottom_y", "top_x", "top_y")
_MOMENTS = tuple(
    Quantity(f"m_{layer}", MOMENT_PER_LENGTH, f"for the {layer.replace('_', ' ')} bars") for layer in _LAYERS
)
_STEEL = tuple(Quantity(f"a_{layer}", STEEL_PER_LENGTH, layer.replace("_", " bars along ")) for layer in _LAYERS)
_STEPS_ON_A_FACE = 24


class _Layer(NamedTuple):
    """The bars of one face and direction. The arrays are (combination, place)."""

    name: str
    moment: np.ndarray
    steel: np.ndarray
    utilisation: np.ndarray


@dataclass(frozen=True, kw_only=True)
class SlabReinforcement(FieldCheck):
    """Top and bottom bars of a slab for the Wood-Armer moments, by EN 1992-1-1:2004.

    `axis_distance` runs from each face to the centre of the x bars, and also of the y bars unless `axis_distance_y`
    is given. The y bars lie `angle` degrees counter-clockwise from x. Near a singular point the design is for the mean
    over a strip `strip_width` wide, by default twice the thickness.
    """

    kind = "slab-reinforcement"
    _applies_to = ("slab",)

    axis_distance: float = entry(Number(LENGTH, above=0))
    axis_distance_y: float | None = entry(Number(LENGTH, above=0), default=None)
    angle: float = entry(Number(at_least=15, at_most=165), default=90.0)
    depth_limit: float | None = entry(Number(above=0, at_most=0.6), default=None)
    minimum_ratio: float | None = entry(Number(at_least=0, at_most=0.04), default=None)
    secondary_ratio: float = entry(Number(at_least=0, at_most=1), default=0.2)
    maximum_ratio: float = entry(Number(above=0, at_most=1), default=0.04)
    strip_width: float | None = entry(Number(LENGTH, above=0), default=None)

    def _check_model(self, model: Model) -> None:
        super()._check_model(model)
        thinnest = min(law.values.min() for law in body_of(cast(Slab, model)).laws)
        for key, distance in (("axis_distance", self.axis_distance), ("axis_distance_y", self.axis_distance_y)):
            if distance and distance > thinnest / 2:
                raise InputError(f"is more than half the thickness of {thinnest:g}. Check its unit.", (key,))

    def apply(self, result: Result) -> SlabDesign:
        """The design at every point of a solved slab."""
        return designed(SlabDesign, self, self._basis(result))


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SlabDesign(DesignField):
    """The design moments of a slab and their steel, each the greatest over the combinations.

    `at` also gives the combination that governs, as `a_top_x_by` and so on.
    """

    quantities = (
        *_MOMENTS,
        *_STEEL,
        Quantity("a_min", STEEL_PER_LENGTH, "the least, in a face in tension"),
        UTILISATION,
    )
    conventions = "Design moments are magnitudes, and steel is given per width square to the bars."
    _reported = (
        *(name for layer in _LAYERS for name in (f"m_{layer}", f"a_{layer}", f"a_{layer}_by")),
        "a_min",
        "utilisation",
    )
    _extremes = tuple((quantity.name, 1) for quantity in (*_STEEL, UTILISATION))
    _strip_thicknesses = 2.0  # a load spreads about one thickness to each side
    _strip_share = 1.0
    _demand_dimension = MOMENT_PER_LENGTH
    _unchecked = "Shear and punching are not checked."

    model: Slab
    _check: SlabReinforcement

    @cached_property
    def _materials(self) -> Materials:
        return materials_of(self._check, self.model)

    @property
    def _f_ck_in_mpa(self) -> float:
        return round(self._materials.concrete.f_ck / megapascal(self.model.units), 6)

    @property
    def _depth_limit(self) -> float:
        """Of the compression zone over the effective depth: by default those of 5.6.3."""
        usual = 0.45 if self._f_ck_in_mpa <= NORMAL_STRENGTH else 0.35
        return self._check.depth_limit or usual

    @property
    def _distances(self) -> tuple[float, float]:
        """From a face to the x bars and to the y bars."""
        check = self._check
        return check.axis_distance, check.axis_distance_y or check.axis_distance

    @property
    def _bars(self) -> tuple[complex, complex]:
        return 1, np.exp(1j * np.radians(self._check.angle))

    @property
    def _zone_edges(self) -> Edges:
        """A strip runs on over walls and line loads."""
        return body_of(self.model).whole

    @property
    def _slab_columns(self) -> dict[str, Column]:
        return {name: support for name, support in self.model.supports.items() if isinstance(support, Column)}

    @property
    def _marks(self) -> np.ndarray:
        """The middles of the columns and of the loaded regions."""
        frame = body_of(self.model).frame
        marks = [frame.inward(head_of(column).centre) for column in self._slab_columns.values()]
        for load in self.model.loads:
            if isinstance(load, AreaLoad) and load.region is not None:
                marks.append(ring_of(load.region, frame).start.mean())
        return np.array(marks, complex)

    def _least(self, thickness: np.ndarray) -> np.ndarray:
        ratio = self._check.minimum_ratio
        if ratio is None:
            concrete, steel = self._materials
            ratio = rules.least_bending_ratio(concrete.f_ctm, steel.f_yk)
        depth = thickness - min(self._distances)
        return in_mm2_per_m(ratio * depth, self.model.units)

    def _layers(self, forces: np.ndarray, thickness: np.ndarray, bars: tuple[int, ...]) -> list[_Layer]:
        """Those whose bars run in these directions, the bottom ones first."""
        concrete, steel = self._materials
        block = rules.StressBlock.of(concrete.f_cd, self._f_ck_in_mpa, self._depth_limit)
        m_x, m_y, m_xy = forces
        moments = rules.wood_armer(m_x, m_y, m_xy, self._check.angle)
        layers = []
        for number, (name, moment) in enumerate(zip(_LAYERS, moments, strict=True)):
            axis = number % 2
            if axis in bars:
                force, utilisation = block.design(moment, thickness - self._distances[axis])
                area = in_mm2_per_m(force / steel.f_yd, self.model.units)
                layers.append(_Layer(name, moment, area, utilisation))
        return layers

    def _demands(self, forces: np.ndarray, thickness: np.ndarray, bars: tuple[int, ...]) -> dict[str, np.ndarray]:
        layers = self._layers(forces, thickness, bars)
        found = {}
        for layer in layers:
            found[f"m_{layer.name}"] = layer.moment
            found[f"a_{layer.name}"] = layer.steel
        most_steel = np.max([layer.steel for layer in layers], axis=0)
        found["a_min"] = np.maximum(self._least(thickness), self._check.secondary_ratio * most_steel)
        found[RATIO.name] = most_steel / in_mm2_per_m(thickness, self.model.units)
        found["utilisation"] = np.max([layer.utilisation for layer in layers], axis=0)
        return found

    def _strength(self, peak: Peak) -> Strength:
        layers = self._layers(peak.forces, peak.thickness, peak.bars)
        worst = max(layers, key=lambda layer: layer.utilisation.item())
        utilisation = worst.utilisation.item()
        if not utilisation:
            return Strength(0.0, None, "no moment")
        demand = worst.moment.item()
        resistance = demand / utilisation
        acting = with_unit(self.model.units, demand, MOMENT_PER_LENGTH)
        allowed = with_unit(self.model.units, resistance, MOMENT_PER_LENGTH)
        words = (
            f"m_{worst.name} = {acting} against {allowed}, at which the compression zone is {self._depth_limit:g} of "
            "the effective depth"
        )
        return Strength(demand, resistance, words)

    def section(self, start: Any, end: Any) -> Values:
        """The mean of each quantity along a straight cut, such as across a column strip, and the cut's `length`."""
        cut = joined(self._cuts(start, end))
        values = self._reader().values(cut.part, cut.points)
        length = float(cut.length.sum())
        means = {quantity.name: float(values[quantity.name] @ cut.length) / length for quantity in self.quantities}
        return Values(means | {"length": length, "singular": self._meets_singular_zone(cut)})

    def _at_column(self, column: Column, axis: int) -> Row:
        """Of the face across this axis that needs more top steel. Empty if neither lies in the slab."""
        reader = self._reader()
        part, centre = reader.place(reader.inward(head_of(column).centre), strict=False)
        over_centre = self._sampler.forces(part, centre)[axis, :, 0]
        rows = [self._at_face(face, axis, over_centre) for face in column_faces.faces_of(reader.body, column, axis)]
        return max(rows, key=lambda row: row["a_top"], default={})

    def _at_face(self, face: column_faces.Face, axis: int, over_centre: np.ndarray) -> Row:
        cut = joined(self._cuts(face.start, face.end, _STEPS_ON_A_FACE))
        shares = cut.length / cut.length.sum()
        sample = self._sampler.at(cut.part, cut.points, fitted=True)
        moments = self._sampler.combined(sample)
        _, top = self._layers(moments, sample.thickness, (axis,))
        means = {  # by combination
            "m_centre": over_centre,
            "m_face": moments[axis] @ shares,
            "m_top": top.moment @ shares,
            "a_top": top.steel @ shares,
            "utilisation": top.utilisation @ shares,
        }
        rows = {}
        for number, name in enumerate(self._sampler.names):
            rows[name] = {key: float(values[number]) for key, values in means.items()}
        return governing(rows, "a_top") | {"face": face.name, "singular": self._meets_singular_zone(cut)}

    def _tables(self) -> list[Table]:
        return [
            self._greatest_table("slab_reinforcement", f"Slab reinforcement, Wood-Armer and {STANDARD}", self._note()),
            self._probes_table("slab_reinforcement_probes", "Slab reinforcement at the probes"),
            self._faces_table(),
            self._strips_table(),
        ]

    def _faces_table(self) -> Table:
        rows = {}
        for name, column in self._slab_columns.items():
            for axis, letter in enumerate("xy"):
                rows[f"{name} {letter}"] = self._at_column(column, axis)
        title = "Moments and top steel at the column faces"
        return Table(self._basis.key("column_faces"), title, column_faces.COLUMNS, rows, column_faces.NOTE)

    def _strips_table(self) -> Table:
        rows = {name: self.section(cut.start, cut.end) for name, cut in self.model.sections.items()}
        columns = (Quantity("length", LENGTH), *_STEEL, Quantity("singular"))
        note = "The mean of the envelope, so several combinations may have a share in it."
        return Table(self._basis.key("slab_strips"), "Mean steel along the sections", columns, rows, note)

    def _note(self) -> str:
        check = self._check
        skew = "" if check.angle == 90 else f" The y bars lie at {check.angle:g}° to x."
        share = check.secondary_ratio
        secondary = ""
        if share:
            main = max(self._peaks[quantity.name].value for quantity in _STEEL)
            secondary = f", and across its main bars {100 * share:g} % of them (up to {share * main:.0f} mm²/m)"
        return (
            f"{LINEAR} {strengths_in_words(check, self.model)}{skew} The utilisation is 1 where the compression "
            f"zone is {self._depth_limit:g} of the effective depth; beyond that the slab needs more depth. "
            f"Give a face in tension at least {self._least_amounts} mm²/m{secondary}, "
            "which these values do not include. "
            "Shear, punching, deflection and crack widths are not checked."
        )
