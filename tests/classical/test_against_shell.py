"""Each method for shells of revolution against the general solver, signs included."""

import numpy as np
import pytest
from pytest import approx

import scheibe as sb
from scheibe import classical as c

pytestmark = pytest.mark.filterwarnings("error::scheibe.classical.RangeWarning", "ignore:Near the ends")

ELASTIC = {"E": 3e7, "nu": 0.25}
MATERIAL = sb.Material(**ELASTIC, unit_weight=25, thermal_expansion=1e-5)
STATE = ("n_meridional", "n_hoop", "m_meridional", "m_hoop", "q", "u_r", "rotation")
WALL = ("u_r", "n_hoop", "m_meridional", "q")


def solve(segments, supports, loads, **others):
    segments = segments if isinstance(segments, dict) else {"shell": segments}
    supports = {str(index): support for index, support in enumerate(supports)}
    return sb.Shell(segments, material=MATERIAL, supports=supports, loads=loads, **others).solve(tolerance=1e-5)


def agree(states, values, names, tolerance):
    """The sum of the classical states is within `tolerance` of the largest of each of the solver's values."""
    for name in names:
        found = sum(getattr(state, name) for state in (states if isinstance(states, list) else [states]))
        assert found == approx(values[name], abs=tolerance * np.abs(values[name]).max() + 1e-14), name


def upright(z, radius=5):
    return np.column_stack([np.full(len(z), radius), z])


def cap(angle, edge, thickness, distance):
    """A spherical cap of radius 10 with its pole at the origin, and points at these distances from its edge."""
    angles = np.radians(angle) - np.r_[0, distance, 5 * np.radians(angle)] / 10
    points = 10 * np.column_stack([np.abs(np.sin(angles)), (1 - np.cos(angles)) * (1 if edge == "upper" else -1)])
    ends = [(0, 0), points[0]][:: 1 if edge == "upper" else -1]
    return sb.ArcSegment(*ends, via=points[-1], thickness=thickness), points[0], points[1:-1]


@pytest.mark.parametrize("edge", ["lower", "upper"])
@pytest.mark.parametrize(
    ("method", "angle", "thickness", "tolerance"),
    [
        (c.meissner_sphere, 8, 0.1, 2e-5),
        (c.meissner_sphere, 130, 0.002, 2e-5),
        (c.blumenthal_sphere, 70, 0.05, 1e-4),
        (c.geckeler_sphere, 60, 0.001, 2e-2),
    ],
)
def test_spheres_under_edge_loads(method, angle, thickness, tolerance, edge):
    moment = 0.3 * thickness**0.5
    state = method(radius=10, edge_angle=angle, thickness=thickness, **ELASTIC, force=2, moment=moment, edge=edge)
    segment, rim, points = cap(angle, edge, thickness, state.distance)
    result = solve(segment, [sb.ShellRoller(rim)], [sb.ShellLineLoad(rim, q=(2, 0), moment=moment)])
    agree(state, result.at(points), STATE if method is not c.geckeler_sphere else set(STATE) - {"m_hoop"}, tolerance)


@pytest.mark.parametrize(
    ("method", "shape", "segment", "rim"),
    [
        (c.long_cylinder, {"edge": "upper"}, sb.LineSegment((5, 0), (5, 4), thickness=1e-3), (5, 4)),
        (c.geckeler_cone, {"height": 4}, sb.LineSegment((5, 0), (0, 4), thickness=1e-3), (5, 0)),
        (c.geckeler_cone, {"height": 4, "far_radius": 8}, sb.LineSegment((5, 0), (8, 4), thickness=1e-3), (5, 0)),
        (
            c.geckeler_paraboloid,
            {"height": 4, "edge": "upper"},
            sb.ParabolaSegment((0, 0), (5, 4), thickness=1e-3),
            (5, 4),
        ),
    ],
)
def test_other_shells_under_edge_loads(method, shape, segment, rim):
    profile = solve(segment, [sb.ShellRoller(rim)], [sb.ShellLineLoad(rim, q=(2, 0), moment=0.01)]).profile("shell")
    distance = profile.s if rim[1] == 0 else profile.s[-1] - profile.s
    state = method(radius=5, **shape, thickness=1e-3, **ELASTIC, force=2, moment=0.01, at=distance)
    agree(state, profile, set(STATE) - {"m_hoop"}, 1e-4 if method is c.long_cylinder else 1.5e-2)


def test_the_short_cylinder():
    state = c.short_cylinder(radius=5, height=1.2, thickness=0.2, **ELASTIC, forces=(3, -1), moments=(0.5, 2))
    loads = [sb.ShellLineLoad((5, 0), q=(3, 0), moment=0.5), sb.ShellLineLoad((5, 1.2), q=(-1, 0), moment=2)]
    result = solve(sb.LineSegment((5, 0), (5, 1.2), thickness=0.2), [sb.ShellRoller((5, 0))], loads)
    agree(state, result.at(upright(state.distance)), STATE[1:], 2e-5)


LOADS = {"p": 30, "level": 9, "unit_weight": 10, "face": "outer", "snow": 40, "thermal_strain": 2e-5}
SHELL_LOADS = [
    sb.ShellPressure(p=30, face="outer"),
    sb.ShellWater(level=9, unit_weight=10, face="outer"),
    sb.Snow(p=40),
    sb.Temperature(mean=2),
    sb.SelfWeight(),
]


def clamp(free, edge):
    displacements = [(free.u_r[0], free.rotation[0])]
    joint = c.junction(flexibilities=[edge.flexibility], displacements=displacements, holds=["u_r", "rotation"])
    return {"force": joint.forces[0], "moment": joint.moments[0]}


@pytest.mark.parametrize("edge", ["lower", "upper"])
def test_a_clamped_sphere_under_every_load(edge):
    sphere = {"radius": 10, "edge_angle": 70, "thickness": 0.5, "edge": edge, "at": np.linspace(0, 12, 61), **ELASTIC}
    free = c.loaded_sphere(**sphere, **LOADS, weight=12.5, spin=12.5 / 9.80665 * np.pi**2)
    disturbance = c.meissner_sphere(**sphere, **clamp(free, c.meissner_sphere(**sphere)))
    segment, rim, points = cap(70, edge, 0.5, free.distance)
    result = solve(segment, [sb.ShellClamped(rim)], [*SHELL_LOADS, sb.Spin(rpm=30)])
    agree([free, disturbance], result.at(points), STATE, 2e-5)


@pytest.mark.parametrize(("edge", "z"), [("lower", -8), ("upper", 8)])
def test_a_cone_away_from_its_edge_and_tip(edge, z):
    free = c.loaded_cone(radius=6, height=8, thickness=0.004, **ELASTIC, edge=edge, **LOADS, weight=0.1, at=[4, 5, 6])
    segment = sb.LineSegment(*[(0, 0), (6, z)][:: np.sign(z)], thickness=0.004)
    values = solve(segment, [sb.ShellClamped((6, z))], SHELL_LOADS).at(np.outer([0.6, 0.5, 0.4], (6, z)))
    agree(free, values, ("n_meridional", "n_hoop", "u_r", "rotation"), 2e-5)
    agree(free, values, ("m_meridional", "m_hoop", "q"), 1e-2)  # these are a ten-thousandth of those at the edge


def test_a_wall_on_a_floor_with_a_ring():
    ring = {"radius": 5.1, "size": (0.4, 0.3), "E": 3e7, "offset": (-0.1, 0.15)}
    floor = {"radius": 5, "inner_radius": 1, "thickness": 0.3, **ELASTIC, "supports": {5: "simple"}}
    plate, wall = c.circular_plate(**floor, p=8, at=5), c.long_cylinder(radius=5, thickness=0.2, **ELASTIC)
    joint = c.junction(
        flexibilities=[plate.flexibility, wall.flexibility, c.ring_beam(**ring).flexibility],
        displacements=[(0, plate.rotation[0]), (8 * 25 / 6e6, 0), (0, 0)],
        force=7,
        moment=3,
    )
    result = solve(
        {"floor": sb.LineSegment((1, 0), (5, 0), thickness=0.3), "wall": sb.LineSegment((5, 0), (5, 9), thickness=0.2)},
        [sb.ShellRoller((5, 0))],
        [sb.ShellPressure(p=8), sb.ShellLineLoad((5, 0), q=(7, 0), moment=3)],
        rings={"ring": sb.RingBeam((5.1, -0.15), size=(0.4, 0.3), joins=[(5, 0)])},
    )
    agree(joint, {k: v[0] for k, v in result.at([(5, 0)], segment="wall").items()}, ("u_r", "rotation"), 2e-5)
    state = c.ring_beam(**ring, q=(joint.forces[2], 0), moment=joint.moments[2])
    agree(state, result.rings["ring"], ("hoop_force", "hoop_moment", "u_r"), 2e-5)


@pytest.mark.parametrize("inner", ["simple", "clamped"])
def test_an_annular_plate(inner):
    r = np.linspace(1.01, 4.99, 40)
    loads = {"p": 4, "line_loads": {1: 3, 4: -2, 2: 5}, "moments": {1: 2, 5: -1, 3: 4}, "at": r}
    plate = c.circular_plate(
        radius=5, inner_radius=1, thickness=0.2, **ELASTIC, supports={2: inner, 4.5: "simple"}, **loads
    )
    result = solve(
        sb.LineSegment((1, 0), (5, 0), thickness=0.2),
        [(sb.ShellRoller if inner == "simple" else sb.ShellClamped)((2, 0)), sb.ShellRoller((4.5, 0))],
        [sb.ShellPressure(p=4)]
        + [sb.ShellLineLoad((x, 0), q=(0, -q)) for x, q in loads["line_loads"].items()]
        + [sb.ShellLineLoad((x, 0), moment=m) for x, m in loads["moments"].items()],
    )
    values = result.at(np.column_stack([r, 0 * r]))
    agree(plate, dict(values, w=-values.u_z), ("w", "rotation", "m_meridional", "m_hoop", "q"), 2e-5)
    assert plate.reactions == approx([reaction.z for reaction in result.reactions.values()], rel=2e-5)


TANK = {"radius": 5, **ELASTIC, "at": np.linspace(0, 4, 38)}


@pytest.mark.parametrize(("foot", "support"), [("clamped", sb.ShellClamped), ("pinned", sb.ShellPinned)])
def test_a_stepped_wall_partly_filled(foot, support):
    wall = c.runge_wall(**TANK, courses=[(1, 0.3), (1.5, 0.2), (1.5, 0.1)], unit_weight=10, level=3, foot=foot)
    courses = {
        str(a): sb.LineSegment((5, a), (5, b), thickness=t) for a, b, t in [(0, 1, 0.3), (1, 2.5, 0.2), (2.5, 4, 0.1)]
    }
    result = solve(courses, [support((5, 0))], [sb.ShellWater(level=3, unit_weight=10)])
    agree(wall, result.at(upright(wall.z)), WALL, 2e-5)


@pytest.mark.parametrize("thickness", [(0.3, 0.1), (0.02, 0.0199), (0.2, 0.01)])
def test_a_tapered_wall_three_ways(thickness):
    segment, water = sb.LineSegment((5, 0), (5, 4), thickness=thickness), sb.ShellWater(level=4, unit_weight=10)
    values = solve(segment, [sb.ShellClamped((5, 0))], [water]).at(upright(TANK["at"]))
    full = TANK | {"height": 4, "unit_weight": 10}
    agree(c.reissner_wall(**full, thickness=thickness[0], top_thickness=thickness[1]), values, WALL, 2e-5)
    agree(c.poeschl_wall(**full, thickness=thickness, terms=40), values, WALL, 2e-5)
    agree(c.terzaghi_wall(**TANK, height=4, thickness=thickness, p=(40, 0)), values, WALL, 1e-4)


def test_a_hinged_wall_with_a_top_ring_under_any_pressure():
    table = [(0, 30), (2, 28), (4, 12)]
    wall = c.terzaghi_wall(**TANK, height=4, thickness=0.2, p=table, foot_stiffness=0, top_ring_area=0.5 * 1e-3)
    result = solve(
        sb.LineSegment((5, 0), (5, 4), thickness=0.2),
        [sb.ShellPinned((5, 0))],
        [sb.ShellPressure(p=sb.Tabulated(z=[0, 2, 4], values=[30, 28, 12]))],
        rings={"ring": sb.RingBeam((5, 4), size=(0.5, 1e-3))},
    )
    agree(wall, result.at(upright(wall.z)), WALL, 2e-4)
    assert wall.top_ring_force == approx(result.rings["ring"].hoop_force, rel=1e-4)


def test_a_foot_as_stiff_as_the_hinged_wall_takes_half_the_moment():
    wall = TANK | {"height": 9, "thickness": 0.2, "p": 10}
    flexibility = c.long_cylinder(radius=5, thickness=0.2, **ELASTIC).flexibility
    sprung = c.terzaghi_wall(**wall, foot_stiffness=np.linalg.inv(flexibility)[1, 1])
    assert sprung.m_meridional[0] == approx(c.terzaghi_wall(**wall).m_meridional[0] / 2, rel=1e-4)


@pytest.mark.parametrize(("support", "kind"), [("clamped", sb.ShellClamped), ("pinned", sb.ShellPinned)])
def test_a_dome_in_wind(support, kind):
    dome = c.schwerin_dome(radius=10, edge_angle=75, thickness=0.05, **ELASTIC, p=2, support=support)
    segment, rim, points = cap(75, "lower", 0.05, 10 * np.radians(75 - dome.polar_angle))
    result = solve(segment, [kind(rim)], [sb.Wind(p=sb.Tabulated(r=[0, 10], values=[0, 2]), cos=[0, 1])])
    agree(dome, result.at(points), {*STATE, "u_z"} - {"q"}, 2e-4)
    agree(dome, result.at(points, angle=90), ("n_shear", "u_hoop"), 2e-4)
    assert dome.drag == approx(result.reactions["0"].total_x, rel=2e-5)


def test_a_lantern_on_a_dome():
    shape = {"radius": 10, "opening_angle": 30, "edge_angle": 90, "thickness": 0.001, "at": np.linspace(40, 80, 9)}
    dome = c.schwerin_dome(**shape, **ELASTIC, p=0, opening_forces=(2, 3))
    top, angles = (5, 75**0.5), np.radians(dome.polar_angle)
    load = sb.ShellLineLoad(top, q=(-(3**0.5), 1), q_hoop=3, cos=[0, 1])
    result = solve(sb.ArcSegment((10, 0), top, radius=10, thickness=0.001), [sb.ShellMembrane((10, 0))], [load])
    points = 10 * np.column_stack([np.sin(angles), np.cos(angles)])
    agree(dome, result.at(points), ("n_meridional", "n_hoop", "u_r", "u_z", "rotation"), 1e-3)
    agree(dome, result.at(points, angle=90), ("n_shear", "u_hoop"), 1e-3)


def test_a_cylinder_under_harmonics():
    loads = {"p": 2, "cos": (0.5, 1, 0.7), "top_axial": (1, -2), "top_shear": (0, 0, 3)}
    tube = c.membrane_cylinder(radius=5, height=4, thickness=0.001, **ELASTIC, **loads, angle=35, at=[1, 2, 3])
    on_top = [sb.ShellLineLoad((5, 4), q=(0, 1), cos=[1, -2]), sb.ShellLineLoad((5, 4), q_hoop=3, cos=[0, 0, 1])]
    segment = sb.LineSegment((5, 0), (5, 4), thickness=0.001)
    result = solve(segment, [sb.ShellMembrane((5, 0))], [sb.Wind(p=2, cos=loads["cos"]), *on_top])
    agree(tube, result.at(upright(tube.z), angle=35), set(vars(tube)) - {"z"}, 1e-3)


@pytest.mark.parametrize(("n", "height"), [(0, 0.5), (1, 200), (4, 6), (12, 3)])
def test_the_stiffness_of_a_cylinder(n, height):
    wall = c.cylinder_stiffness(radius=5, height=height, thickness=0.2, **ELASTIC, harmonic=n, p=(3, -1))
    cos, pressure = [0] * n + [1], sb.Tabulated(z=[0, height], values=[3, -1])
    loads = [
        sb.ShellPressure(p=pressure, cos=cos),
        sb.ShellLineLoad((5, height), q=(1, 2), q_hoop=n, moment=3, cos=cos),
    ]
    result = solve(sb.LineSegment((5, 0), (5, height), thickness=0.2), [sb.ShellClamped((5, 0))], loads)
    top, aside = (result.at([(5, height)], angle=angle) for angle in (0, 90 / (n or 1)))
    motion = np.linalg.solve(wall.matrix[4:, 4:], [1, 2, n, 3] - wall.load[4:])
    assert motion == approx(np.ravel([top.u_r, top.u_z, aside.u_hoop, top.rotation]), rel=1e-4, abs=1e-12)


def test_a_warm_wall_and_a_thick_one():
    segment, foot = sb.LineSegment((5, 0), (5, 30), thickness=0.05), [sb.ShellRoller((5, 0))]
    warm = c.thermal_restraint(radius=5, thickness=0.05, **ELASTIC, thermal_expansion=1e-5, mean=7, difference=9)
    values = solve(segment, foot, [sb.Temperature(mean=7, difference=9)]).at([(5, 15)])
    assert (warm.u_r, warm.moment, warm.moment) == approx(np.ravel([values.u_r, values.m_hoop, values.m_meridional]))
    thick = c.lame_cylinder(inner_radius=4.975, outer_radius=5.025, **ELASTIC, inner_pressure=9, ends="open", at=5)
    agree(thick, solve(segment, foot, [sb.ShellPressure(p=9)]).at([(5, 15)]), ["u_r"], 5e-3)  # half of thickness/radius


def test_axial_buckling():
    supports = [sb.ShellClamped((3, 0)), sb.ShellHeld((3, 10), holds=["u_r", "u_hoop"])]
    segment, load = sb.LineSegment((3, 0), (3, 10), thickness=0.02), sb.ShellLineLoad((3, 10), q=(0, -1))
    factor = solve(segment, supports, [load], buckling=sb.Buckling(waves=(0, 0))).buckling.factor
    assert c.axial_buckling(radius=3, height=10, thickness=0.02, **ELASTIC).force == approx(factor, rel=2e-3)


def test_the_middle_of_a_stiff_skin():
    skin = c.cylindrical_skin(radius=5, length=40, thickness=0.001, **ELASTIC, p=0.01, ends="fixed", at=0)
    supports = [sb.ShellPinned((5, 0)), sb.ShellPinned((5, 40))]
    values = solve(sb.LineSegment((5, 0), (5, 40), thickness=0.001), supports, [sb.ShellPressure(p=0.01)]).at([(5, 20)])
    agree(skin, values, ("u_r", "n_hoop", "n_meridional"), 3e-3)


@pytest.mark.parametrize("root", ["shallow", "deep"])
def test_the_tank_of_equal_strength_has_it(root):
    tank = c.equal_strength_tank(volume=1000, unit_weight=10, force=250, root=root)
    water = sb.ShellWater(level=tank.depth, unit_weight=10)
    profile = solve(tank.segments(thickness=0.005), [sb.ShellMembrane(tank.points[-1])], [water]).profile("meridian")
    assert np.r_[profile.n_hoop, profile.n_meridional] == approx(250, rel=1e-3)


def test_biezenos_knuckle_is_as_strong_as_its_cylinder():
    segments = c.biezeno_head(radius=2, thickness_ratio=1.2).segments(thickness=0.012)
    shell = sb.Shell(
        segments, material=MATERIAL, supports={"rim": sb.ShellSymmetry((2, 0))}, loads=[sb.ShellPressure(p=5)]
    )
    knuckle, crown = (c.membrane_state(shell=shell, segment=name) for name in segments)
    assert np.r_[knuckle.n_meridional - knuckle.n_hoop, crown.n_hoop] / 0.012 == approx(5 * 2 / 0.01, rel=1e-3)


def test_the_head_without_hoop_force_has_none():
    segments = c.hoop_free_head(radius=2).segments(thickness=1e-4)
    profile = solve(segments, [sb.ShellSymmetry((2, 0))], [sb.ShellPressure(p=5)]).profile("meridian")
    assert profile.n_hoop[profile.r > 1] == approx(0, abs=5e-3)
    assert profile.n_meridional[profile.r > 1] == approx(10 / profile.r[profile.r > 1], rel=1e-3)


def test_the_membrane_state_is_the_full_one_of_a_thin_shell():
    segment = sb.HyperbolaSegment((9, 0), (6, 14), throat=10, thickness=(0.004, 0.002))
    loads = [sb.SelfWeight(), sb.ShellPressure(p=0.1), sb.Temperature(mean=1)]
    result = solve(segment, [sb.ShellMembrane((9, 0))], loads)
    inside = c.meridian_geometry(segment=segment)
    points = np.column_stack([inside.r, inside.z])[15:-15]
    state = c.membrane_state(shell=result.model, at=points)
    values = result.at(points)
    agree(state, values, ("n_meridional", "n_hoop", "u_r", "rotation"), 1e-3)
    assert state.u_z - state.u_z[0] == approx(values.u_z - values.u_z[0], abs=1e-4 * np.ptp(values.u_z))
