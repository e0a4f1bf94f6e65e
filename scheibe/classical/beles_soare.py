"""Shallow shells over a rectangle. Signs are those of `scheibe.ShallowShell`: loads and w are positive downwards.

Source: Beleş and Soare, IABSE Publications 26, 1966.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Annotated

import numpy as np
import shapely

from scheibe.classical.arguments import Count, Poisson, Positive, Real, RealPair, Size, Switch, checked, outside
from scheibe.classical.bending import decay_length, rigidity
from scheibe.classical.results import Findings
from scheibe.core.errors import InputError
from scheibe.core.fields import POINT, Many, Number

MOST_ORDERS = 4001
MOST_CORNERS = 64  # of a loaded region; each costs as much as the sums themselves


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SeriesState(Findings):
    """The deflection, and forces and moments per length, at each point. Under a point force, moments are infinite."""

    w: np.ndarray
    n_x: np.ndarray
    n_y: np.ndarray
    n_xy: np.ndarray
    m_x: np.ndarray
    m_y: np.ndarray
    m_xy: np.ndarray


@checked
def double_series(
    *,
    size: Size,
    curvature: RealPair,
    thickness: Positive,
    E: Positive,
    nu: Poisson,
    p: Real = 0.0,
    force: Real = 0.0,
    force_at: RealPair | None = None,
    membrane: Switch = False,
    orders: Count = 1001,
    at: Annotated[Sequence[Sequence[float]] | np.ndarray, Many(POINT, at_least=1)] | None = None,
    region: Annotated[Sequence[Sequence[float]] | np.ndarray, Many(POINT, at_least=3)] | None = None,
) -> SeriesState:
    """A dome, barrel, saddle or plate on four diaphragms, over 0 ≤ x ≤ size[0], 0 ≤ y ≤ size[1].

    It carries a uniform `p` and a point `force`. `force_at` and `at` are by default the centre. The sums run up to
    `orders` half waves each way. With `membrane=True` they leave out bending, which only a dome allows.
    With a `region`, the corners of a polygon on the plan, `p` acts inside that alone.
    `thickness` gives its size. Its material has `E` and `nu`. `curvature` is that along x and along y.

    Source: Beleş and Soare. The rise should be less than a fifth of the span.
    """
    centre = (size[0] / 2, size[1] / 2)
    points = _on_plan("at", at or [centre], size)
    loaded = _on_plan("force_at", [force_at or centre], size)[0]
    _check_series(size, curvature, thickness, nu, orders)
    if membrane and (curvature[0] * curvature[1] <= 0 or force):
        raise InputError("only a dome under distributed load has a membrane state. Keep the bending.", ("membrane",))
    off_centre = region is not None or (force and force_at)
    order = np.arange(1, orders + 1, 1 if off_centre else 2)  # a symmetric load has no even orders
    a = order[:, None] * np.pi / size[0]
    b = order * np.pi / size[1]
    if region is None:
        odd = order % 2 / order
        load = 16 * p / np.pi**2 * np.outer(odd, odd)
    else:
        load = 4 * p / (size[0] * size[1]) * _wave_integrals(_loaded_polygon(region, size, orders), a, b)
    load = load + 4 * force / (size[0] * size[1]) * np.sin(a * loaded[0]) * np.sin(b * loaded[1])
    laplace = a**2 + b**2
    arch = curvature[1] * a**2 + curvature[0] * b**2
    stiffness = 0.0 if membrane else rigidity(thickness, E, nu)
    potential = load / (stiffness * laplace**4 + E * thickness * arch**2)
    w = laplace**2 * potential
    airy = -E * thickness * arch * potential

    def total(terms: np.ndarray, wave: np.ufunc = np.sin) -> np.ndarray:
        return ((wave(points[:, :1] * a.T) @ terms) * wave(points[:, 1:] * b)).sum(1)

    along_x = stiffness * total(a**2 * w)
    along_y = stiffness * total(b**2 * w)
    inside = ((loaded > 0) & (loaded < size)).all()
    under = np.where((points == loaded).all(1) & inside & bool(force), np.copysign(np.inf, force), 0)
    return SeriesState(
        w=total(w),
        n_x=total(b**2 * airy),
        n_y=total(a**2 * airy),
        n_xy=total(a * b * airy, np.cos),
        m_x=along_x + nu * along_y + under,
        m_y=along_y + nu * along_x + under,
        m_xy=-stiffness * (1 - nu) * total(a * b * w, np.cos),
    )


def _on_plan(name: str, points: Sequence[Sequence[float]] | np.ndarray, size: Sequence[float]) -> np.ndarray:
    array = np.array(points)
    for x, y in array[(np.abs(array / size - 0.5) > 0.5 + 1e-9).any(1)]:
        raise InputError(f"({x:g}, {y:g}) is off the plan, which runs from (0, 0) to {tuple(size)}.", (name,))
    return array


def _loaded_polygon(region: Sequence[Sequence[float]] | np.ndarray, size: Sequence[float], orders: int) -> np.ndarray:
    """Its corners, counter-clockwise, with the first once more at the end."""
    if len(region) > MOST_CORNERS:
        raise InputError(f"must have at most {MOST_CORNERS} corners. For more, use scheibe.ShallowShell.", ("region",))
    polygon = shapely.Polygon(_on_plan("region", region, size))
    if not polygon.is_valid:
        raise InputError("crosses itself or has no area. List its corners in their order round it.", ("region",))
    breadth = 4 * polygon.area / polygon.length  # the side of a square, or twice the width of a strip
    needed = 6 * max(size) / breadth
    if orders < needed:
        outside(f"{orders} orders cannot follow so small a region. Take at least {needed + 0.5:.0f}.")
    return shapely.get_coordinates(shapely.orient_polygons(polygon))


def _wave_integrals(corners: np.ndarray, a: np.ndarray, b: np.ndarray) -> np.ndarray:
    """Of sin(a x) sin(b y) over a polygon. By Green's theorem, that of -cos(a x) sin(b y)/a dy round it."""
    total = np.zeros((len(a), len(b)))
    for start, end in pairwise(corners):
        x, y = (start + end) / 2
        run, rise = end - start
        if not rise:
            continue
        for signed in (a, -a):  # the product is the mean of two plane waves
            phase_change = b * rise + signed * run
            mean = np.sin(b * y + signed * x) * np.sinc(phase_change / (2 * np.pi))
            total -= mean * rise / (2 * a)
    return total


def _check_series(size: Sequence[float], curvature: Sequence[float], thickness: float, nu: float, orders: int) -> None:
    if orders > MOST_ORDERS:
        raise InputError(f"must be at most {MOST_ORDERS}.", ("orders",))
    _expect_shallow(max(abs(k) * span / 8 for k, span in zip(curvature, size, strict=True)))
    if min(size) < 10 * thickness:
        outside("The span is less than ten thicknesses, which is too thick for this theory.")
    sharpest = max(map(abs, curvature))
    shortest = min(*size, decay_length(1 / sharpest, thickness, nu) if sharpest else np.inf)
    if orders < (needed := 6 * max(size) / shortest):
        outside(f"{orders} orders cannot follow the bending at the edges. Take at least {needed + 0.5:.0f}.")


def _expect_shallow(rise_over_span: float) -> None:
    if rise_over_span > 0.2 + 1e-9:
        outside(f"The rise is {rise_over_span:.3g} of the span; a shallow shell has at most 0.2.")


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Resonance(Findings):
    """The `ratio` of the rise along x to the sag along y, and the `modes` (m, n) that only bending resists.

    `excited` are those of them that a uniform load brings out.
    """

    ratio: float
    modes: tuple[tuple[int, int], ...]
    excited: tuple[tuple[int, int], ...]


@checked
def saddle_resonance(
    *,
    size: Size,
    curvature: RealPair,
    margin: Annotated[float, Number(at_least=0, at_most=1)] = 0.05,
    orders: Count = 6,
) -> Resonance:
    """The waves in which a saddle on four diaphragms bends without stretching: where its ratio of rises is m²/n².

    A wave counts if it misses that by less than the fraction `margin`, and has at most `orders` half waves each way.
    `size` is that of the plan. `curvature` is that along x and along y.

    Source: Beleş and Soare. The rise should be less than a fifth of the span.
    """
    if curvature[0] * curvature[1] >= 0:
        raise InputError(
            "a saddle has one positive and one negative curvature; no other shape resonates.", ("curvature",)
        )
    if orders > 100:
        raise InputError("must be at most 100.", ("orders",))
    _expect_shallow(max(abs(k) * span / 8 for k, span in zip(curvature, size, strict=True)))
    ratio = -curvature[0] * size[0] ** 2 / (curvature[1] * size[1] ** 2)
    waves = range(1, orders + 1)
    modes = tuple((m, n) for m in waves for n in waves if abs(ratio * n**2 / m**2 - 1) <= margin + 1e-9)
    return Resonance(ratio=ratio, modes=modes, excited=tuple((m, n) for m, n in modes if m % 2 and n % 2))


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class HyparState(Findings):
    """The shear `n_xy` and its strain, the same everywhere, and what it adds up to along an edge in x and in y."""

    n_xy: float
    gamma_xy: float
    edge_forces: np.ndarray


@checked
def membrane_hypar(*, size: Size, twist: Real, thickness: Positive, E: Positive, nu: Poisson, p: Real) -> HyparState:
    """The shell that lies twist · x · y below a level plane, carrying a uniform `p` by shear alone.

    `thickness` gives its size. Its material has `E` and `nu`. `size` is that of the plan.

    Source: Beleş and Soare. Exact only if the edges take that shear while sliding along themselves; held edges cause
    bending, which `scheibe.ShallowShell` finds. One corner should be off the plane of the others by less than 0.4 of
    the shorter side, and by more than ten thicknesses.
    """
    if not twist:
        raise InputError("must not be 0: a flat plate has no membrane state.", ("twist",))
    _expect_shallow(abs(twist) * max(size) / 2)
    if abs(twist) * size[0] * size[1] < 10 * thickness:
        outside("The hypar is warped by less than ten thicknesses, so it carries much of its load as a plate.")
    shear = -p / (2 * twist)
    return HyparState(n_xy=shear, gamma_xy=2 * (1 + nu) * shear / (E * thickness), edge_forces=shear * np.array(size))
