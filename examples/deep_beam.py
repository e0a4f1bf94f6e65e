"""When is a beam deep? The tie force and the lever arm at midspan, beside those of beam theory."""

from shapely import box

import scheibe as sb

LENGTH, PAD, LOAD = 10.0, 1.0, 100.0  # m, m, kN/m
MOMENT = LOAD * LENGTH * (LENGTH - 2 * PAD) / 8
STEEL = sb.design.WallReinforcement(concrete="C30/37", steel="B500")


def solve(depth):
    return sb.Wall(
        box(0, 0, LENGTH, depth),
        thickness=0.3,
        material=sb.Material(E=33e6, nu=0.2),
        supports={
            "A": sb.Bearing((0, 0), (PAD, 0), holds="xy"),
            "B": sb.Bearing((LENGTH - PAD, 0), (LENGTH, 0), holds="y"),
        },
        loads=[sb.LineLoad((0, depth), (LENGTH, depth), q=(0, -LOAD))],
        sections={"midspan": ((LENGTH / 2, 0), (LENGTH / 2, depth))},
    ).solve(tolerance=1e-3)


results = {depth: solve(depth) for depth in (1, 2.5, 5, 10, 15)}
ties = {depth: STEEL.apply(own).section((LENGTH / 2, 0), (LENGTH / 2, depth)) for depth, own in results.items()}

print("depth [m]   tie [kN]  beam theory   lever arm [m]  beam theory   steel [mm²]")
for depth, tie in ties.items():
    arm = 2 * depth / 3
    print(f"{depth:9.1f} {tie.tension:10.1f} {MOMENT / arm:12.1f} {tie.lever_arm:15.2f} {arm:12.2f} {tie.area:13.0f}")
print("Once the depth passes the span, more of it no longer lowers the tie force.")

sb.plots.diagram(results[10], "sigma_x", "midspan").savefig("deep_beam.png")
