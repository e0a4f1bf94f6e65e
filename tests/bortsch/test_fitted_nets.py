"""Polar and skew nets against closed forms and the general solver, with their rates of convergence."""

import numpy as np
import pytest
from pytest import approx

import scheibe as sb
from scheibe import bortsch, classical

BODY = {"thickness": 0.5, "material": sb.Material(E=3e7, nu=0.2, unit_weight=25)}
STRESSES = ("sigma_x", "sigma_y", "tau_xy")
POLAR = ("sigma_radial", "sigma_hoop")
ORDERS = pytest.mark.parametrize(("mirror", "order"), [(False, 1), (True, 2)])
QUARTER = np.tan(np.pi / 8)  # the bulge of a quarter circle
RADII = np.linspace(1, 2, 5)


def ring(loads, centre=(0, 0), radii=(1, 2), **others):
    return sb.Wall(sb.Circle(centre, radii[1]), holes=[sb.Circle(centre, radii[0])], loads=loads, **BODY, **others)


def quarter_ring(loads, **others):
    return sb.Wall([(1, 0), (2, 0, QUARTER), (0, 2), (0, 1, -QUARTER)], loads=loads, **BODY, **others)


def error(found, expected, names=STRESSES):
    """The greatest, over the greatest stress."""
    reference = np.array([expected[name] for name in names])
    return abs(np.array([found[name] for name in names]) - reference).max() / abs(reference).max()


def check_rate(errors, order, finest):
    assert np.log2(errors[0] / errors[1]) == approx(order, abs=0.25)
    assert errors[1] < finest[order - 1]


@ORDERS
def test_a_thick_ring_tends_to_lames_stresses(mirror, order):
    wall = ring([sb.Pressure(ring=1, p=50), sb.Pressure(ring="outline", p=10)], centre=(3, -1))
    pressures = {"inner_pressure": 50, "outer_pressure": 10}
    tube = classical.lame_cylinder(inner_radius=1, outer_radius=2, E=3e7, nu=0.2, **pressures, at=RADII)
    errors = []
    for across in (16, 32):
        solution = bortsch.PolarNet(wall, meshes=(across, 8), mirror=mirror).solve()
        errors.append(error(solution.stresses([(3, radius - 1) for radius in RADII]), vars(tube), POLAR))
    check_rate(errors, order, finest=(0.05, 1e-3))


def test_a_ring_closes_under_loads_without_symmetry():
    """Without the plane of the hole and its three conditions, the ring would be one that was cut and forced shut."""
    loads = [sb.PointLoad((0, 1), force=(30, -30)), sb.PointLoad((1, 0), force=(-30, 30))]
    loads += [sb.Pressure((2, 0), (0, 2), p=40)]
    supports = {"A": sb.Bearing((-2, 0), (0, -2), holds="xy"), "B": sb.Bearing((0, 2), (-2, 0), holds="x")}
    wall = ring(loads, supports=supports)
    angles = np.radians([45, 135, 225, 315])
    points = [(radius * np.cos(angle), radius * np.sin(angle)) for radius in (1, 1.5, 2) for angle in angles]
    found = bortsch.PolarNet(wall, meshes=(24, 144), mirror=True).solve().stresses(points)
    assert error(found, wall.solve(tolerance=3e-3).at(points)) < 0.01


def golovin(r, moment):
    """Pure bending between the radii 1 and 2, with tension inside."""
    log = np.log(2)
    scale = 4 * moment / BODY["thickness"] / (9 - 16 * log**2)
    radial = 4 * log / r**2 + 4 * np.log(r / 2) - np.log(r)
    return {"sigma_radial": -scale * radial, "sigma_hoop": -scale * (radial - 8 * log / r**2 + 3)}


@ORDERS
def test_a_curved_beam_tends_to_golovins_stresses(mirror, order):
    """The beam is three quarters of a ring, so that its middle does not feel how the moment is put on its ends."""
    bulge = np.tan(3 * np.pi / 8)
    loads = [
        sb.LineLoad((1, 0), (2, 0), q=(0, -6), q_end=(0, 6)),
        sb.LineLoad((0, -1), (0, -2), q=(6, 0), q_end=(-6, 0)),
    ]
    wall = sb.Wall([(1, 0), (2, 0, bulge), (0, -2), (0, -1, -bulge)], loads=loads, **BODY)
    errors = []
    for across in (16, 32):
        solution = bortsch.PolarNet(wall, meshes=(across, 2 * across), mirror=mirror).solve()
        errors.append(error(solution.stresses(np.outer(RADII, (-1, 1)) / 2**0.5), golovin(RADII, moment=1), POLAR))
    check_rate(errors, order, finest=(0.15, 3e-3))


def test_a_curved_beam_under_its_weight_is_a_wall():
    supports = {"A": sb.Bearing((1, 0), (2, 0), holds="y"), "B": sb.Bearing((0, 1), (0, 2), holds="xy")}
    wall = quarter_ring([sb.SelfWeight(), sb.Pressure((2, 0), (0, 2), p=40)], supports=supports)
    points = np.outer(RADII, (1, 1)) / 2**0.5
    found = bortsch.PolarNet(wall, meshes=(24, 48), mirror=True).solve().stresses(points)
    assert error(found, wall.solve(tolerance=3e-3).at(points)) < 0.01


def bent(corners):
    """Loaded by the tractions of sigma_x = 3 y, sigma_y = 2 x and tau_xy = 1."""
    loads = []
    for start, end in zip(corners, np.roll(corners, -1, axis=0), strict=True):
        run, rise = end - start
        normal = np.array([rise, -run]) / np.hypot(run, rise)
        first, last = (BODY["thickness"] * np.array([[3 * y, 1], [1, 2 * x]]) @ normal for x, y in (start, end))
        loads.append(sb.LineLoad(start, end, q=first, q_end=last))
    return sb.Wall(corners, loads=loads, **BODY)


@ORDERS
def test_a_parallelogram_tends_to_a_linear_field(mirror, order):
    wall = bent(np.array([(0, 0), (6, 1), (8, 5), (2, 4)]))
    points = [(4, 2.5), (3, 0.5), (2, 1.25), (7, 3)]
    x, y = np.transpose(points)
    expected = {"sigma_x": 3 * y, "sigma_y": 2 * x, "tau_xy": np.ones(4)}
    errors = []
    for count in (16, 32):
        found = bortsch.SkewNet(wall, meshes=(count, count), mirror=mirror).solve().stresses(points)
        errors.append(error(found, expected))
    check_rate(errors, order, finest=(0.15, 3e-3))


def test_a_parallelogram_on_bearings_is_a_wall():
    supports = {"A": sb.Bearing((0, 0), (1, 0), holds="xy"), "B": sb.Bearing((5, 0), (6, 0), holds="y")}
    loads = [sb.LineLoad((2, 4), (5, 4), q=(10, -100)), sb.SelfWeight()]
    wall = sb.Wall([(2, 4), (8, 4), (6, 0), (0, 0)], supports=supports, loads=loads, **BODY)
    points = [(3, 0), (3.5, 1), (4, 2), (1, 2), (6, 2)]
    found = bortsch.SkewNet(wall, meshes=(48, 32), mirror=True).solve().stresses(points)
    assert error(found, wall.solve(tolerance=3e-3).at(points)) < 0.01


def test_on_his_square_the_skew_net_is_his_own():
    solution = bortsch.SkewNet(bortsch.square("a", p=0.5), meshes=(6, 6)).solve()
    assert solution.ordinates([(0, 4), (0, 0)]) == approx([3.286621, 3.933196], abs=1e-6)
    assert np.isnan(solution.stresses().sigma_x).sum() == 4
    with pytest.raises(sb.InputError, match=r"The nearest is \(2, 0\)"):
        solution.stresses((1.5, 0))


def test_the_units_do_not_matter():
    def hoop(scale):
        wall = ring([sb.Pressure(ring=1, p=1)], radii=(scale, 2 * scale))
        return bortsch.PolarNet(wall, meshes=(8, 12)).solve().stresses().sigma_hoop

    assert hoop(5000) == approx(hoop(0.1), rel=1e-4)


PUSHED = [sb.PointLoad((1, 0), force=(5, 0)), sb.PointLoad((2, 0), force=(-5, 0))]


@pytest.mark.parametrize(
    ("net", "wall", "meshes", "words"),
    [
        (bortsch.PolarNet, ring(PUSHED), (8, 8), "balance by themselves"),
        (bortsch.PolarNet, ring([], radii=(0.2, 2)), (8, 8), "at least 10 across"),
        (bortsch.PolarNet, sb.Wall(sb.Circle((0, 0), 2), holes=[sb.Circle((0.1, 0), 1)], **BODY), (8, 8), "circular"),
        (bortsch.PolarNet, sb.Wall(sb.Circle((0, 0), 2), **BODY), (8, 8), "circular"),
        (bortsch.PolarNet, bortsch.square(), (8, 8), "circular"),
        (bortsch.SkewNet, quarter_ring([]), (8, 8), "parallelogram"),
        (bortsch.SkewNet, sb.Wall([(0, 0), (6, 0), (5, 4), (2, 4)], **BODY), (8, 8), "parallelogram"),
        (bortsch.SkewNet, bortsch.square(), (8, 2), "meshes"),
        (bortsch.SkewNet, bortsch.square(), (900, 900), "more than 256"),
        (bortsch.SkewNet, "square", (8, 8), "expected a Wall"),
    ],
)
def test_what_a_net_cannot_take_is_refused(net, wall, meshes, words):
    with pytest.raises(sb.InputError, match=words):
        net(wall, meshes=meshes)
