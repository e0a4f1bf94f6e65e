"""The filling pressure of a bulk solid: Janssen on the wall, and the same slice equilibrium in a conical hopper."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from scheibe.core.dimensions import FORCE_PER_VOLUME, LENGTH
from scheibe.core.errors import InputError
from scheibe.core.fields import Number
from scheibe.core.records import entry
from scheibe.shells.inputs.effects import Action, Effects, Patch
from scheibe.shells.inputs.loads import SpreadLoad
from scheibe.shells.inputs.segments import LineSegment, course_of
from scheibe.shells.meridian.joints import meridian_of

if TYPE_CHECKING:
    from scheibe.shells.model import Shell

HOPPER_COEFFICIENT = 0.2  # b of EN 1991-4:2006 for filling


class Stage(NamedTuple):
    """A straight stretch of the surface that the solid touches, with the vertical stress at its top."""

    name: str
    top: complex
    bottom: complex
    stress: float
    bodies: tuple[int, int]  # of the joints above and below: a ring may bridge a gap between two stages

    @property
    def down(self) -> complex:
        """The direction in which the solid slides."""
        return (self.bottom - self.top) / abs(self.bottom - self.top)


@dataclass(frozen=True, kw_only=True)
class BulkSolid(SpreadLoad):
    """A stored solid with a flat surface at `level`: pressure and wall friction on walls, hoppers and a flat floor.

    `lateral_ratio` is Janssen's K, horizontal over vertical stress. `friction` is the wall's coefficient.
    `unit_weight` is that of the solid.
    """

    kind = "silo"

    level: float = entry(Number(LENGTH))
    unit_weight: float = entry(Number(FORCE_PER_VOLUME, above=0))
    lateral_ratio: float = entry(Number(above=0, at_most=1))
    friction: float = entry(Number(at_least=0))

    def _act_on(self, effects: Effects) -> None:
        effects.on_segments(self.on, self._on_patch, [("z", (self.level,))])

    def _check_model(self, model: Shell) -> None:
        super()._check_model(model)
        touched = {stage.name for stage in self._stages(model)}
        for name in self.on or ():
            if name not in touched and min(point.imag for point in course_of(model.segments[name]).points) < self.level:
                raise InputError(f"the solid does not reach '{name}' from its surface down. Leave it out.", ("on",))

    def _stages(self, model: Shell) -> list[Stage]:
        """From the surface down. At a fork the solid follows the branch nearest to the axis, and not a skirt."""
        pieces = self._pieces(model)
        snap = meridian_of(model).snap
        at_surface = [piece for piece in pieces if piece.top.imag >= self.level - snap]
        if len(at_surface) != 1:
            found = "more than one wall reaches" if at_surface else "no wall reaches"
            raise InputError(f"{found} up to z = {self.level:g}. Check the level, and 'on'.", ("level",))
        stages = at_surface
        pieces.remove(stages[0])
        while True:
            following = [piece for piece in pieces if piece.bodies[0] == stages[-1].bodies[1]]
            if not following:
                break
            piece = min(following, key=lambda piece: piece.down.real)
            pieces.remove(piece)
            stress = self._state(stages[-1], np.array(stages[-1].bottom), snap)[0]
            stages.append(piece._replace(stress=float(stress)))
        for stage in stages:
            if not isinstance(model.segments[stage.name], LineSegment) or stage.bottom.real > stage.top.real + snap:
                raise InputError(
                    f"the silo formulas hold for upright walls, conical hoppers and flat floors, and '{stage.name}' "
                    "is none of these. Leave it out of 'on', and give it a pressure table."
                )
        return stages

    def _pieces(self, model: Shell) -> list[Stage]:
        """The stretches between joints that lie below the surface, each pointing down or, if level, inwards."""
        meridian = meridian_of(model)
        pieces = []
        for name, curve, stations in zip(meridian.names, meridian.curves, meridian.stations, strict=True):
            if self.on is not None and name not in self.on:
                continue
            for upper, lower in pairwise(sorted(stations)):
                step = complex(curve.point(lower) - curve.point(upper))
                rise = step.imag if abs(step.imag) > meridian.snap else step.real
                if rise > 0:
                    upper, lower = lower, upper
                top = complex(curve.point(upper))
                bottom = complex(curve.point(lower))
                if bottom.imag >= self.level - meridian.snap:
                    continue
                if top.imag > self.level:
                    top += (bottom - top) * (top.imag - self.level) / (top.imag - bottom.imag)
                bodies = (meridian.bodies[stations[upper]], meridian.bodies[stations[lower]])
                pieces.append(Stage(name, top, bottom, 0.0, bodies))
        return pieces

    def _state(self, stage: Stage, points: np.ndarray, snap: float) -> tuple[np.ndarray, float, float]:
        """The mean vertical stress, the ratio of the normal pressure to it, and the friction that is mobilised.

        On a wall of radius r, by Janssen, with x = 2 K μ depth / r:

            stress = stress at the top * exp(-x) + unit weight * depth * (1 - exp(-x)) / x

        In a hopper of height h from its apex, with s = 1 - depth / h and n = 2 (1 - b) μ / tan(half angle):

            stress = stress at the top * sⁿ + unit weight * h * (s - sⁿ) / (n - 1)

        Both are written with `_mean_decay`, so that they also hold at μ = 0 and at n = 1.
        """
        drop = stage.top - stage.bottom
        depth = np.maximum(stage.top.imag - points.imag, 0)
        if drop.imag <= snap:
            return np.full(points.shape, stage.stress), 1.0, 0.0
        if drop.real <= snap:
            decay = 2 * self.lateral_ratio * self.friction / stage.top.real * depth
            stress = stage.stress * np.exp(-decay) + self.unit_weight * depth * _mean_decay(decay)
            return stress, self.lateral_ratio, self.friction
        slope = drop.real / drop.imag
        friction = min(self.friction, (1 - self.lateral_ratio) / (2 * slope))  # a shallow hopper mobilises less
        power = 2 * (1 - HOPPER_COEFFICIENT) * friction / slope
        height = stage.top.real / slope
        share = np.maximum(1 - depth / height, 1e-30)
        own = -height * share * np.log(share) * _mean_decay((1 - power) * np.log(share))
        ratio = 1 - HOPPER_COEFFICIENT * friction / (friction + slope)
        return stage.stress * share**power + self.unit_weight * own, ratio, friction

    def _on_patch(self, patch: Patch) -> Action:
        snap = meridian_of(patch.model).snap
        force = np.zeros(patch.position.shape, dtype=complex)
        for stage in self._stages(patch.model):
            if stage.name != patch.name:
                continue
            along = ((patch.position - stage.top) / (stage.bottom - stage.top)).real
            stress, ratio, friction = self._state(stage, patch.position, snap)
            traction = ratio * stress * stage.down * (1j + friction)  # against the wall, and down along it
            force = np.where((along >= 0) & (along <= 1), traction, force)
        return Action(force=force)


def _mean_decay(x: np.ndarray) -> np.ndarray:
    """(1 - exp(-x)) / x, which is 1 at x = 0."""
    safe = np.where(x == 0, 1.0, x)
    return np.where(x == 0, 1.0, -np.expm1(-safe) / safe)
