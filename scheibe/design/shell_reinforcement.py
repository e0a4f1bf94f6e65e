"""The hoop and meridional steel of a concrete shell: a sandwich of two layers, each designed by Annex F."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from scheibe.core.dimensions import LENGTH, STRESS
from scheibe.core.errors import InputError
from scheibe.core.fields import Number
from scheibe.core.records import entry
from scheibe.core.tables import Cell, Quantity, Table, Values
from scheibe.design import grades
from scheibe.design.common import COMBINATION, LINEAR, ConcreteCheck, in_mpa, utilised
from scheibe.design.grades import STEEL_AREA, STEEL_PER_LENGTH, in_mm2, in_mm2_per_m
from scheibe.design.rules import orthogonal
from scheibe.design.shell_common import ShellCheck
from scheibe.shells.extremes import peaks
from scheibe.shells.field import Arrays
from scheibe.shells.quantities import PLACE

if TYPE_CHECKING:
    from scheibe.shells import Shell, ShellResult

LAYERS = ("hoop_outer", "hoop_inner", "meridional_outer", "meridional_inner")

_STEEL = (
    Quantity("steel", STEEL_PER_LENGTH, "the greater of what is required and the minimum"),
    Quantity("required", STEEL_PER_LENGTH, "for the forces"),
    Quantity("minimum", STEEL_PER_LENGTH, "where the segment is thickest"),
)


@dataclass(frozen=True, kw_only=True)
class ShellReinforcement(ShellCheck, ConcreteCheck):
    """The steel in each face and direction, and the concrete's utilisation, by EN 1992-1-1:2004 Annex F.

    `axis_distance` runs from each face to the centre of its mesh. `steel_stress` takes the place of f_yd.
    """

    kind = "shell-reinforcement"

    axis_distance: float = entry(Number(LENGTH, above=0))
    layer: float | None = entry(Number(LENGTH, above=0), default=None)
    steel_stress: float | None = entry(Number(STRESS, above=0), default=None)
    minimum_ratio: float = entry(Number(at_least=0, at_most=0.04), default=0.001)
    nu: float | None = entry(Number(above=0, at_most=1), default=None)

    def _parts(self, model: Any) -> list[str]:
        return [*model.segments, *model.rings]

    def _check_model(self, model: Any) -> None:
        super()._check_model(model)
        self._limits(model)
        layout = model._layout
        for name in self.on or self._parts(model):
            if name in model.rings:
                least = min(model.rings[name].size)
            else:
                least = layout.thickness(layout.index(name), layout.curves[layout.index(name)].samples).min()
            if least <= 2 * self.axis_distance:
                raise InputError(
                    f"'{name}' is only {least:g} thick, which leaves no room between two meshes. "
                    "Check the unit, or leave it out of 'on'.",
                    ("axis_distance",),
                )

    def _limits(self, model: Shell) -> tuple[float, float, float]:
        """Of the steel, of concrete in compression all round, and of cracked concrete."""
        concrete, steel = self._grades(model.units)
        if self.steel_stress is not None and not steel.f_yk / 20 <= self.steel_stress <= steel.f_yk:
            raise InputError(
                f"is {self.steel_stress / steel.f_yk:.2g} times the yield strength. A bare number is in the model's "
                'units; or write it as "200 MPa".',
                ("steel_stress",),
            )
        return self.steel_stress or steel.f_yd, concrete.f_cd, (self.nu or 0.6 * concrete.nu_prime) * concrete.f_cd

    def _design(self, model: Shell, values: Any) -> np.ndarray:
        """The steel of the four LAYERS in mm²/m, and the utilisation of the concrete, along a new first axis."""
        yielding, sound, cracked = self._limits(model)
        depth = np.minimum(self.layer or 2 * self.axis_distance, values["thickness"] / 2)
        lever = values["thickness"] - np.maximum(2 * self.axis_distance, depth)
        face = np.array([1, -1]).reshape(2, *[1] * lever.ndim)
        parts = (("hoop", "hoop"), ("meridional", "meridional"), ("shear", "twist"))
        hoop, along, strut = orthogonal(*(values[f"n_{n}"] / 2 + face * values[f"m_{m}"] / lever for n, m in parts))
        usage = strut / depth / np.where((hoop > 0) | (along > 0), cracked, sound)
        return np.array([*in_mm2_per_m(np.concatenate([hoop, along]) / yielding, model.units), usage.max(0)])

    def _envelope(self, results: Mapping[str, ShellResult], element: np.ndarray, coordinate: np.ndarray) -> Arrays:
        """The places of some points, with the steel there over all angles and combinations."""
        most: Any = 0.0
        for result in results.values():
            angles = np.linspace(0, 180, min(90 * max(result._solution.harmonics), 1440) + 1)
            for some in np.array_split(angles, 1 + len(angles) // 200):
                values = result._field._evaluate(element, coordinate, some[None])
                most = np.maximum(most, self._design(result.model, values).max(-1))
        place = {name: values[name][:, 0] for name in ("u", "r", "z", "thickness")}
        least = in_mm2_per_m(self.minimum_ratio * place["thickness"], result.model.units)
        return place | {name: np.maximum(steel, least) for name, steel in zip(LAYERS, most, strict=False)}

    def profile(self, result: ShellResult, segment: str, *, count: int | None = None) -> Values:
        """The steel along a segment in mm²/m, minimum included, enveloped round the axis and over the combinations.

        With `s`, `r`, `z` and `thickness` come `hoop_outer`, `hoop_inner`, `meridional_outer` and `meridional_inner`.
        """
        results, layout = self._results(result), result.model._layout
        if segment not in (self.on or [segment]):
            raise InputError(f"this check does not cover '{segment}'. Add it to 'on'.")
        found = self._envelope(results, *result._field._stations(layout.index(segment), count))
        return Values({"s": layout.curves[layout.index(segment)].length_to(found.pop("u"))} | found)

    def tables(self, result: Any) -> list[Table]:
        results, model = self._results(result), result.model
        steel: dict[str, dict[str, Cell]] = {}
        concrete: dict[str, dict[str, Cell]] = {}
        for segment in (name for name in self.on or model.segments if name in model.segments):
            *layers, concrete[segment] = self._worst(results, segment)
            index = model._layout.index(segment)
            thickest = model._layout.thickness(index, model._layout.curves[index].samples).max()
            least = float(in_mm2_per_m(self.minimum_ratio * thickest, model.units))
            for name, row in zip(LAYERS, layers, strict=True):
                amounts = {"steel": max(row["value"], least), "required": row["value"], "minimum": least}
                steel[f"{segment} {name}"] = row | amounts
            concrete[segment]["utilisation"] = concrete[segment]["value"]
        fails = any(float(row["utilisation"] or 0) > 1 for row in concrete.values())
        note = (
            f"{grades.STANDARD} Annex F on two layers. {self._strengths(model.units)} The steel is designed for "
            f"{in_mpa(self._limits(model)[0], model.units)}. {LINEAR} "
            f"Transverse shear, crack widths and buckling are not checked.{self._left_out(result)}"
        )
        usage = (Quantity("utilisation", meaning="of the concrete; must not exceed 1"), COMBINATION, *PLACE)
        verdict = "FAILS: thicken the shell, or give a deeper 'layer'." if fails else "Passes."
        summary = None
        if concrete:
            worst = max(concrete, key=lambda name: float(concrete[name]["utilisation"] or 0))
            summary = self._verdict(result, not fails, utilised("Concrete", concrete[worst], f" in {worst}"))
        parts = [
            ("shell_reinforcement", "Steel in each face", (*_STEEL, COMBINATION, *PLACE), steel, note),
            self._probe_table(results, model),
            ("shell_concrete", f"Concrete of the shell, {grades.STANDARD}", usage, concrete, verdict, False, summary),
            self._ring_table(results, model),
        ]
        return [Table(self._key(model, key), *rest) for key, *rest in parts if rest[2]]

    def _worst(self, results: Mapping[str, ShellResult], segment: str) -> list[dict[str, Any]]:
        """For each row of `_design`, its greatest value on a segment, with the place and the combination."""
        first = next(iter(results.values()))
        elements = np.intersect1d(first._solution.mesh.elements_of([segment]), first._regular_elements)
        found = [
            peaks(own._field, lambda values: self._design(first.model, values), elements) for own in results.values()
        ]
        worst = [
            max(zip(results, row, strict=True), key=lambda pair: pair[1].value) for row in zip(*found, strict=True)
        ]
        return [
            {"value": peak.value} | ({"combination": name} | peak.place if peak.value else {}) for name, peak in worst
        ]

    def _probe_table(self, results: Mapping[str, ShellResult], model: Shell) -> tuple:
        rows, mesh = {}, next(iter(results.values()))._solution.mesh
        for (name, probe), side in zip(model.probes.items(), model._probe_sides, strict=True):
            if probe.segment in (self.on or model.segments):
                found = self._envelope(results, *mesh.locate(side.segment, np.array([side.u])))
                rows[name] = {layer: float(found[layer][0]) for layer in LAYERS}
        columns = [Quantity(layer, STEEL_PER_LENGTH) for layer in LAYERS]
        note = "The most all round the probe's circle and over the combinations, minimum included."
        return "shell_reinforcement_probes", "Steel at the probes", columns, rows, note

    def _ring_table(self, results: Mapping[str, ShellResult], model: Shell) -> tuple:
        rows = {}
        for name in (name for name in self.on or model.rings if name in model.rings):
            width, height = (side - 2 * self.axis_distance for side in model.rings[name].size)
            pulls = {}
            for combination, result in results.items():
                ring = result.rings[name]
                upright = max(ring.hoop_moment_max, -ring.hoop_moment_min) / height
                level = max(ring.plan_moment_max, -ring.plan_moment_min) / width
                pulls[combination] = max(ring.hoop_force_max + 2 * (upright + level), 0.0)
            worst = max(pulls, key=pulls.__getitem__)
            area = in_mm2(pulls[worst] / self._limits(model)[0], model.units)
            rows[name] = {"required": area, "combination": worst if area else None}
        columns = (Quantity("required", STEEL_AREA, "in all, a quarter in each corner"), COMBINATION)
        note = "For the greatest hoop force with the greatest moments. Torsion and minimum steel are not included."
        return "ring_reinforcement", "Steel along the rings", columns, rows, note
