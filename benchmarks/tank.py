"""A water tank, from its description to the moment at its foot."""

from __future__ import annotations

import scheibe as sb


def foot_moment() -> float:
    """The tank is 24 m wide and 8 m high, with a tapered wall and a floor on soil."""
    tank = sb.Shell.tank(
        radius=12,
        height=8,
        thickness=(0.4, 0.25),
        floor=0.4,
        bed=50_000,
        material=sb.Material(E=33e6, nu=0.2, unit_weight=25),
        loads=[sb.SelfWeight(), sb.ShellWater(level=7.5, unit_weight=10)],
    )
    return float(tank.solve(tolerance=1e-4).at([(12, 0)], segment="wall")["m_meridional"][0])
