"""The result of a slab."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from scheibe.bending.moments.result import BENDING, DEFLECTION, BendingResult

if TYPE_CHECKING:
    from scheibe.slabs.model import Slab


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SlabResult(BendingResult):
    """Deflection, moments and shear forces at any point of a slab; its reactions; and the forces on any cut."""

    quantities = (DEFLECTION, *BENDING)
    conventions = (
        "Loads and the deflection w are positive downwards, and reactions upwards. Moments and shear forces are per "
        "length. m_x and m_y are positive where they stretch the underside, along x and along y; "
        "m_xy = -D (1 - ν) ∂²w/∂x∂y. Section forces act on the face that looks to the right of the cut."
    )
    _tensor = ("m_x", "m_y", "m_xy")
    _reported = ("w", "m_x", "m_y", "m_xy", "m_1", "m_2", "angle", "q_x", "q_y")
    _extremes = (("w", 1), ("w", -1), ("m_x", 1), ("m_x", -1), ("m_y", 1), ("m_y", -1))

    model: Slab
