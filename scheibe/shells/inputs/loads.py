"""The loads of a shell of revolution. In the methods a point or a vector is the complex number r + iz.

A new load is one class here, listed in `model.LOADS`. Its `_act_on` tells an `Effects` what it does.
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from scheibe.core import dimensions
from scheibe.core.dimensions import FORCE, FORCE_PER_LENGTH, FORCE_PER_VOLUME, LENGTH, STRESS, TEMPERATURE
from scheibe.core.errors import InputError, LimitError, located, suggest
from scheibe.core.fields import NAMES, Choice, Many, Number, Pair
from scheibe.core.imposed import Temperature, refuse_other_keys
from scheibe.core.material import Material, changed_by
from scheibe.core.model import Load
from scheibe.core.records import entry
from scheibe.core.tabulated import Tabulated, Varying
from scheibe.core.units import GRAVITY, METRES
from scheibe.shells.inputs.effects import Action, Effects, Patch, RingAction, Sided, effects_of, stand_in
from scheibe.shells.inputs.materials import material_of
from scheibe.shells.inputs.parts import MOST_WAVES, RingBeam, section_area
from scheibe.shells.inputs.tabulated import MERIDIAN_POINT, Range, kinks_of, value_at
from scheibe.shells.meridian.joints import meridian_of

if TYPE_CHECKING:
    from scheibe.shells.model import Shell

_BAND = Range(Number(LENGTH), "[low, high]")
_FACE = Choice("inner", "outer")
_SERIES = Many(Number(), at_least=1)


@dataclass(frozen=True)
class ShellLoad(Load, ABC):
    """A load on a shell of revolution."""

    @abstractmethod
    def _act_on(self, effects: Effects) -> None: ...

    def _check_model(self, model: Shell) -> None:
        super()._check_model(model)
        for circle in effects_of(self, model).circles:
            with located("at"):
                meridian_of(model).joint_at(circle.at)


def _check_series(cos: Sequence[float] | None) -> None:
    if cos is not None and len(cos) > MOST_WAVES + 1:
        raise LimitError(f"the series may reach the harmonic {MOST_WAVES} at most. Shorten it.", ("cos",))


@dataclass(frozen=True, kw_only=True)
class SpreadLoad(ShellLoad):
    """A load on the segments and rings `on`, or by default on all."""

    on: Sequence[str] | None = entry(NAMES, default=None)

    def _check_model(self, model: Shell) -> None:
        super()._check_model(model)
        loaded_rings = effects_of(self, model).rings
        for name in self.on or ():
            if name in model.rings and name not in loaded_rings:
                raise InputError(f"'{name}' is a ring, which takes no {self.kind} load. Use a line load.", ("on",))
            if name not in model.rings and name not in model.segments:
                known = [*model.segments, *model.rings]
                raise InputError(f"there is no segment or ring '{name}'. {suggest(name, known)}", ("on",))


def _within(band: Sequence[float] | None, patch: Patch) -> float | np.ndarray:
    """1 at the points between the levels of the band, and 0 elsewhere."""
    if band is None:
        return 1.0
    low, high = band
    slack = 1e-9 * meridian_of(patch.model).size  # so that a level floor at the band's end is inside it
    z = patch.position.imag
    return (z >= low - slack) & (z <= high + slack)


@dataclass(frozen=True, kw_only=True)
class ShellWeight(SpreadLoad):
    """The weight of the segments and rings `on`. For all of them, `SelfWeight()` does the same."""

    kind = "self-weight"
    _needs = "unit_weight"

    def _act_on(self, effects: Effects) -> None:
        effects.on_segments(self.on, self._on_patch, [])
        effects.on_rings(self.on, self._on_ring)

    def _on_patch(self, patch: Patch) -> Action:
        unit_weight = material_of(patch.model, patch.name).unit_weight or 0
        return Action(force=-1j * unit_weight * patch.thickness)

    def _on_ring(self, model: Shell, ring: RingBeam) -> RingAction:
        unit_weight = changed_by(model.material, ring).unit_weight or 0
        return RingAction(force=-1j * unit_weight * section_area(ring))


@dataclass(frozen=True, kw_only=True)
class Snow(SpreadLoad):
    """`p` per area of plan, downwards."""

    kind = "snow"

    p: float | Tabulated = entry(Varying(Number(STRESS)))

    def _act_on(self, effects: Effects) -> None:
        effects.on_segments(self.on, self._on_patch, kinks_of(self.p))
        effects.from_above = True

    def _on_patch(self, patch: Patch) -> Action:
        return Action(force=-1j * value_at(self.p, patch.position) * abs(patch.tangent.real))


@dataclass(frozen=True, kw_only=True)
class _Pressure(SpreadLoad):
    p: float | Tabulated = entry(Varying(Number(STRESS)))
    z: Sequence[float] | None = entry(_BAND, default=None)

    def _press(self, effects: Effects, sided: Sided, cos: Sequence[float] | None) -> None:
        _check_series(cos)
        kinks = [*kinks_of(self.p), ("z", self.z or ())]
        effects.on_segments(self.on, partial(self._pushing, sided.face), kinks)
        effects.vary(cos)
        effects.sided = sided

    def _pushing(self, face: str, patch: Patch) -> Action:
        sign = 1 if face == "inner" else -1
        return Action(pressure=sign * value_at(self.p, patch.position) * _within(self.z, patch))


@dataclass(frozen=True, kw_only=True)
class ShellPressure(_Pressure):
    """A pressure `p` that pushes on `face`, between the levels `z`, times the sum of `cos[n]` cos(n angle)."""

    kind = "pressure"

    face: str = entry(_FACE, default="inner")
    cos: Sequence[float] | None = entry(_SERIES, default=None)

    def _act_on(self, effects: Effects) -> None:
        self._press(effects, Sided(self.face), self.cos)


@dataclass(frozen=True, kw_only=True)
class Wind(_Pressure):
    """A pressure on the outer face: `p` times the sum of `cos[n]` cos(n angle). The angle 0 is windward.

    It acts between the two levels `z`, by default at all.
    """

    kind = "wind"

    cos: Sequence[float] = entry(_SERIES)

    def _act_on(self, effects: Effects) -> None:
        self._press(effects, Sided("outer", is_wind=True), self.cos)


@dataclass(frozen=True, kw_only=True)
class ShellWater(SpreadLoad):
    """The pressure `unit_weight * max(level - z, 0)` on `face`."""

    kind = "water"

    level: float = entry(Number(LENGTH))
    unit_weight: float = entry(Number(FORCE_PER_VOLUME, above=0))
    face: str = entry(_FACE, default="inner")

    def _act_on(self, effects: Effects) -> None:
        effects.on_segments(self.on, self._on_patch, [("z", (self.level,))])
        effects.sided = Sided(self.face, is_liquid=True)

    def _on_patch(self, patch: Patch) -> Action:
        pressure = self.unit_weight * np.maximum(self.level - patch.position.imag, 0)
        return Action(pressure=pressure if self.face == "inner" else -pressure)


@dataclass(frozen=True)
class ShellLineLoad(ShellLoad):
    """A force `q` and a `moment` per length of the circle `at`, times the sum of `cos[n]` cos(n angle).

    `q_hoop` acts towards growing angle, times the sum of `cos[n]` sin(n angle).
    """

    kind = "line"

    at: Sequence[float] = entry(MERIDIAN_POINT)
    q: Sequence[float] = entry(Pair(Number(FORCE_PER_LENGTH), "[q_r, q_z]"), default=(0.0, 0.0), kw_only=True)
    moment: float = entry(Number(dimensions.MOMENT_PER_LENGTH), default=0.0, kw_only=True)
    q_hoop: float = entry(Number(FORCE_PER_LENGTH), default=0.0, kw_only=True)
    cos: Sequence[float] | None = entry(_SERIES, default=None, kw_only=True)

    def _check(self) -> None:
        varies = self.cos is not None and any(self.cos[1:])
        if self.q_hoop and not varies:
            raise InputError("varies as sin(n angle), so it needs 'cos' with a harmonic n above 0.", ("q_hoop",))

    def _act_on(self, effects: Effects) -> None:
        _check_series(self.cos)
        effects.on_circle(self.at, self._on_circle)
        effects.vary(self.cos)

    def _on_circle(self, radius: float) -> Sequence[float]:
        return (*self.q, self.q_hoop, self.moment)


@dataclass(frozen=True, kw_only=True)
class ShellTemperature(SpreadLoad):
    """Stands in for `Temperature`, which several structures share."""

    kind = "temperature"
    _needs = "thermal_expansion"

    mean: float | Tabulated = entry(Varying(Number(TEMPERATURE)), default=0.0)
    difference: float | Tabulated = entry(Varying(Number(TEMPERATURE)), default=0.0)

    def _act_on(self, effects: Effects) -> None:
        effects.on_segments(self.on, self._on_patch, kinks_of(self.mean, self.difference))
        effects.on_rings(self.on, self._on_ring)
        effects.sided = Sided("inner", pushes=False)

    def _on_patch(self, patch: Patch) -> Action:
        warming = value_at(self.mean, patch.position)
        difference = value_at(self.difference, patch.position)
        return Action(warming=warming, difference=difference)

    def _on_ring(self, model: Shell, ring: RingBeam) -> RingAction:
        centroid = np.array(complex(*ring.at))
        return RingAction(warming=float(value_at(self.mean, centroid)))


@stand_in.register
def _temperature(load: Temperature) -> Load:
    refuse_other_keys(load, ("mean", "difference", "on"), "a shell")
    return ShellTemperature(case=load.case, on=load.on, mean=load.mean, difference=load.difference)


@dataclass(frozen=True, kw_only=True)
class HoopPrestress(SpreadLoad):
    """Hoop tendons, each pulled with `force`: one `at` a point, or many at `spacing` between the levels `z`."""

    kind = "prestress"

    force: float | Tabulated = entry(Varying(Number(FORCE, at_least=0)))
    at: Sequence[float] | None = entry(MERIDIAN_POINT, default=None)
    spacing: float | Tabulated | None = entry(Varying(Number(LENGTH, above=0)), default=None)
    z: Sequence[float] | None = entry(_BAND, default=None)

    def _check(self) -> None:
        if (self.at is None) == (self.spacing is None):
            raise InputError("give either 'at', for one tendon, or 'spacing', for many.")
        if self.at is not None and (self.on or self.z or isinstance(self.force, Tabulated)):
            raise InputError("a single tendon takes only 'at' and one 'force'. Remove 'on', 'z' or the table.")

    def _act_on(self, effects: Effects) -> None:
        if self.at is not None:
            effects.on_circle(self.at, self._on_circle)
            return
        kinks = [*kinks_of(self.force, self.spacing), ("z", self.z or ())]
        effects.on_segments(self.on, self._on_patch, kinks)

    def _on_patch(self, patch: Patch) -> Action:
        per_length = value_at(self.force, patch.position) / value_at(self.spacing or 1.0, patch.position)
        return Action(force=-per_length / patch.position.real * _within(self.z, patch))

    def _on_circle(self, radius: float) -> Sequence[float]:
        return (-float(value_at(self.force, np.array(0j))) / radius, 0, 0, 0)

    def _check_model(self, model: Shell) -> None:
        super()._check_model(model)
        meridian = meridian_of(model)
        low, high = self.z or (-math.inf, math.inf)
        for name in effects_of(self, model).surfaces:
            index = meridian.index(name)
            for u in (0.0, 1.0):
                level = meridian.end_point(index, u).imag
                in_band = low - meridian.snap <= level <= high + meridian.snap
                if in_band and meridian.on_axis(index, u):
                    raise InputError(f"the tendons would reach the axis on '{name}'. Limit them with 'on' or 'z'.")


@dataclass(frozen=True, kw_only=True)
class Spin(SpreadLoad):
    """The centrifugal force on the shell's own mass at `rpm` turns a minute about the axis."""

    kind = "spin"
    _needs = "unit_weight"

    rpm: float = entry(Number())

    def _act_on(self, effects: Effects) -> None:
        effects.on_segments(self.on, self._on_patch, [])
        effects.on_rings(self.on, self._on_ring)

    def _per_volume_and_radius(self, model: Shell, material: Material) -> float:
        density = (material.unit_weight or 0) * METRES[model.units.length] / GRAVITY
        radians_per_second = self.rpm * math.pi / 30
        return density * radians_per_second**2

    def _on_patch(self, patch: Patch) -> Action:
        force = self._per_volume_and_radius(patch.model, material_of(patch.model, patch.name))
        return Action(force=force * patch.thickness * patch.position.real)

    def _on_ring(self, model: Shell, ring: RingBeam) -> RingAction:
        force = self._per_volume_and_radius(model, changed_by(model.material, ring))
        return RingAction(force=force * section_area(ring) * ring.at[0])
