"""The error estimate is honest, nothing locks, and the answer does not depend on how the shell is written down."""

import math
from dataclasses import replace

import numpy as np
import pytest

import scheibe as sb
from scheibe.shells.equations.basis import CHECK_DEGREE
from scheibe.shells.equations.elements import Elements
from scheibe.shells.equations.loading import MeshLoads
from scheibe.shells.equations.mesh import Mesh
from scheibe.shells.equations.statics import Statics

CONCRETE = sb.Material(E=3e7, nu=0.2, unit_weight=25, thermal_expansion=1e-5)
WIND = sb.Wind(p=1, cos=[-0.655, 0.28, 1.115, 0.4])
FAMILIES = [
    ("n_meridional", "n_hoop", "n_shear"),
    ("m_meridional", "m_hoop", "m_twist"),
    ("q_meridional",),
    ("u_r", "u_z", "u_hoop"),
    ("rotation",),
]


def difference(first, second, **where):
    """The greatest difference of two results, over the largest value of its family in the second."""
    ours, theirs = ([result.profile(name, **where) for name in second.model.segments] for result in (first, second))
    return max(
        max(abs(one[name] - other[name]).max() for one, other in zip(ours, theirs, strict=True) for name in family)
        / max(abs(other[name]).max() for other in theirs for name in family)
        for family in FAMILIES
    )


def random_shell(seed):
    """A wall that branches into a floor and a curved roof, with an eccentric ring, under a mix of loads."""
    random = np.random.default_rng(seed)
    height, rise, hole = random.uniform(3, 30), random.uniform(1, 8), random.uniform(0.3, 4)
    thickness = 10 / 10 ** random.uniform(1, 4)
    eaves, top, level = (10, height), (hole, height + rise), random.uniform(0.3, 0.9) * height
    roofs = [
        sb.LineSegment(eaves, top, thickness=thickness),
        sb.ArcSegment(eaves, top, radius=random.uniform(9, 30), thickness=(2 * thickness, thickness)),
        sb.EllipseSegment(eaves, top, equator=height, thickness=thickness),
        sb.ParabolaSegment(eaves, top, thickness=thickness),
        sb.HyperbolaSegment(eaves, top, throat=height + 1.5 * rise, thickness=thickness),
        sb.SplineSegment(eaves, top, via=[(8, height + rise / 2), (6, height + 0.8 * rise)], thickness=thickness),
    ]
    return sb.Shell(
        {
            "wall": sb.LineSegment((10, 0), eaves, thickness=(3 * thickness, thickness)),
            "floor": sb.LineSegment((7, 0.2), (10, 0.2 * height), thickness=2 * thickness),
            "roof": roofs[seed % len(roofs)],
        },
        material=CONCRETE,
        rings={"eaves": sb.RingBeam((10 + thickness, height), size=(4 * thickness, 3 * thickness), joins=[eaves])},
        supports={"base": [sb.ShellClamped, sb.ShellPinned, sb.ShellRoller][seed % 3]((10, 0))},
        loads=[
            sb.SelfWeight(case="G"),
            sb.ShellWater(level=level, unit_weight=10, on=["wall", "floor"], case="Q"),
            sb.Temperature(mean=10, difference=5, on="roof", case="Q"),
            replace(WIND, z=(level, 99), case="W"),
        ],
        combinations={"uplift": {"G": 0.9, "W": 1.5}},
    )


@pytest.mark.parametrize("seed", range(9))
def test_the_estimate_bounds_the_error_of_every_case_and_the_loads_balance(seed):
    shell = random_shell(seed)
    rough, fine = shell.solve(tolerance=1e-2), shell.solve(tolerance=1e-5)
    assert rough.estimated_error <= 1e-2
    assert fine.estimated_error <= 1e-5
    for group in ("cases", "combinations"):
        for name, result in getattr(rough, group).items():
            assert difference(result, getattr(fine, group)[name], angle=20, count=300) <= rough.estimated_error
    balance = next(table.rows for table in rough._tables() if table.key == "equilibrium")
    assert balance["reactions"] == pytest.approx({name: -total for name, total in balance["loads"].items()}, rel=1e-6)


@pytest.mark.parametrize("slenderness", [10, 100, 1000, 10_000])
@pytest.mark.parametrize("tolerance", [1e-2, 1e-5])
def test_long_cylinder_against_its_closed_form(slenderness, tolerance):
    thickness, loads = 1 / slenderness, [sb.ShellPressure(p=1)]
    result = sb.Shell.tank(radius=1, height=8, thickness=thickness, material=CONCRETE, loads=loads).solve(
        tolerance=tolerance
    )
    wall, length = result.profile("wall"), math.sqrt(thickness) / (3 * 0.96) ** 0.25
    wave = np.exp((1j - 1) * wall.z / length)
    assert result.estimated_error <= tolerance
    assert wall.n_hoop == pytest.approx(1 - wave.real - wave.imag, abs=result.estimated_error)
    assert wall.m_meridional / length**2 * 2 == pytest.approx(wave.imag - wave.real, abs=result.estimated_error)
    assert wall.q / length == pytest.approx(wave.real, abs=result.estimated_error)


def test_an_ellipsoid_does_not_lock_in_bending_without_stretch():
    """A free shell's deflection under an ovalising load grows as 1/t³, but for an edge zone that fades as √t."""

    def flexibility(thickness):
        bowl = {"bowl": sb.EllipseSegment((1, 0), (0, 0.5), equator=0, thickness=thickness)}
        shell = sb.Shell(bowl, material=CONCRETE, loads=[sb.ShellLineLoad((1, 0), q=(1, 0), cos=[0, 0, 1])])
        return shell.solve(tolerance=1e-4).at([(1, 0)]).u_r[0] * thickness**3

    thick, thin, thinnest = (flexibility(thickness) for thickness in (1e-3, 1e-4, 1e-5))
    assert (thick - thin) / (thin - thinnest) == pytest.approx(math.sqrt(10), rel=0.1)
    assert thinnest == pytest.approx(thin, rel=0.03)


def test_a_thin_ellipsoid_under_pressure_is_a_membrane():
    head = {"head": sb.EllipseSegment((1, 0), (0, 0.5), equator=0, thickness=1e-4)}
    supports = {"middle": sb.ShellSymmetry((1, 0))}
    ends = (
        sb.Shell(head, material=CONCRETE, supports=supports, loads=[sb.ShellPressure(p=1)])
        .solve()
        .at([(1, 0), (0, 0.5)])
    )
    assert [*ends.n_hoop, *ends.n_meridional] == pytest.approx([-1, 1, 0.5, 1], abs=1e-4)


def test_moments_converge_at_the_rate_of_the_degree():
    shell = sb.Shell.tank(radius=1, height=2, thickness=0.01, material=CONCRETE, loads=[sb.ShellPressure(p=1)])
    length, errors = 0.1 / (3 * 0.96) ** 0.25, []
    for count in (20, 40):
        mesh = Mesh(shell, [np.linspace(0, 1, count + 1)], lifted={})
        moments = Statics(Elements(mesh), MeshLoads(mesh).harmonic(0), 0).solve(CHECK_DEGREE).fields[:, :, 3, 0]
        wave = np.exp((1j - 1) * mesh.position.imag / length)
        errors.append(abs(moments - length**2 / 2 * (wave.imag - wave.real)).max())
    assert math.log2(errors[0] / errors[1]) == pytest.approx(CHECK_DEGREE - 1, abs=0.5)


@pytest.mark.parametrize("n", [0, 1])
def test_rigid_motions_strain_nothing(n):
    tower = sb.Shell.hyperboloid(radius=9, throat_radius=5, throat=15, height=20, thickness=0.01, material=CONCRETE)
    pull = [sb.ShellLineLoad((9, 0), q=(0, 1), q_hoop=n, cos=[0] * n + [1])]
    springs = {"ring": sb.LineSegment((9, 0), (30, 0), thickness=0.05)}
    stiff = sb.RingBeam((9, 0), size=(9, 9))
    shell = replace(
        tower,
        segments=tower.segments | springs,
        rings={"stiff": stiff},
        supports={"far": sb.ShellClamped((30, 0))},
        loads=pull,
    )
    result = shell.solve(tolerance=1e-4)
    moved = result.profile("tower")
    assert abs(moved.u_z).max() > 0.01
    assert abs(moved.n_meridional).max() < 1e-3


@pytest.mark.parametrize("scale", [1e-3, 1e3])
def test_units_and_position_do_not_matter(scale):
    def dome(scale, level):
        arc = sb.ArcSegment((9 * scale, level), (0, level + 3 * scale), radius=15 * scale, thickness=0.08 * scale)
        shell = sb.Shell({"dome": arc}, material=CONCRETE, supports={"base": sb.ShellPinned(arc.start)}, loads=[WIND])
        return shell.solve(tolerance=1e-5).profile("dome", angle=25, count=20)

    plain, scaled = dome(1, 0), dome(scale, 2000 * scale)
    for name, power in (("n_hoop", 1), ("m_meridional", 2), ("u_hoop", 1), ("rotation", 0)):
        assert scaled[name] / scale**power == pytest.approx(plain[name], abs=1e-5 * abs(plain[name]).max())


def test_turning_a_segment_round_swaps_its_faces():
    def cone(ends, face):
        loads = [sb.ShellPressure(p=1, face=face, cos=[1, 0.5])]
        segments, supports = {"cone": sb.LineSegment(*ends, thickness=0.05)}, {"base": sb.ShellClamped((5, 0))}
        return sb.Shell(segments, material=CONCRETE, supports=supports, loads=loads).solve(tolerance=1e-4)

    up, down = cone([(5, 0), (0, 4)], "outer"), cone([(0, 4), (5, 0)], "inner")
    points = [(5, 0, 30), (4.5, 0.4, 70), (1, 3.2, 120)]
    for name, sign in (("n_hoop", 1), ("n_shear", -1), ("m_meridional", -1), ("q", 1), ("u_hoop", 1), ("rotation", 1)):
        assert down.at(points)[name] == pytest.approx(sign * up.at(points)[name], rel=1e-5, abs=1e-12)
    assert any("singular" in warning for warning in up.warnings)


def test_a_step_in_a_table_equals_two_segments():
    """The table makes an element ten thousand times shorter than the wall is thick."""
    common = {"material": CONCRETE, "loads": [sb.ShellWater(level=8, unit_weight=10)]}
    table = sb.Shell.tank(radius=10, height=8, thickness=sb.Tabulated(z=[3, 3.00002], values=[0.3, 0.2]), **common)
    courses = {
        "low": sb.LineSegment((10, 0), (10, 3), thickness=0.3),
        "high": sb.LineSegment((10, 3), (10, 8), thickness=0.2),
    }
    points = [(10, z) for z in (0, 1, 2.9, 3.1, 5)]
    first, second = (shell.solve(tolerance=1e-5) for shell in (table, replace(table, segments=courses)))
    assert first.estimated_error <= 1e-5
    for name in ("n_hoop", "m_meridional", "q"):
        assert first.at(points)[name] == pytest.approx(second.at(points)[name], abs=2e-3)


def test_a_rounded_radius_leaves_the_crown_smooth():
    exact = sb.Shell.dome(radius=10, rise=3, thickness=0.1, material=CONCRETE, loads=[WIND])
    rounded = replace(exact, segments={"dome": sb.ArcSegment((10, 0), (0, 3), radius=18.17, thickness=0.1)}).solve()
    assert not rounded.warnings
    assert difference(rounded, exact.solve(), angle=10, count=30) < 1e-6


def test_extremes_match_a_fine_survey():
    result = sb.Shell.dome(radius=10, rise=6, opening=2, thickness=0.1, material=CONCRETE, loads=[WIND]).solve()
    profiles = [result.profile("dome", angle=angle, count=400) for angle in range(-180, 180, 3)]
    for name in (quantity.name for quantity in result.quantities):
        found = result.extremes(name)
        surveyed = np.array([profile[name] for profile in profiles])
        size = abs(surveyed).max()
        assert -1e-6 < (found.max - surveyed.max()) / size < 0.01
        assert -1e-6 < (surveyed.min() - found.min) / size < 0.01
        assert result.at([found.min_at, found.max_at])[name] == pytest.approx([found.min, found.max], abs=1e-5 * size)
