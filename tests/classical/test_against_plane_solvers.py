"""Lamé's tube, the circular plate and the shallow shells against the solvers for any outline."""

import numpy as np
import pytest
from pytest import approx

import scheibe as sb
from scheibe import classical as c

pytestmark = pytest.mark.filterwarnings("error::scheibe.classical.RangeWarning")

ELASTIC = {"E": 3e7, "nu": 0.2}
MATERIAL = sb.Material(**ELASTIC)


def close(expected, tolerance=1e-3):
    return approx(expected, abs=tolerance * np.abs(expected).max())


@pytest.mark.parametrize(("ends", "plane"), [("open", "stress"), ("held", "strain")])
def test_lames_tube_is_a_wall_with_a_hole(ends, plane):
    pressures = {"inner_pressure": 50, "outer_pressure": 10}
    tube = c.lame_cylinder(inner_radius=1, outer_radius=2, **ELASTIC, **pressures, ends=ends, at=[1, 1.4, 2])
    loads = [sb.Pressure(ring=1, p=50), sb.Pressure(ring="outline", p=10)]
    wall = sb.Wall(
        sb.Circle((0, 0), 2), holes=[sb.Circle((0, 0), 1)], thickness=1, plane=plane, material=MATERIAL, loads=loads
    )
    values = wall.solve(tolerance=1e-3).at(np.outer(tube.r, (1, 0)))
    assert np.r_[tube.sigma_radial, tube.sigma_hoop] == close(np.r_[values.sigma_x, values.sigma_y])
    assert tube.u_r == close(values.u_x)


def test_an_annular_plate_is_a_slab():
    supports = {1: "clamped", 3: "simple"}
    plate = c.circular_plate(
        radius=3, inner_radius=1, thickness=0.2, **ELASTIC, p=10, supports=supports, at=[1, 2, 2.5]
    )
    slab = sb.Slab(
        sb.Circle((0, 0), 3),
        holes=[sb.Circle((0, 0), 1)],
        thickness=0.2,
        material=MATERIAL,
        supports={"hub": sb.Clamped(ring=1), "rim": sb.Simple(ring="outline")},
        loads=[sb.AreaLoad(p=10)],
    )
    values = slab.solve(tolerance=1e-3).at(np.outer(plate.r, (1, 0)))
    assert np.r_[plate.m_meridional, plate.m_hoop] == close(np.r_[values.m_x, values.m_y])
    assert plate.w == close(values.w)


def roof(thickness, loads, **shape):
    plan, supports = [(0, 0), (12, 0), (12, 9), (0, 9)], {"edge": sb.Diaphragm(ring="outline")}
    return sb.ShallowShell(plan, thickness=thickness, material=MATERIAL, supports=supports, loads=loads, **shape)


@pytest.mark.parametrize(("curvature", "force"), [((0.04, 0.06), 0), ((0.05, -0.03), 0), ((0, 0.05), 40)])
def test_the_double_series_is_a_shallow_shell(curvature, force):
    points, loads = [(6, 4.5), (1, 2), (9, 8), (3, 6)], [sb.AreaLoad(p=3), sb.SlabPointLoad((8, 3), force=force)]
    series = c.double_series(
        size=(12, 9), curvature=curvature, thickness=0.15, **ELASTIC, p=3, force=force, force_at=(8, 3), at=points
    )
    values = roof(0.15, loads[: 1 + bool(force)], curvature=curvature).solve(spacing=0.3).at(points)
    for family in (["w"], ["n_x", "n_y", "n_xy"], ["m_x", "m_y", "m_xy"]):
        assert np.ravel([getattr(series, name) for name in family]) == close(
            np.ravel([values[name] for name in family])
        )


def test_a_load_on_part_of_the_plan():
    region = [(1, 1), (2, 7), (7, 5), (6, 2)]  # clockwise, and without symmetry
    points = [(4, 4), (9, 7), (10, 2)]
    shape = {"curvature": (0.05, -0.03), "thickness": 0.15}
    series = c.double_series(size=(12, 9), **shape, **ELASTIC, p=3, region=region, orders=201, at=points)
    values = roof(loads=[sb.AreaLoad(p=3, region=region)], **shape).solve(spacing=0.4).at(points)
    for family in (["w"], ["n_x", "n_y", "n_xy"], ["m_x", "m_y", "m_xy"]):
        found = np.ravel([getattr(series, name) for name in family])
        assert found == close(np.ravel([values[name] for name in family]))


DOME = {"size": (12, 9), "curvature": (0.04, 0.06), "thickness": 0.15, "p": 3, "orders": 101, "at": [(2, 3)], **ELASTIC}


def test_two_triangles_add_up_to_the_whole_plan():
    below = c.double_series(**DOME, region=[(0, 0), (12, 0), (12, 9)])
    above = c.double_series(**DOME, region=[(0, 0), (12, 9), (0, 9)])
    assert below.m_x + above.m_x == approx(c.double_series(**DOME).m_x, rel=1e-9)


@pytest.mark.parametrize("region", [[(0, 0), (13, 0), (0, 5)], [(0, 0), (4, 4), (4, 0), (0, 4)], [(0, 0), (4, 4)]])
def test_a_bad_region_is_refused(region):
    with pytest.raises(sb.InputError, match="region"):
        c.double_series(**DOME, region=region)


def test_a_small_region_needs_more_orders():
    with pytest.warns(c.RangeWarning, match="so small a region"):
        c.double_series(**DOME, region=[(4, 4), (4.1, 4), (4.1, 4.1), (4, 4.1)])


def test_a_resonant_saddle_sags_like_a_plate():
    def sag(curvature):
        return roof(0.1, [sb.AreaLoad(p=1)], curvature=curvature).solve(spacing=0.3).at([(6, 4.5)]).w[0]

    resonant, stiff = (9 / 144, -9 / 81), (9 / 144, -4.5 / 81)
    assert c.saddle_resonance(size=(12, 9), curvature=resonant).excited[0] == (1, 1)
    assert not c.saddle_resonance(size=(12, 9), curvature=stiff).excited
    assert sag(resonant) == approx(sag((0, 0)), rel=0.05)
    assert sag(stiff) < sag(resonant) / 10


def test_the_middle_of_a_thin_hypar_is_a_membrane():
    hypar = c.membrane_hypar(size=(12, 9), twist=0.03, thickness=0.02, **ELASTIC, p=0.3)
    assert roof(0.02, [sb.AreaLoad(p=0.3)], twist=0.03).solve(spacing=0.3).at([(6, 4.5)]).n_xy == approx(
        [hypar.n_xy], rel=0.02
    )
