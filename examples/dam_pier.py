"""A triangular dam pier on rigid rock. How far up does the rock disturb the linear stresses of the gravity method?"""

import scheibe as sb

HEIGHT, BASE = 40.0, 30.0  # m
LEVELS = (30, 20, 10, 3)

result = sb.Wall(
    [(0, 0), (BASE, 0), (0, HEIGHT)],
    thickness=2.0,
    material=sb.Material(E=28e6, nu=0.2, unit_weight=24),
    supports={"rock": sb.Fixed((0, 0), (BASE, 0))},
    loads=[sb.SelfWeight(), sb.Water((0, 0), (0, HEIGHT), level=HEIGHT, unit_weight=10)],
    sections={f"level {level}": ((0, level), (BASE, level)) for level in LEVELS},
).solve(tolerance=1e-3)

joints = {}
print("level [m]   heel [kN/m²]: elastic  gravity   toe: elastic  gravity   sliding factor, with uplift")
for level in LEVELS:
    (joint,) = sb.design.DamJoint(heel=(0, level), toe=(BASE, level), friction=1.0, drains=2).apply(result).values()
    joints[level] = joint
    print(
        f"{level:9.0f} {joint.heel_elastic:23.0f} {joint.heel_total:8.0f} {joint.toe_elastic:14.0f} "
        f"{joint.toe_total:8.0f} {joint.sliding:16.2f}"
    )

sb.plots.diagram(result, "sigma_y", *result.model.sections).savefig("dam_pier.png")
