"""The bending steel of a concrete slab: Wood-Armer moments, and the stress block of EN 1992-1-1:2004."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from scheibe.core.dimensions import LENGTH, MOMENT_PER_LENGTH
from scheibe.core.errors import InputError
from scheibe.core.fields import Number
from scheibe.core.records import entry
from scheibe.core.tables import Quantity, Table, Values
from scheibe.design import rules
from scheibe.design.amounts import with_unit
from scheibe.design.common import COMBINATION, LINEAR, ConcreteCheck, governing
from scheibe.design.field import Cut, DesignField, joined
from scheibe.design.grades import STANDARD, STEEL_PER_LENGTH, in_mm2_per_m, megapascal
from scheibe.design.peaks.greatest import RATIO, UTILISATION, Strength
from scheibe.design.peaks.search import Peak
from scheibe.geometry.curves import TOUCH
from scheibe.geometry.edges import Edges
from scheibe.geometry.region import ring_of
from scheibe.plane.body import body_of
from scheibe.slabs.model import Slab

_LAYERS = ("bottom_x", "bottom_y", "top_x", "top_y")
_MOMENTS = tuple(
    Quantity(f"m_{layer}", MOMENT_PER_LENGTH, "for the {} {} bars".format(*layer.split("_"))) for layer in _LAYERS
)
_STEEL = tuple(
    Quantity(f"a_{layer}", STEEL_PER_LENGTH, "{} bars along {}".format(*layer.split("_"))) for layer in _LAYERS
)
_FACE_COLUMNS = (
    Quantity("face", meaning="the side of the column that needs more steel"),
    Quantity("m_centre", MOMENT_PER_LENGTH, "m_x or m_y over the column's centre"),
    Quantity("m_face", MOMENT_PER_LENGTH, "its mean along the face"),
    Quantity("m_top", MOMENT_PER_LENGTH, "the mean there of the Wood-Armer moment for the top bars"),
    Quantity("a_top", STEEL_PER_LENGTH, "the mean there of the top bars"),
    UTILISATION,
    COMBINATION,
    Quantity("singular", meaning="the face meets a singular point's zone"),
)


@dataclass(frozen=True, kw_only=True)
class SlabReinforcement(ConcreteCheck):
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

    def _check_model(self, model: Any) -> None:
        super()._check_model(model)
        thinnest = min(law.values.min() for law in body_of(model).laws)
        for key in ("axis_distance", "axis_distance_y"):
            if (getattr(self, key) or 0) > thinnest / 2:
                raise InputError(f"is more than half the thickness of {thinnest:g}. Check its unit.", (key,))

    def apply(self, result: Any) -> SlabDesign:
        """The design at every point of a solved slab."""
        return SlabDesign._of(self, result)

    def tables(self, result: Any) -> list[Table]:
        return self.apply(result).tables()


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

    @property
    def _f_ck(self) -> float:
        """In MPa."""
        return round(self._check._grades(self.model.units)[0].f_ck / megapascal(self.model.units), 6)

    @property
    def _depth_limit(self) -> float:
        return self._check.depth_limit or (0.45 if self._f_ck <= 50 else 0.35)

    @property
    def _distances(self) -> tuple[float, float]:
        return self._check.axis_distance, self._check.axis_distance_y or self._check.axis_distance

    @property
    def _bars(self) -> tuple[complex, complex]:
        return 1, np.exp(1j * np.radians(self._check.angle))

    @property
    def _zone_edges(self) -> Edges:
        """A strip runs on over walls and line loads."""
        return body_of(self.model).whole

    @property
    def _marks(self) -> np.ndarray:
        """The middles of the columns and of the loaded regions."""
        body = body_of(self.model)
        marks = [body.frame.inward(support.at) for support in self.model.supports.values() if support.kind == "column"]
        regions = [load.region for load in self.model.loads if load.kind == "area" and load.region is not None]
        marks += [ring_of(region, body.frame).start.mean() for region in regions]
        return np.array(marks, complex)

    def _least(self, thickness: Any) -> Any:
        ratio = self._check.minimum_ratio
        concrete, steel = self._check._grades(self.model.units)
        ratio = max(0.26 * concrete.f_ctm / steel.f_yk, 0.0013) if ratio is None else ratio
        return in_mm2_per_m(ratio * (thickness - min(self._distances)), self.model.units)

    def _layers(self, xx: Any, yy: Any, xy: Any, thickness: Any) -> Iterator[tuple[str, Any, Any, Any]]:
        """The name, moment, steel and utilisation of each."""
        concrete, steel = self._check._grades(self.model.units)
        block = rules.StressBlock.of(concrete.f_cd, self._f_ck, self._depth_limit)
        moments = rules.wood_armer(xx, yy, xy, self._check.angle)
        for layer, moment, distance in zip(_LAYERS, moments, 2 * self._distances, strict=True):
            force, used = block.design(moment, thickness - distance)
            yield layer, moment, in_mm2_per_m(force / steel.f_yd, self.model.units), used

    def _demands(self, forces: np.ndarray, thickness: np.ndarray, bars: tuple[int, ...]) -> dict[str, np.ndarray]:
        found: dict[str, np.ndarray] = {}
        most_steel = utilisation = np.zeros(forces.shape[1:])
        for layer, moment, steel, used in self._layers_of(bars, forces, thickness):
            found |= {f"m_{layer}": moment, f"a_{layer}": steel}
            most_steel = np.maximum(most_steel, steel)
            utilisation = np.maximum(utilisation, used)
        found["a_min"] = np.maximum(self._least(thickness), self._check.secondary_ratio * most_steel)
        found[RATIO.name] = most_steel / in_mm2_per_m(thickness, self.model.units)
        found["utilisation"] = utilisation
        return found

    def _layers_of(
        self, bars: tuple[int, ...], forces: np.ndarray, thickness: np.ndarray
    ) -> list[tuple[str, np.ndarray, np.ndarray, np.ndarray]]:
        """The `_layers` whose bars run in these directions."""
        xx, yy, xy = forces
        return [layer for number, layer in enumerate(self._layers(xx, yy, xy, thickness)) if number % 2 in bars]

    def _strength(self, peak: Peak) -> Strength:
        layers = self._layers_of(peak.bars, peak.forces, peak.thickness)
        layer, moment, _, used = max(layers, key=lambda own: own[3].item())
        if not used.item():
            return Strength(0.0, None, "no moment")
        demand = moment.item()
        resistance = demand / used.item()
        acting, allowed = (with_unit(self.model.units, own, MOMENT_PER_LENGTH) for own in (demand, resistance))
        words = (
            f"m_{layer} = {acting} against {allowed}, at which the compression zone is {self._depth_limit:g} of the "
            "effective depth"
        )
        return Strength(demand, resistance, words)

    def section(self, start: Any, end: Any) -> Values:
        """The mean of each quantity along a straight cut, such as across a column strip, and the cut's `length`."""
        cut = joined(self._cuts(start, end))
        values = self._reader().values(cut.part, cut.points)
        length = float(cut.length.sum())
        means = {quantity.name: float(values[quantity.name] @ cut.length) / length for quantity in self.quantities}
        return Values(means | {"length": length, "singular": bool(self._features.zone_at(cut.points).any())})

    def _faces(self, column: Any, axis: int) -> Iterator[tuple[str, Cut]]:
        """Those of the two faces across this axis that lie in the slab."""
        across, along = np.diag(column.size)[[axis, 1 - axis]] / 2
        across[axis] += 20 * TOUCH * body_of(self.model).frame.size  # outside a head that is as wide as the column
        for sign, middle in (("-", column.at - across), ("+", column.at + across)):
            if body_of(self.model).edges.across(*body_of(self.model).frame.inward([middle - along, middle + along])):
                yield sign + "xy"[axis], joined(self._cuts(middle - along, middle + along, steps=24))

    def _at_column(self, column: Any, axis: int) -> dict[str, Any]:
        centres = self._forces(*self._reader().place(body_of(self.model).frame.inward([column.at]), False))
        candidates: list[dict[str, Any]] = []
        for face, cut in self._faces(column, axis):
            sample = self._sampler.at(cut.part, cut.points, fitted=True)
            shares = cut.length / cut.length.sum()
            tensor = self._sampler.combined(sample)
            _, *top = list(self._layers(tensor[0], tensor[1], tensor[2], sample.thickness))[2 + axis]
            means = np.transpose([centres[axis, :, 0], *(values @ shares for values in (tensor[axis], *top))]).tolist()
            names = [column.name for column in _FACE_COLUMNS[1:6]]
            rows = {name: dict(zip(names, own, strict=True)) for name, own in zip(self._loaded, means, strict=True)}
            singular = bool(self._features.zone_at(cut.points).any())
            candidates.append(governing(rows, "a_top") | {"face": face, "singular": singular})
        return max(candidates, key=lambda row: row["a_top"]) if candidates else {}

    def _tables(self) -> list[Table]:
        model = self.model
        key = self._check._key
        faces = {
            f"{name} {'xy'[axis]}": self._at_column(support, axis)
            for name, support in model.supports.items()
            if support.kind == "column"
            for axis in (0, 1)
        }
        strips = {name: self.section(cut.start, cut.end) for name, cut in model.sections.items()}
        return [
            self._greatest_table("slab_reinforcement", f"Slab reinforcement, Wood-Armer and {STANDARD}", self._note()),
            self._probes_table("slab_reinforcement_probes", "Slab reinforcement at the probes"),
            Table(
                key(model, "column_faces"),
                "Moments and top steel at the column faces",
                _FACE_COLUMNS,
                faces,
                "A column presses evenly on its rectangle and takes no moment. Punching is NOT checked.",
            ),
            Table(
                key(model, "slab_strips"),
                "Mean steel along the sections",
                (Quantity("length", LENGTH), *_STEEL, Quantity("singular")),
                strips,
                "The mean of the envelope, so several combinations may have a share in it.",
            ),
        ]

    def _note(self) -> str:
        skew = f" The y bars lie at {self._check.angle:g}° to x." * (self._check.angle != 90)
        secondary = ""
        if share := self._check.secondary_ratio:
            main = max(self._peaks[quantity.name].value for quantity in _STEEL)
            secondary = f", and across its main bars {100 * share:g} % of them (up to {share * main:.0f} mm²/m)"
        return (
            f"{LINEAR} {self._check._strengths(self.model.units)}{skew} The utilisation is 1 where the compression "
            f"zone is {self._depth_limit:g} of the effective depth; beyond that the slab needs more depth. "
            f"Give a face in tension at least {self._least_amounts()} mm²/m{secondary}, "
            "which these values do not include. "
            "Shear, punching, deflection and crack widths are not checked."
        )
