"""The membrane solution against the sheets in Wunderlich's Flächentragwerke II, and Schwerin's closed form."""

import math

import numpy as np
import pytest

import scheibe as sb

CONCRETE = sb.Material(E=3e7, nu=1 / 6, unit_weight=25, thermal_expansion=1e-5)
WIND = [-0.655, 0.28, 1.115, 0.4, -0.113, -0.027]


def on_sphere(radius, angles):
    return radius * np.column_stack([np.sin(np.radians(angles)), np.cos(np.radians(angles))])


def dome(radius, base, loads, top=0, thickness=0.15):
    start, end = on_sphere(radius, [base, top])
    segments = {"dome": sb.ArcSegment(start, end, radius=radius, thickness=thickness)}
    return sb.Shell(segments, material=CONCRETE, supports={"base": sb.ShellClamped(start)}, loads=loads).solve()


def cylinder(*loads, thickness=0.15):
    return sb.Shell.tank(radius=10, height=20, thickness=thickness, material=CONCRETE, loads=loads).solve()


def test_hanging_cone_full_of_water():
    result = sb.Shell(
        {"cone": sb.LineSegment((0, 0), (3, 3), thickness=0.1)},
        material=sb.Material(E=3e7, nu=0.2),
        supports={"top": sb.ShellMembrane((3, 3))},
        loads=[sb.ShellWater(level=6, unit_weight=10)],
    ).solve(tolerance=1e-4)
    membrane, full = result.membrane.profile("cone"), result.profile("cone")
    z = membrane.z
    assert membrane.n_hoop == pytest.approx(10 * math.sqrt(2) * z * (6 - z), abs=1e-6)
    assert membrane.n_meridional == pytest.approx(10 * math.sqrt(2) * z * (3 - z / 3), abs=1e-6)
    assert (membrane.u_r[-1], membrane.rotation.min()) == pytest.approx((0.11031e-3, -0.03580e-3), rel=2e-4)
    assert (full.n_hoop[-1], full.n_meridional[-1], full.u_r[-1]) == pytest.approx((128.51, 84.853, 0.11154e-3), 1e-4)
    assert result.extremes("rotation").min == pytest.approx(-0.03577e-3, rel=2e-4)


def test_cylinders():
    foot = cylinder(sb.ShellPressure(p=100)).membrane.at([(10, 0)])
    assert (foot.n_hoop[0], foot.u_r[0]) == pytest.approx((1000, 2.2222e-3), rel=1e-4)
    foot = cylinder(sb.ShellWater(level=20, unit_weight=10)).membrane.at([(10, 0)])
    assert (foot.n_hoop[0], foot.u_r[0]) == pytest.approx((2000, 4.4444e-3), rel=1e-4)
    wall = cylinder(sb.SelfWeight(), sb.ShellLineLoad((10, 20), q=(0, -100))).membrane.profile("wall", count=3)
    assert wall.n_meridional == pytest.approx([-175, -137.5, -100])
    assert 1e3 * wall.u_r == pytest.approx([0.064815, 0.050926, 0.037037], rel=1e-4)


def test_cone_under_snow():
    cone = sb.Shell.cone(radius=10, height=10 * 3**0.5, thickness=0.15, material=CONCRETE, loads=[sb.Snow(p=100)])
    roof = cone.solve().membrane.profile("cone", count=3)
    assert roof.n_meridional == pytest.approx([-577.35, -288.68, 0], abs=0.01)
    assert roof.n_hoop == pytest.approx([-288.68, -144.34, 0], abs=0.01)
    assert 1e3 * roof.u_r == pytest.approx([-0.42767, -0.10692, 0], rel=1e-4)


def test_dome_under_water_and_under_its_weight():
    wet = dome(11.55, 60, [sb.ShellWater(level=11.55, unit_weight=10, face="outer")])
    values = wet.membrane.at(on_sphere(11.55, [30, 60]))
    assert values.n_meridional == pytest.approx([-43.612, -148.23], rel=1e-4)
    assert values.n_hoop == pytest.approx([-135.11, -518.79], rel=1e-4)
    assert 1e3 * values.u_r == pytest.approx([-0.16407, -1.0982], rel=1e-4)
    values = dome(11.55, 60, [sb.SelfWeight()]).membrane.at(on_sphere(11.55, [0, 30, 60]))
    assert values.n_meridional == pytest.approx([-21.656, -23.211, -28.875], rel=1e-4)
    assert values.n_hoop == pytest.approx([-21.656, -14.299, 7.2188], rel=1e-4)
    assert 1e3 * values.u_r == pytest.approx([0, -0.013385, 0.026743], rel=1e-4)


def test_the_hoop_force_of_a_dome_changes_sign_at_52_degrees():
    below, above = dome(10, 90, [sb.SelfWeight()]).membrane.at(on_sphere(10, [51.828, 51.826])).n_hoop
    assert below > 0 > above


def test_pointed_dome():
    angles = np.radians([90, 120, 150, 164])
    points = 10 * np.column_stack([np.sin(angles) - np.sin(angles[-1]), -np.cos(angles)])
    segments = {"dome": sb.ArcSegment(points[0], points[-1], radius=10, thickness=0.04)}
    shell = sb.Shell(segments, material=CONCRETE, supports={"base": sb.ShellPinned(points[0])}, loads=[sb.SelfWeight()])
    values = shell.solve().membrane.at(points[:-1])
    assert values.n_meridional / 10 == pytest.approx([-0.83558, -0.48815, -0.24857], abs=1e-5)
    assert values.n_hoop / 10 == pytest.approx([0.60526, -0.00808, -0.27707], abs=1e-5)


def test_cylinder_with_shear_on_its_top():
    result = sb.Shell(
        {"wall": sb.LineSegment((3, 0), (3, 10), thickness=0.005)},
        material=CONCRETE,
        supports={"base": sb.ShellRoller((3, 0))},
        loads=[sb.ShellLineLoad((3, 10), q_hoop=1, cos=[0, 1])],
    ).solve()
    wall = result.membrane.profile("wall", angle=30)
    assert wall.n_shear == pytest.approx(0.5)
    assert wall.n_meridional == pytest.approx(math.cos(math.pi / 6) * (10 - wall.z) / 3, abs=1e-7)
    assert result.at([(3, 0)]).n_meridional[0] == pytest.approx(3.33333, rel=1e-5)


@pytest.mark.parametrize(
    ("top", "along", "shear"),
    [
        (0, [-0.118802, -0.160375, 0], [0.137181, 0.320750, 0.666667]),
        (20, [-0.094111, -0.157632, 0], [0.108670, 0.315263, 0.663103]),
    ],
)
def test_dome_in_wind(top, along, shear):
    membrane = dome(10, 90, [sb.Wind(p=sb.Tabulated(r=[0, 10], values=[0, 0.1]), cos=[0, 1])], top).membrane
    points = on_sphere(10, [30, 60, 90])
    assert membrane.at(points).n_meridional == pytest.approx(along, abs=1e-6)
    assert membrane.at(points).n_hoop == pytest.approx(-points[:, 0] / 10 - along, abs=1e-6)
    assert membrane.at(points, angle=90).n_shear == pytest.approx(shear, abs=1e-6)


def test_open_tank_in_wind():
    foot = cylinder(sb.Wind(p=1, cos=WIND)).membrane.at([(10, 0)])
    assert (foot.n_meridional[0], foot.n_hoop[0]) == pytest.approx((117.14, -10))
    assert np.isnan(foot.u_r[0])


@pytest.mark.parametrize("upwards", [True, False])
def test_a_very_thin_tower_in_wind_is_a_membrane(upwards):
    ends = [(10, 0), (6.4, 26)][:: 1 if upwards else -1]
    result = sb.Shell(
        {"tower": sb.HyperbolaSegment(*ends, throat=20, thickness=1e-4)},
        material=CONCRETE,
        supports={"base": sb.ShellPinned((10, 0))},
        loads=[sb.Wind(p=1, cos=WIND[:4])],
    ).solve()
    full, membrane = (field.profile("tower", angle=20, count=6) for field in (result, result.membrane))
    for name in ("n_meridional", "n_hoop", "n_shear"):
        assert membrane[name][1:-1] == pytest.approx(full[name][1:-1], abs=1e-3)


def test_a_plate_has_no_membrane_solution():
    loads = [sb.ShellWater(level=5, unit_weight=10)]
    result = sb.Shell.tank(radius=5, height=5, thickness=0.2, floor=0.4, material=CONCRETE, loads=loads).solve()
    assert np.isnan(result.membrane.profile("floor").n_hoop).all()
    assert result.membrane.at([(5, 1)]).n_hoop == pytest.approx(200)
