"""Two shapes for the head of a pressure vessel. Each runs from its rim, at z = 0, up to its crown."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np

from scheibe.classical.arguments import Positive, checked, outside
from scheibe.classical.shapes import POINTS, Shape, spline
from scheibe.core.errors import InputError
from scheibe.core.fields import Number


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class BiezenoHead(Shape):
    """The knuckle meets a sphere of `crown_radius` at `crown_angle` degrees from the axis."""

    crown_radius: float
    crown_angle: float

    def segments(self, *, thickness: Any) -> dict[str, Any]:
        """The "knuckle" and the "crown", as `scheibe.Shell` takes them. A hemisphere has only the crown."""
        from scheibe.shells import ArcSegment

        joint = self.points[-POINTS].tolist()
        pole = self.points[-1].tolist()
        knuckle = {"knuckle": spline(self.points[:POINTS], thickness)} if len(self.points) > POINTS else {}
        return knuckle | {"crown": ArcSegment(joint, pole, radius=self.crown_radius, thickness=thickness)}


@checked
def biezeno_head(
    *,
    radius: Positive,
    thickness_ratio: Positive = 1.0,
    joint_efficiency: Annotated[float, Number(above=0, at_most=1)] = 1.0,
) -> BiezenoHead:
    """The head that is as strong, by Tresca's criterion, as the cylinder of this `radius` that it closes.

    `thickness_ratio` is the head's thickness over the cylinder's, and `joint_efficiency` that of the cylinder's seam.
    Source: Biezeno, in Pöschl and Terzaghi, §8. A membrane theory: bending is left out, and so is the buckling of the
    knuckle, whose hoops are compressed. It suits a crown radius of up to four times the cylinder's.
    """
    from scipy.integrate import solve_ivp

    mu = 2 * thickness_ratio / joint_efficiency
    if mu < 1 - 1e-9:
        message = f"even a hemisphere needs {joint_efficiency / 2:g} or more. Thicken the head."
        raise InputError(message, ("thickness_ratio",))
    if mu > 4:
        outside(f"With a crown radius of {mu:.3g} times the cylinder's, the head is so flat that bending governs.")

    def rates(angle: float, state: np.ndarray) -> list[float]:
        """The hoop radius and z, by the angle between the normal and the axis."""
        meridional = state[0] ** 2 / (mu + state[0])
        return [(meridional - state[0]) / np.tan(angle), -meridional * np.sin(angle)]

    crown = np.pi / 2
    knuckle = np.array([[1.0, 0.0]])
    if mu > 1 + 1e-6:
        crown = np.arcsin(np.exp(1 / mu - 1) / mu)
        angles = np.geomspace(np.pi / 2, crown, POINTS)
        hoop, z = solve_ivp(rates, angles[[0, -1]], [1, 0], "DOP853", t_eval=angles, rtol=1e-12, atol=1e-14).y
        knuckle = np.column_stack([hoop * np.sin(angles), z])
    angles = np.linspace(crown, 0, POINTS)[1:]
    sphere = np.column_stack([mu * np.sin(angles), knuckle[-1, 1] + mu * (np.cos(angles) - np.cos(crown))])
    points = radius * np.vstack([knuckle, sphere])
    return BiezenoHead(depth=points[-1, 1], points=points, crown_radius=mu * radius, crown_angle=np.degrees(crown))


@checked
def hoop_free_head(*, radius: Positive) -> Shape:
    """The flattest head that does not wrinkle under inner pressure: it has no hoop force at all.

    `radius` gives its size.

    Source: Pöschl and Terzaghi, §9. Exact for a membrane. All the load runs along the meridians, so their force per
    length grows without bound at the crown, which needs a boss or carries its load by bending.
    """
    from scipy.special import ellipeinc, ellipkinc

    angles = np.linspace(0, np.pi / 2, POINTS)  # the meridian is an elastica, with r = radius · cos of this
    z = 2**0.5 * ellipeinc(angles, 0.5) - ellipkinc(angles, 0.5) / 2**0.5
    return Shape(depth=radius * z[-1], points=radius * np.column_stack([np.sin(angles[::-1]), z]))
