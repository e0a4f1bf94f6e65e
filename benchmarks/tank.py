"""The time that a water tank takes, from its description to the moment at its foot, after imports."""

from __future__ import annotations

from time import perf_counter

import scheibe as sb


def tank_seconds(*, tolerance: float = 1e-4, repeats: int = 9) -> float:
    """The median over some runs. The tank is 24 m wide and 8 m high, with a tapered wall and a floor on soil."""
    times = []
    for _ in range(repeats + 1):
        start = perf_counter()
        tank = sb.Shell.tank(
            radius=12,
            height=8,
            thickness=(0.4, 0.25),
            floor=0.4,
            bed=50_000,
            material=sb.Material(E=33e6, nu=0.2, unit_weight=25),
            loads=[sb.SelfWeight(), sb.ShellWater(level=7.5, unit_weight=10)],
        )
        tank.solve(tolerance=tolerance).at([(12, 0)], segment="wall")
        times.append(perf_counter() - start)
    return sorted(times[1:])[repeats // 2]  # the first run pays for imports


if __name__ == "__main__":
    print(f"{1000 * tank_seconds():.1f} ms")
