"""Varying pressure, moments, temperature and settlement, against closed forms and statics."""

import numpy as np
import pytest
from shapely import Polygon, box

import scheibe as sb

CONCRETE = sb.Material(E=30e6, nu=0.2, unit_weight=25, thermal_expansion=1e-5)
RIGIDITY = 30e6 * 0.2**3 / (12 * (1 - 0.2**2))
CURVATURE = 1e-5 * 20 / 0.2
WARM = sb.Temperature(difference=20)
ROUND = {"edge": sb.Simple(ring="outline")}


def slab(outline, supports, *loads, thickness=0.2, material=CONCRETE, **more):
    return sb.Slab(outline, thickness=thickness, material=material, supports=supports, loads=loads, **more)


def test_a_varying_load_in_a_region_has_the_resultant_of_its_wedge():
    water = sb.AreaLoad(p=30, p_end=0, start=(0, 1), end=(0, 3), region=sb.Circle((2, 1), 1))
    cantilever = slab(box(0, 0, 4, 4), {"foot": sb.Clamped((0, 0), (4, 0))}, water).solve()
    # Over half a disc, the integrals of 1, y and y² are π/2, 2/3 and π/8.
    force = 30 * (np.pi / 2 - 1 / 3)
    assert cantilever.reactions["foot"].z == pytest.approx(force, rel=1e-6)
    moment = 30 * (2 / 3 - np.pi / 16) + 0.5 * force
    assert cantilever.section((0, 0.5), (4, 0.5)).moment == pytest.approx(-moment, rel=1e-2)


def test_moments_on_a_span_turn_into_a_pair_of_reactions():
    supports = {"left": sb.Simple((0, 0), (0, 3)), "right": sb.Simple((5, 0), (5, 3))}
    loads = [
        sb.SlabMoment((2, 0.1), diameter=0.8, moment=(40, 15), case="head"),
        sb.SlabLineLoad((3, 0.5), (4, 2.5), moment=10, case="line"),
    ]
    cases = slab(box(0, 0, 5, 3), supports, *loads).solve(tolerance=0.03).cases
    assert cases["head"].reactions["right"].z == pytest.approx(40 / 5, rel=1e-5)
    assert cases["line"].reactions["right"].z == pytest.approx(10 * 2 / 5, rel=1e-5)
    assert cases["line"].reactions["left"].z == pytest.approx(-10 * 2 / 5, rel=1e-5)


def test_a_free_slab_curls_without_moments():
    softer = sb.Zone(box(1, -1, 5, 1), E=10e6, orthotropy=sb.Orthotropy(factors=(1, 0.3), angle=30))
    result = slab(box(0, 0, 4, 3), {}, WARM, zones=[softer]).solve(tolerance=0.1)
    values = result.at([(0, 1.5), (2, 1.5), (4, 1.5), (3, 0.5)])
    assert values.w[0] - 2 * values.w[1] + values.w[2] == pytest.approx(CURVATURE * 2**2, rel=1e-6)
    assert abs(values.m_1).max() < 1e-5 * RIGIDITY * CURVATURE
    assert result.warnings == ()


def test_a_clamped_slab_stays_flat():
    result = slab(sb.Circle((0, 0), 3), {"edge": sb.Clamped(ring="outline")}, WARM).solve()
    values = result.at((1, 1))
    assert values.m_x == pytest.approx(1.2 * RIGIDITY * CURVATURE, rel=1e-5)
    assert abs(values.w) < 1e-6 * CURVATURE
    assert result.warnings == ()


def test_a_warm_hinged_polygon_has_a_constant_sum_of_moments():
    """On straight hinged edges Δw = (1 + ν) κ, and so it is everywhere. The obtuse corner has a closed form."""
    result = slab(Polygon([(0, 0), (6, 0), (2, 1.8)]), ROUND, WARM).solve()
    values = result.at([(2, 0.6), (2, 1.4), (4, 0.3)])
    assert values.m_x + values.m_y == pytest.approx((1 - 0.2**2) * RIGIDITY * CURVATURE, rel=1e-2)
    assert all(corner.z is None for corner in result.corner_forces)


def test_a_warm_tapered_cantilever_has_no_forces_on_a_cut():
    material = sb.Material(E=30e6, nu=0, thermal_expansion=1e-5)
    taper = sb.Taper(y=[0, 3], values=[0.3, 0.15])
    result = slab(box(0, 0, 2, 3), {"foot": sb.Clamped((0, 0), (2, 0))}, WARM, thickness=taper, material=material)
    cut = result.solve().section((0, 1.5), (2, 1.5))
    restraint = 30e6 * 0.225**2 / 12 * 1e-5 * 20
    assert abs(cut.moment) < 1e-3 * restraint
    assert abs(cut.shear) < 1e-2 * restraint


def test_supports_that_all_settle_alike_cause_no_moments():
    supports = {
        "edge": sb.Clamped((0, 0), (0, 4)),
        "wall": sb.InnerWall((3, 0), (3, 2)),
        "column": sb.Column((5, 3), size=(0.6, 0.6), stiffness=1e5),
        "soil": sb.Bed(5000, region=box(4, 0, 7, 1)),
    }
    result = slab(box(0, 0, 6, 4), supports, sb.Settlement(on=list(supports), w=0.01)).solve(tolerance=0.1)
    values = result.at([(1, 1), (3, 2.3), (5, 0.5)])
    assert values.w == pytest.approx(0.01, rel=1e-6)
    assert abs(values.m_1).max() < 1e-4 * RIGIDITY * 0.01
    assert abs(values.pressure).max() < 1e-4
    assert result.warnings == ()


def test_a_settling_end_bends_a_propped_cantilever():
    supports = {"root": sb.Clamped((0, 0), (0, 2)), "end": sb.Simple((4, 0), (4, 2))}
    material = sb.Material(E=30e6, nu=0)
    result = slab(box(0, 0, 4, 2), supports, sb.Settlement(on="end", w=0.01), material=material).solve()
    assert result.at((0, 1)).m_x == pytest.approx(-3 * 20000 * 0.01 / 4**2, rel=1e-4)
    assert result.reactions["end"].z == pytest.approx(-2 * 3 * 20000 * 0.01 / 4**3, rel=1e-4)


@pytest.mark.parametrize(
    ("load", "words"),
    [
        (lambda: sb.Settlement(on="a", w=0.01), "'a' and 'b' touch"),
        (lambda: sb.Settlement(on=["a", "b"], u=(0, 1)), r"loads\[.\].u"),
        (lambda: sb.Temperature(mean=10), "mean"),
        (lambda: sb.AreaLoad(p=1, p_end=2), "Add 'from' and 'to'"),
        (lambda: sb.AreaLoad(p=1, p_end=2, start=(0, 50), end=(0, 60)), "no material between"),
        (lambda: sb.SlabMoment((1, 1), moment=(1, 0)), "'size' or 'diameter'"),
        (lambda: sb.SlabMoment((9, 1), moment=(1, 0), diameter=1), "outside"),
        (lambda: sb.SlabLineLoad((0, 1), (4, 1)), "'q' is missing"),
    ],
)
def test_bad_loads_are_refused(load, words):
    with pytest.raises(sb.InputError, match=words):
        slab(box(0, 0, 4, 4), {"a": sb.Simple((0, 0), (4, 0)), "b": sb.Simple((4, 0), (4, 4))}, load())
