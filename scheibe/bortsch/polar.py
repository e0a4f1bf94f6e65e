"""A net of circles and rays. Bortsch names it, but does not work it out.

A ring has an outer function on each of its two edges, and any plane may be added to that of the hole. Each such plane
gives other stresses, all in equilibrium. Only one lets the ring close: with the others, the displacements do not come
back to their values on a walk round the hole. So the plane's three numbers are unknowns, with three more equations.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import ArrayLike
from scipy import sparse

from scheibe.bortsch.fitted import Differences, Direction, FittedNet, Nodes, has_shape
from scheibe.bortsch.roof import Roof
from scheibe.core.errors import InputError, MechanismError
from scheibe.geometry.region import NEAR
from scheibe.plane.body import body_of
from scheibe.walls import Wall

ARC_POINTS = 361  # their chords miss a whole circle by a tenth of what a typed point may


class Sector(NamedTuple):
    """A ring, or a part of it between two rays. Angles are in radians, counter-clockwise."""

    centre: complex
    inner: float
    outer: float
    start: float
    sweep: float


class PolarNet(FittedNet):
    """A net of circles and rays on a `wall` that is a circular ring, or a part of one between two radii.

    `meshes` is their number across the ring, and round it. A whole ring has a ray along +x. The ghosts lie on the
    outer function, as his do, and the error falls like the width of the mesh. With `mirror=True` they curve away from
    it as the inner function does, and the error falls like the square of the width.
    """

    def __init__(self, wall: Wall, *, meshes: ArrayLike, mirror: bool = False) -> None:
        super().__init__(wall, meshes, mirror)
        sector = _sector(wall)
        self._hole: Roof | None = None
        if wall.holes:
            self._roof, self._hole = _roofs_of_ring(wall)
        else:
            self._roof = Roof(wall)
        self._width = (sector.outer - sector.inner) / self.meshes[0]
        self._turn = sector.sweep / self.meshes[1]
        fewest = int(sector.outer / sector.inner + NEAR)
        if self.meshes[0] < fewest:
            raise InputError(f"the ghosts would reach the centre. Take at least {fewest} across.", ("meshes",))

        self._across = Direction(self.meshes[0])
        self._round = Direction(self.meshes[1], closed=bool(wall.holes))
        radii = sector.inner + self._width * self._across.steps
        rays = np.exp(1j * (sector.start + self._turn * self._round.steps))
        self._nodes = Nodes(sector.centre + np.outer(radii, rays), self._across, self._round)
        # For each node:
        self._circle = np.repeat(self._across.steps, len(rays))
        self._radius = np.repeat(radii, len(rays))
        self._ray = np.tile(rays, len(radii))

    def _differences(self) -> Differences:
        # These divisors stand for the turn and its square. They are exact for a sine, so a plane has no stress.
        by_angle = self._round.first / np.sin(self._turn)
        twice_by_angle = self._round.second / (2 * np.sin(self._turn / 2)) ** 2
        over_radius = sparse.diags_array(1 / np.unique(self._radius))
        by_radius = over_radius @ self._across.first / self._width
        over_square = over_radius @ over_radius

        radial = sparse.kron(by_radius, self._round.same, "csr") + sparse.kron(over_square, twice_by_angle, "csr")
        hoop = sparse.kron(self._across.second / self._width**2, self._round.same, "csr")
        shear = sparse.kron(over_square - by_radius, by_angle, "csr")

        cos = sparse.diags_array((self._ray**2).real, format="csr")  # of twice the angle, as in Mohr's circle
        sin = sparse.diags_array((self._ray**2).imag, format="csr")
        mean = (radial + hoop) / 2
        half = (radial - hoop) / 2
        excess = cos @ half - sin @ shear
        return mean + excess, mean - excess, sin @ half + cos @ shear

    def _own_stresses(self, stresses: np.ndarray) -> dict[str, np.ndarray]:
        sigma_x, sigma_y, tau_xy = stresses
        mean = (sigma_x + sigma_y) / 2
        turned = ((sigma_x - sigma_y) / 2 + 1j * tau_xy) * self._ray.conj() ** 2
        return {"sigma_radial": mean + turned.real, "sigma_hoop": mean - turned.real, "tau_polar": turned.imag}

    def _known(self) -> np.ndarray:
        if self._hole is None:
            return super()._known()
        outside = self._from_roof(self._roof, self._circle >= self.meshes[0])
        return outside + self._from_roof(self._hole, self._circle <= 0)

    def _spread(self) -> sparse.csr_array:
        if self._hole is None:
            return super()._spread()
        nodes = self._nodes
        offsets = self._radius * self._ray / self._radius.max()
        planes = np.column_stack([np.ones(len(offsets)), offsets.real, offsets.imag])
        if self.mirror:
            planes[nodes.ghost] -= planes[nodes.image[nodes.ghost]]
        planes[self._circle > 0] = 0
        return sparse.hstack([super()._spread(), sparse.csr_array(planes)], format="csr")

    def _conditions(self, laplacian: sparse.csr_array) -> sparse.csr_array:
        """With those that close a ring, between its two middle circles.

        Of sigma_x + sigma_y, the term ln r would open a wedge, and the terms cos θ/r and sin θ/r a parallel gap.
        """
        if self._hole is None:
            return super()._conditions(laplacian)
        middle = self.meshes[0] // 2
        outwards = (self._circle == middle + 1).astype(float) - (self._circle == middle)
        gap = outwards * self._ray * self._radius.max() / self._radius
        closing = np.array([outwards, gap.real, gap.imag]) / self._width**2  # of the size of the other rows
        return sparse.vstack([super()._conditions(laplacian), sparse.csr_array(closing)], format="csr")


def _roofs_of_ring(wall: Wall) -> tuple[Roof, Roof]:
    """Those of the outline and of the hole."""
    body = body_of(wall)
    if len({body.span(bearing).ring_start for bearing in wall.supports.values()}) > 1:
        raise InputError("a polar net takes bearings on one edge of a ring only. Use wall.solve().", ("supports",))
    try:
        return Roof(wall, ring=0), Roof(wall, ring=1)
    except MechanismError:
        message = "on a polar net, the forces on each edge of a ring must balance by themselves, and it has no weight."
        raise InputError(f"{message} Use wall.solve().", ("loads",)) from None


def _sector(wall: Wall) -> Sector:
    """The wall's shape, from the arcs of its outline that bulge outwards."""
    region = body_of(wall).region
    outline = region.rings[0]
    bulges = outline.sweep > 0
    has_inner_arc = (region.curves.sweep < 0).any()
    if bulges.any() and has_inner_arc:
        widest = outline.sweep.argmax()
        half_chord = (outline.end[widest] - outline.start[widest]) / 2
        centre = outline.start[widest] + half_chord * (1 + 1j / np.tan(outline.sweep[widest] / 2))
        radii = abs(region.curves.start - centre) * region.frame.size
        first = (bulges & ~np.roll(bulges, 1)).argmax()
        sector = Sector(
            centre=complex(*region.frame.outward(centre)),
            inner=radii.min(),
            outer=radii.max(),
            start=0.0 if wall.holes else float(np.angle(outline.start[first] - centre)),
            sweep=outline.sweep[bulges].sum(),
        )
        if has_shape(wall, _polygon(sector, closed=bool(wall.holes))):
            return sector
    message = "a polar net needs a circular ring, or a part of one between two radii, drawn with true arcs."
    raise InputError(f"{message} Use bortsch.Net or wall.solve().", ("geometry",))


def _polygon(sector: Sector, *, closed: bool) -> shapely.Polygon:
    angles = sector.start + np.linspace(0, sector.sweep, ARC_POINTS)
    rays = np.column_stack([np.cos(angles), np.sin(angles)])
    centre = np.array([sector.centre.real, sector.centre.imag])
    outer = centre + sector.outer * rays
    inner = centre + sector.inner * rays[::-1]
    return shapely.Polygon(outer, [inner]) if closed else shapely.Polygon(np.vstack([outer, inner]))
