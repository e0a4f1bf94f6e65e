"""The design rules for concrete as plain formulas, in any consistent units. Tension and sagging are positive."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np

NODE_FACTORS = {"CCC": 1.0, "CCT": 0.85, "CTT": 0.75}  # k1 to k3 of EN 1992-1-1:2004, 6.5.4


def orthogonal(xx: Any, yy: Any, xy: Any) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """What bars along x and along y must carry, and the compression left to the concrete (EN 1992-1-1, Annex F)."""
    xx, yy, shear = np.broadcast_arrays(np.asarray(xx, float), yy, np.abs(xy))
    low = np.minimum(xx, yy)
    strut = np.maximum(-low, shear)  # the concrete's compression along the more compressed axis
    across = np.divide(shear**2, strut, out=np.zeros(low.shape), where=strut > 0)
    along_x = xx + np.where(xx <= yy, strut, across)
    along_y = yy + np.where(xx <= yy, across, strut)
    principal = np.hypot((xx - yy) / 2, shear) - (xx + yy) / 2
    concrete = np.where(np.minimum(along_x, along_y) < 0, principal, strut + across)
    return np.maximum(along_x, 0), np.maximum(along_y, 0), concrete


def wood_armer(m_x: Any, m_y: Any, m_xy: Any, angle: float = 90.0) -> tuple[np.ndarray, ...]:
    """The moments for the bottom x and y bars, then for the top ones. The y bars lie `angle` degrees from x."""
    sine = math.sin(math.radians(angle))
    cotangent = math.tan(math.radians(90 - angle))
    first = m_x - 2 * m_xy * cotangent + m_y * cotangent**2
    second = m_y / sine**2
    twist = (m_xy - m_y * cotangent) / sine
    return *orthogonal(first, second, twist)[:2], *orthogonal(-first, -second, twist)[:2]


class StressBlock(NamedTuple):
    """The rectangular block of 3.1.7: its stress, and its greatest height over the effective depth."""

    stress: float
    deepest: float

    @classmethod
    def of(cls, f_cd: float, f_ck_in_mpa: float, depth_limit: float) -> StressBlock:
        excess = max(f_ck_in_mpa - 50, 0)
        return cls((1 - excess / 200) * f_cd, (0.8 - excess / 400) * depth_limit)

    def design(self, moment: np.ndarray, depth: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The steel's force, and the moment over the most that the block takes. Beyond that the lever arm stays."""
        relative = moment / (self.stress * depth**2)
        most = self.deepest * (1 - self.deepest / 2)
        lever_arm = depth * (1 + np.sqrt(1 - 2 * np.minimum(relative, most))) / 2
        return moment / lever_arm, relative / most


def cracked_strut(f_cd: float, nu_prime: float) -> float:
    """Equation 6.56."""
    return 0.6 * nu_prime * f_cd


def node(f_cd: float, nu_prime: float, k: float) -> float:
    """Equations 6.60 to 6.62."""
    return k * nu_prime * f_cd


def partly_loaded(f_cd: float, loaded_area: float, spread_area: float) -> float:
    """The strength on a partly loaded area, by equation 6.63."""
    return f_cd * min(math.sqrt(spread_area / loaded_area), 3)


def bursting(force: float, loaded_width: float, width: float, height: float) -> float:
    """The tension across a strut that spreads from `loaded_width` to `width`, by equations 6.58 and 6.59."""
    share = 1 - loaded_width / width if width <= height / 2 else 1 - 1.4 * loaded_width / height
    return force * max(share, 0) / 4
