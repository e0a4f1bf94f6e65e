"""The corner of a frame under an opening moment. What does rounding it do to the stress at its inner edge?"""

import math

import scheibe as sb

DEPTH, THICKNESS, LEG, MOMENT = 0.8, 0.4, 2.4, 200.0  # m, m, m, kN·m
QUARTER = math.tan(math.pi / 8)  # the bulge of a quarter circle
BEAM_STRESS = 6 * MOMENT / (THICKNESS * DEPTH**2)


def solve(radius, round_outside):
    """The inner edge is an arc round the origin, and the legs run down and to the right."""
    outer = radius + DEPTH
    outside = [(0, outer, QUARTER), (-outer, 0)] if round_outside else [(-outer, outer)]
    ends = [((-radius, -LEG), (-outer, -LEG)), ((LEG, radius), (LEG, outer))]
    return sb.Wall(
        sb.Outline([*ends[0][::-1], (-radius, 0, -QUARTER), (0, radius), *ends[1], *outside]),
        thickness=THICKNESS,
        material=sb.Material(E=33e6, nu=0.2),
        loads=[sb.Pressure(*end, p=-BEAM_STRESS, p_end=BEAM_STRESS) for end in ends],
    ).solve(tolerance=1e-3)


def inner_stress(result, radius):
    """At the middle of the arc, over that of the straight beam."""
    return result.at((-radius / math.sqrt(2), radius / math.sqrt(2))).sigma_1[0] / BEAM_STRESS


factors = {}
print("radius/depth   inner stress/beam stress: square outside   round outside")
for radius in (1.6, 0.8, 0.4, 0.2):
    square = solve(radius, round_outside=False)
    factors[radius] = inner_stress(square, radius), inner_stress(solve(radius, round_outside=True), radius)
    print(f"{radius / DEPTH:12.2f} {factors[radius][0]:42.2f} {factors[radius][1]:15.2f}")

diagonal = sb.design.WallReinforcement(concrete="C30/37").apply(square).section((0, 0), (-1, 1))
print(f"The tightest square corner has {diagonal.tension:.0f} kN across its diagonal, on {diagonal.lever_arm:.2f} m.")

sb.plots.trajectories(square).savefig("frame_corner.png")
