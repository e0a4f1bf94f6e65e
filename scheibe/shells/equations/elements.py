"""Ritz ring elements of Sanders-Koiter theory. u_hoop varies as sin(n angle), the other motions as cos(n angle).

An element's unknowns are the motion of one end, its anchor, and the deformation against that. Rigid motions in the
meridian's plane thus strain nothing but the hoops, to the last bit, however short the element is.
"""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

import numpy as np

from scheibe.shells.equations.basis import DEGREE, HOOP_SHAPES, PLANE_SHAPES, unknowns_of
from scheibe.shells.equations.matrices import Powers, energy, product
from scheibe.shells.equations.mesh import Mesh
from scheibe.shells.equations.rings import arm


class _Geometry(NamedTuple):
    """At the Gauss points, with an axis for the unknowns. A prime is the derivative along the meridian."""

    inverse: np.ndarray  # 1/r
    spread: np.ndarray  # r'/r
    hoop_curvature: np.ndarray  # z'/r
    curvature: np.ndarray  # of the meridian


class Elements:
    """What each unknown does at each Gauss point: arrays over element, point and unknown."""

    def __init__(self, mesh: Mesh, *, axisymmetric: bool = False) -> None:
        self.mesh = mesh
        self.axisymmetric = axisymmetric
        self.stretching = mesh.modulus * mesh.thickness / (1 - mesh.poisson**2)
        self.bending = self.stretching * mesh.thickness**2 / 12
        # An element that ends on the axis is anchored there, where the conditions are plain zeros.
        self.backwards = mesh.on_axis[:, 1]
        order = np.where(self.backwards[:, None], [1, 0], [0, 1])
        self.nodes = np.take_along_axis(mesh.nodes, order, 1)
        self.ends = np.take_along_axis(mesh.ends, order, 1)
        end_velocity = np.take_along_axis(mesh.end_velocity, order, 1)

        # The displacement U = u_r + i u_z and its derivatives by the coordinate. dU/dX = stretch + i rotation.
        plane = self._oriented(PLANE_SHAPES) * self._vectors(end_velocity)
        self.hoop, hoop_slope, _ = self._oriented(HOOP_SHAPES)
        velocity = mesh.velocity[..., None]
        acceleration = mesh.acceleration[..., None]
        speed = mesh.speed[..., None]
        gradient = plane[1] / velocity
        self.displacement = plane[0]
        self.stretch = gradient.real
        self.rotation = gradient.imag
        self.bend = ((plane[2] - gradient * acceleration) / velocity).imag / speed
        # Unknown 3 turns the element about its anchor.
        self.displacement[..., 3] = 1j * (mesh.position - self.ends[:, :1])
        self.rotation[..., 3] = 1
        self.hoop_slope = hoop_slope / speed
        local = self.displacement / mesh.tangent[..., None]
        self.along = local.real
        self.normal = -local.imag

    def _oriented(self, shapes: np.ndarray) -> np.ndarray:
        mirrored = shapes[:, ::-1] * np.array([1, -1, 1])[:, None, None]
        return np.where(self.backwards[:, None, None], mirrored[:, None], shapes[:, None])

    def _vectors(self, end_velocity: np.ndarray) -> np.ndarray:
        """The direction in the meridian's plane of each unknown's shape."""
        vectors = self.mesh.direction[:, None] * np.resize([1, 1j, 0], unknowns_of(DEGREE))
        anchor, far = (end_velocity * np.where(self.backwards, -1, 1)[:, None]).T
        vectors[:, 0] = 1
        vectors[:, 1] = 1j
        vectors[:, 4] = self.mesh.direction
        vectors[:, 5] = 1j * self.mesh.direction
        vectors[:, 7] = 1j * far
        vectors[:, 8] = anchor
        vectors[:, 9] = far
        return vectors[:, None]

    @cached_property
    def _geometry(self) -> _Geometry:
        r = self.mesh.r[..., None]
        tangent = self.mesh.tangent[..., None]
        return _Geometry(1 / r, tangent.real / r, tangent.imag / r, self.mesh.curvature[..., None])

    @cached_property
    def tilt(self) -> Powers:
        """The rotation of the normal towards growing angle."""
        inverse, _, hoop_curvature, _ = self._geometry
        return [hoop_curvature * self.hoop, inverse * self.normal]

    @cached_property
    def swirl(self) -> Powers:
        """The rotation about the normal."""
        inverse, spread, _, _ = self._geometry
        return [(self.hoop_slope + spread * self.hoop) / 2, inverse * self.along / 2]

    @cached_property
    def strains(self) -> Powers:
        """Meridional, hoop and shear strain, then the same three changes of curvature, on the third axis.

        These are the strains of Sanders, An Improved First-Approximation Theory for Thin Shells (1959). With u along
        the meridian, v round the hoop, the rotation φ, and the curvatures k of the meridian and h of the hoop:

            meridional  stretch                     φ'
            hoop        (u_r + n v) / r             (r' φ + n tilt) / r
            shear       v' - (r' v + n u) / r       h v' + (r' (k v - 2 tilt) + n (k u - 2 φ)) / r + (h - k) swirl
        """
        inverse, spread, hoop_curvature, curvature = self._geometry
        tilt = self.tilt
        swirl = self.swirl
        skew = hoop_curvature - curvature
        hoop_strain = inverse * self.displacement.real
        shear = self.hoop_slope - spread * self.hoop
        twist = hoop_curvature * self.hoop_slope + spread * (curvature * self.hoop - 2 * tilt[0]) + skew * swirl[0]
        constant = np.stack([self.stretch, hoop_strain, shear, self.bend, spread * self.rotation, twist], axis=2)
        if self.axisymmetric:
            return [constant]
        zero = np.zeros_like(self.hoop)
        twist = inverse * (curvature * self.along - 2 * self.rotation) - 2 * spread * tilt[1] + skew * swirl[1]
        linear = np.stack([zero, inverse * self.hoop, -inverse * self.along, zero, inverse * tilt[0], twist], axis=2)
        quadratic = np.stack([zero, zero, zero, zero, inverse * tilt[1], zero], axis=2)
        return [constant, linear, quadratic]

    @cached_property
    def elasticity(self) -> np.ndarray:
        """From the six strains to the three forces and three moments."""
        nu = self.mesh.poisson
        law = np.zeros((*self.bending.shape, 6, 6))
        block = np.eye(3) * np.ones_like(nu)[..., None, None]
        block[..., 0, 1] = nu
        block[..., 1, 0] = nu
        block[..., 2, 2] = (1 - nu) / 2
        law[..., :3, :3] = self.stretching[..., None, None] * block
        law[..., 3:, 3:] = self.bending[..., None, None] * block
        return law

    @cached_property
    def stiffness(self) -> Powers:
        law = self.elasticity * self.mesh.area[..., None, None]
        powers = energy(self.strains, [law @ power for power in self.strains])
        if self.mesh.bed.any():
            springs = (self.mesh.bed[:, None] * self.mesh.area)[..., None]
            powers[0] += product(self.normal, springs * self.normal)
        return powers

    def links(self, n: int) -> np.ndarray:
        """The 8 by 8 matrices from the motions of an element's two nodes to its first eight unknowns."""
        arms = arm(self.mesh.node_points[self.nodes], self.ends, n)
        count = len(arms)

        # The motion of the far end when the element moves rigidly with its anchor.
        chord = self.ends[:, 1] - self.ends[:, 0]
        carry = np.tile(np.eye(4), (count, 1, 1))
        carry[:, 0, 3] = -chord.imag
        carry[:, 1, 3] = chord.real

        # From r and z to along and across the element.
        direction = self.mesh.direction
        turn = np.tile(np.eye(4), (count, 1, 1))
        turn[:, 0, 0] = direction.real
        turn[:, 0, 1] = direction.imag
        turn[:, 1, 0] = -direction.imag
        turn[:, 1, 1] = direction.real

        links = np.zeros((count, 8, 8))
        links[:, :4, :4] = arms[:, 0]
        links[:, 4:, :4] = -turn @ carry @ arms[:, 0]
        links[:, 4:, 4:] = turn @ arms[:, 1]
        return links

    @cached_property
    def numbers(self) -> np.ndarray:
        """The numbers of the eight motions of each element's nodes."""
        return (4 * self.nodes[..., None] + np.arange(4)).reshape(-1, 8)
