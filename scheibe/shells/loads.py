"""The loads of a shell of revolution. In the methods a point or a vector is the complex number r + iz."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple

import numpy as np

from scheibe.core import dimensions
from scheibe.core.dimensions import FORCE, FORCE_PER_LENGTH, FORCE_PER_VOLUME, LENGTH, STRESS, TEMPERATURE
from scheibe.core.errors import InputError, LimitError, located, suggest
from scheibe.core.fields import NAMES, Choice, Many, Number, Pair
from scheibe.core.model import Load
from scheibe.core.records import entry
from scheibe.core.units import GRAVITY, METRES
from scheibe.shells.parts import MOST_WAVES, RingBeam
from scheibe.shells.tabulated import MERIDIAN_POINT, Levels, Range, Tabulated, Varying, kinks_of, value_at

if TYPE_CHECKING:
    from scheibe.shells.model import Shell

_BAND = Range(Number(LENGTH), "[low, high]")
_FACE = Choice("inner", "outer")
_SERIES = Many(Number(), at_least=1)


class Patch(NamedTuple):
    """Points of one segment."""

    model: Shell
    name: str
    position: np.ndarray
    tangent: np.ndarray
    thickness: np.ndarray


class Action(NamedTuple):
    """What a load does at the points of a patch. Of these, a ring takes `force`, per length, and `warming`."""

    force: Any = 0j  # per area, of fixed direction
    pressure: Any = 0.0  # along the outer normal, wherever that turns
    warming: Any = 0.0
    difference: Any = 0.0


@dataclass(frozen=True)
class ShellLoad(Load):
    """A load on the segments and rings `on`, or by default on all."""

    _takes_rings: ClassVar[bool] = False

    def _acts_on(self, name: str) -> bool:
        on = getattr(self, "on", None)
        return on is None or name in on

    def _series(self) -> dict[int, float]:
        """The factor on each harmonic."""
        return {n: factor for n, factor in enumerate(getattr(self, "cos", None) or [1.0]) if factor}

    def _levels(self) -> Levels:
        return []

    def _on_patch(self, patch: Patch) -> Action:
        return Action()

    def _on_ring(self, model: Shell, ring: RingBeam) -> Action:
        return Action()

    def _on_circle(self, radius: float) -> Sequence[float]:
        """For a load `at` a circle: what it exerts per length on each of the circle's four motions."""
        return (0, 0, 0, 0)

    def _check_model(self, model: Shell) -> None:
        super()._check_model(model)
        if len(getattr(self, "cos", None) or ()) > MOST_WAVES + 1:
            raise LimitError(f"the series may reach the harmonic {MOST_WAVES} at most. Shorten it.", ("cos",))
        if (at := getattr(self, "at", None)) is not None:
            with located("at"):
                model._layout.joint_at(at)
        for name in getattr(self, "on", None) or ():
            if name in model.rings and not self._takes_rings:
                raise InputError(f"'{name}' is a ring, which takes no {self.kind} load. Use a line load.", ("on",))
            if name not in model.rings and name not in model.segments:
                known = [*model.segments, *model.rings]
                raise InputError(f"there is no segment or ring '{name}'. {suggest(name, known)}", ("on",))


@dataclass(frozen=True, kw_only=True)
class SpreadLoad(ShellLoad):
    on: Sequence[str] | None = entry(NAMES, default=None)


def _within(band: Sequence[float] | None, patch: Patch) -> Any:
    if band is None:
        return 1.0
    slack = 1e-9 * patch.model._layout.size  # so that a level floor at the band's end is inside it
    return (patch.position.imag >= band[0] - slack) & (patch.position.imag <= band[1] + slack)


@dataclass(frozen=True, kw_only=True)
class ShellWeight(SpreadLoad):
    """The weight of the segments and rings `on`. For all of them, `SelfWeight()` does the same."""

    kind = "self-weight"
    _needs = "unit_weight"
    _takes_rings = True

    def _on_patch(self, patch: Patch) -> Action:
        return Action(force=-1j * (patch.model.material.unit_weight or 0) * patch.thickness)

    def _on_ring(self, model: Shell, ring: RingBeam) -> Action:
        return Action(force=-1j * (model.material.unit_weight or 0) * ring._area)


@dataclass(frozen=True, kw_only=True)
class Snow(SpreadLoad):
    """`p` per area of plan, downwards."""

    kind = "snow"

    p: float | Tabulated = entry(Varying(Number(STRESS)))

    def _levels(self) -> Levels:
        return kinks_of(self.p)

    def _on_patch(self, patch: Patch) -> Action:
        return Action(force=-1j * value_at(self.p, patch.position) * abs(patch.tangent.real))


@dataclass(frozen=True, kw_only=True)
class _Pressure(SpreadLoad):
    p: float | Tabulated = entry(Varying(Number(STRESS)))
    z: Sequence[float] | None = entry(_BAND, default=None)

    def _levels(self) -> Levels:
        return [*kinks_of(self.p), ("z", self.z or ())]

    def _pushing(self, face: str, patch: Patch) -> Action:
        sign = 1 if face == "inner" else -1
        return Action(pressure=sign * value_at(self.p, patch.position) * _within(self.z, patch))


@dataclass(frozen=True, kw_only=True)
class ShellPressure(_Pressure):
    """A pressure `p` that pushes on `face`, between the levels `z`, times the sum of `cos[n]` cos(n angle)."""

    kind = "pressure"

    face: str = entry(_FACE, default="inner")
    cos: Sequence[float] | None = entry(_SERIES, default=None)

    def _on_patch(self, patch: Patch) -> Action:
        return self._pushing(self.face, patch)


@dataclass(frozen=True, kw_only=True)
class Wind(_Pressure):
    """A pressure on the outer face: `p` times the sum of `cos[n]` cos(n angle). The angle 0 is windward."""

    kind = "wind"

    cos: Sequence[float] = entry(_SERIES)

    def _on_patch(self, patch: Patch) -> Action:
        return self._pushing("outer", patch)


@dataclass(frozen=True, kw_only=True)
class ShellWater(SpreadLoad):
    """The pressure `unit_weight * max(level - z, 0)` on `face`."""

    kind = "water"

    level: float = entry(Number(LENGTH))
    unit_weight: float = entry(Number(FORCE_PER_VOLUME, above=0))
    face: str = entry(_FACE, default="inner")

    def _levels(self) -> Levels:
        return [("z", (self.level,))]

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
        if self.q_hoop and not any(self._series()):
            raise InputError("varies as sin(n angle), so it needs 'cos' with a harmonic n above 0.", ("q_hoop",))

    def _acts_on(self, name: str) -> bool:
        return False

    def _on_circle(self, radius: float) -> Sequence[float]:
        return (*self.q, self.q_hoop, self.moment)


@dataclass(frozen=True, kw_only=True)
class Temperature(SpreadLoad):
    """A `mean` warming, and a `difference`: outer face minus inner face. Rings take only the mean."""

    kind = "temperature"
    _needs = "thermal_expansion"
    _takes_rings = True

    mean: float | Tabulated = entry(Varying(Number(TEMPERATURE)), default=0.0)
    difference: float | Tabulated = entry(Varying(Number(TEMPERATURE)), default=0.0)

    def _levels(self) -> Levels:
        return kinks_of(self.mean, self.difference)

    def _on_patch(self, patch: Patch) -> Action:
        return Action(warming=value_at(self.mean, patch.position), difference=value_at(self.difference, patch.position))

    def _on_ring(self, model: Shell, ring: RingBeam) -> Action:
        return Action(warming=float(value_at(self.mean, np.array(complex(*ring.at)))))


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

    def _acts_on(self, name: str) -> bool:
        return self.at is None and super()._acts_on(name)

    def _levels(self) -> Levels:
        return [*kinks_of(self.force, self.spacing), ("z", self.z or ())]

    def _on_patch(self, patch: Patch) -> Action:
        per_length = value_at(self.force, patch.position) / value_at(self.spacing or 1.0, patch.position)
        return Action(force=-per_length / patch.position.real * _within(self.z, patch))

    def _on_circle(self, radius: float) -> Sequence[float]:
        return (-float(value_at(self.force, np.array(0j))) / radius, 0, 0, 0)

    def _check_model(self, model: Shell) -> None:
        super()._check_model(model)
        layout = model._layout
        for index, name in enumerate(layout.names):
            for u in (0.0, 1.0):
                level = layout.joints[layout.stations[index][u]].imag
                inside = self.z is None or self.z[0] - layout.snap <= level <= self.z[1] + layout.snap
                if self._acts_on(name) and layout.on_axis(index, u) and inside:
                    raise InputError(f"the tendons would reach the axis on '{name}'. Limit them with 'on' or 'z'.")


@dataclass(frozen=True, kw_only=True)
class Spin(SpreadLoad):
    """The centrifugal force on the shell's own mass at `rpm` turns a minute about the axis."""

    kind = "spin"
    _needs = "unit_weight"
    _takes_rings = True

    rpm: float = entry(Number())

    def _per_volume_and_radius(self, model: Shell) -> float:
        density = (model.material.unit_weight or 0) * METRES[model.units.length] / GRAVITY
        return density * (self.rpm * math.pi / 30) ** 2

    def _on_patch(self, patch: Patch) -> Action:
        return Action(force=self._per_volume_and_radius(patch.model) * patch.thickness * patch.position.real)

    def _on_ring(self, model: Shell, ring: RingBeam) -> Action:
        return Action(force=self._per_volume_and_radius(model) * ring._area * ring.at[0])
