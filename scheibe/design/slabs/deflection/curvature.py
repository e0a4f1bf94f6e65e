"""The long-term curvatures of a slab, by equations 7.18 to 7.21. Everything here is in N and mm."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from scheibe.design import formulas
from scheibe.design.formulas import STEEL_MODULUS, Steel
from scheibe.plane.provided import Layer


class LongTerm(NamedTuple):
    f_ctm: float
    modulus: float  # E_eff
    shrinkage: float

    @property
    def modular_ratio(self) -> float:
        return STEEL_MODULUS / self.modulus


class Strip(NamedTuple):
    """Along one direction of bars, and bent one way. Where it has no bars to crack on, it stays uncracked."""

    inertia_1: np.ndarray
    inertia_2: np.ndarray
    steel_moment_1: np.ndarray
    steel_moment_2: np.ndarray
    is_bare: np.ndarray

    @classmethod
    def of(cls, thickness: np.ndarray, pulled: Layer, pressed: Layer, modular_ratio: float) -> Strip:
        bars = Steel(pulled.area, thickness - pulled.axis_distance), Steel(pressed.area, pressed.axis_distance)
        whole = formulas.uncracked(thickness, *bars, modular_ratio)
        is_bare = pulled.area == 0
        cracked = formulas.cracked(*bars, modular_ratio)
        inertia, steel_moment = np.where(is_bare, whole, cracked)
        return cls(whole.inertia, inertia, whole.steel_moment, steel_moment, is_bare)


class Bent(NamedTuple):
    """One direction of bars under a moment. The arrays are (combination, point)."""

    strip: Strip
    cracking: np.ndarray  # the moment that cracks it
    share: np.ndarray  # ζ
    sign: np.ndarray  # 1 where it sags


class Curvatures(NamedTuple):
    """Sagging is positive. The first axis runs over x, y and, for the load, twice the twist."""

    of_load: np.ndarray
    of_shrinkage: np.ndarray
    is_bare: np.ndarray  # it cracks in a face without bars


class Sections:
    """Of a slab at some points."""

    def __init__(self, thickness: np.ndarray, layers: Mapping[str, Layer], nu: np.ndarray, concrete: LongTerm) -> None:
        self.nu = nu
        self.concrete = concrete
        self.cracking_moment = concrete.f_ctm * thickness**2 / 6
        self.strips = []
        for axis in "xy":
            bottom = layers[f"bottom_{axis}"]
            top = layers[f"top_{axis}"]
            sagging = Strip.of(thickness, bottom, top, concrete.modular_ratio)
            hogging = Strip.of(thickness, top, bottom, concrete.modular_ratio)
            self.strips.append((sagging, hogging))

    def bent(self, moments: np.ndarray, axis: int) -> Bent:
        """The twist helps to crack the bars of both directions, but never beyond the principal moment."""
        m_x, m_y, m_xy = moments
        own = moments[axis]
        principal = abs(m_x + m_y) / 2 + np.sqrt((m_x - m_y) ** 2 / 4 + m_xy**2)
        cracking = np.minimum(abs(own) + abs(m_xy), principal)
        sags = own >= 0
        strip = Strip(*(np.where(sags, *pair) for pair in zip(*self.strips[axis], strict=True)))
        return Bent(strip, cracking, formulas.cracked_share(cracking, self.cracking_moment), np.where(sags, 1, -1))

    def curvatures(self, moments: np.ndarray) -> Curvatures:
        """Cracked concrete has no Poisson's ratio. The twist has the mean flexibility of both directions."""
        of_load = np.zeros(moments.shape)
        of_shrinkage = np.zeros(moments[:2].shape)
        is_bare = np.zeros(moments[0].shape, bool)
        for axis in (0, 1):
            strip, _, share, sign = self.bent(moments, axis)
            whole = (1 - share) / strip.inertia_1
            cracked = share / strip.inertia_2
            of_load[axis] = whole * (moments[axis] - self.nu * moments[1 - axis]) + cracked * moments[axis]
            of_load[2] += (whole * (1 + self.nu) + cracked) * moments[2]
            of_shrinkage[axis] = sign * (whole * strip.steel_moment_1 + cracked * strip.steel_moment_2)
            is_bare |= strip.is_bare & (share > 0)
        concrete = self.concrete
        return Curvatures(
            of_load / concrete.modulus, of_shrinkage * concrete.shrinkage * concrete.modular_ratio, is_bare
        )
