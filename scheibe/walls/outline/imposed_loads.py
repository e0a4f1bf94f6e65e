"""The loads of a wall that impose a movement and no force: temperature, other free strains, and settlement."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import singledispatch
from typing import TYPE_CHECKING

import numpy as np
import shapely

from scheibe.core.errors import InputError, located
from scheibe.core.fields import Number
from scheibe.core.imposed import REGION, Settlement, Temperature, refuse_other_keys
from scheibe.core.model import Load
from scheibe.core.records import check_fit, entry
from scheibe.core.tabulated import Tabulated, Varying, check_axes, places_of
from scheibe.geometry.region import NEAR
from scheibe.plane.body import Body, body_of
from scheibe.walls.outline.action import Action
from scheibe.walls.outline.ground import check_no_step, ground_motion
from scheibe.walls.outline.loads import WallLoad, actions_of
from scheibe.walls.outline.strains import Straining, polygon_of_part
from scheibe.walls.singular.strain_forms import Profile

if TYPE_CHECKING:
    from scheibe.walls.outline.model import Wall

_LARGEST_STRAIN = 0.02  # ten times what concrete bears in compression


@dataclass(frozen=True, kw_only=True)
class ImposedStrain(WallLoad):
    """A free strain `mean`, alike in all directions. Shrinkage is negative.

    `mean` is a number or a `Tabulated` in x or y. With `region`, it acts only inside those vertices.
    """

    kind = "strain"

    mean: float | Tabulated = entry(Varying(Number()))
    region: Sequence[Sequence[float]] | None = entry(REGION, default=None)

    def _check(self) -> None:
        values = self.mean.values if isinstance(self.mean, Tabulated) else [self.mean]
        largest = max(values, key=abs)
        if abs(largest) > _LARGEST_STRAIN:
            message = f"a strain of {largest:g} is far beyond the elastic range. Write 0.3 ‰ as 0.0003."
            raise InputError(message, ("mean",))

    def _check_model(self, model: Wall) -> None:
        _check_strain(self, body_of(model))

    def _actions(self, body: Body) -> list[Action]:
        return [_straining(self, body, [1.0] * len(body.materials))]


@actions_of.register
def _warming(load: Temperature, body: Body) -> list[Action]:
    return [_straining(load, body, [material.thermal_expansion or 0.0 for material in body.materials])]


@actions_of.register
def _settling(load: Settlement, body: Body) -> list[Action]:
    return [ground_motion(load)]


@singledispatch
def check_on_wall(load: Load, wall: Wall) -> None:
    """What a wall asks of a load that other structures share."""


@check_on_wall.register(Temperature)
def _check_temperature(load: Temperature, wall: Wall) -> None:
    refuse_other_keys(load, ("mean", "region"), "a wall")
    _check_strain(load, body_of(wall))


@check_on_wall.register(Settlement)
def _check_settlement(load: Settlement, wall: Wall) -> None:
    refuse_other_keys(load, ("on", "u", "rotation"), "a wall")
    check_fit(load, wall)
    check_no_step(wall, load.case)


def _straining(load: ImposedStrain | Temperature, body: Body, scales: Sequence[float]) -> Straining:
    return Straining(body, _profile(load.mean, body), scales, _region(load.region, body))


def _profile(mean: float | Tabulated, body: Body) -> Profile:
    if not isinstance(mean, Tabulated):
        return Profile(1j, np.array([-1.0, 1.0]), np.array([mean, mean]))
    axis, places = places_of(mean)
    inward = body.frame.inward(np.column_stack([places, places]))
    if axis == "x":
        return Profile(1, inward.real, np.array(mean.values))
    return Profile(1j, inward.imag, np.array(mean.values))


def _region(vertices: Sequence[Sequence[float]] | None, body: Body) -> shapely.Polygon | None:
    if vertices is None:
        return None
    points = body.frame.inward(vertices)
    return shapely.Polygon(np.column_stack([points.real, points.imag]))


def _check_strain(load: ImposedStrain | Temperature, body: Body) -> None:
    check_axes(load, ("x", "y"))
    region = _region(load.region, body)
    if region is None:
        return
    with located("region"):
        if not region.is_valid:
            raise InputError("its sides cross or enclose nothing. List the vertices in their order round the region.")
        parts = [polygon_of_part(body.edges, part).buffer(-NEAR) for part in range(len(body.materials))]
        if not shapely.intersects(region, parts).any():
            raise InputError("this region lies outside the material, so nothing is strained. Check its points.")
