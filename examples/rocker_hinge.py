"""The block of a rocker hinge, pressed on a narrow strip. What force splits it along the line of the load?"""

from shapely import box

import scheibe as sb

WIDTH, FORCE = 1.2, 2000.0  # m, kN


def solve(strip, height, bed):
    """A block under a `strip` of load, standing on a `bed` of that width."""
    return sb.Wall(
        box(-WIDTH / 2, 0, WIDTH / 2, height),
        thickness=1.0,
        material=sb.Material(E=35e6, nu=1 / 6),
        loads=[
            sb.Pressure((-strip / 2, height), (strip / 2, height), p=FORCE / strip),
            sb.Pressure((-bed / 2, 0), (bed / 2, 0), p=FORCE / bed),
        ],
    ).solve(tolerance=1e-3)


splitting = {}
print("strip/width   splitting force/load   Mörsch's rule")
for share in (0.1, 0.3, 0.5, 0.7):
    splitting[share] = solve(share * WIDTH, 2 * WIDTH, WIDTH).section((0, 0), (0, 2 * WIDTH)).tension / FORCE
    print(f"{share:11.1f} {splitting[share]:22.3f} {(1 - share) / 4:15.3f}")

square = solve(WIDTH / 6, WIDTH, WIDTH / 6)
tie = sb.design.WallReinforcement(concrete="C45/55").apply(square).section((0, 0), (0, WIDTH))
print(f"Bortsch's square, pressed from both sides: {tie.tension / FORCE:.3f} (he found 0.4), or {tie.area:.0f} mm².")

sb.plots.trajectories(square).savefig("rocker_hinge.png")
