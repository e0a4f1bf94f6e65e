"""A cut along a floor or a sill gives the forces of one side. The expected values follow from statics."""

from dataclasses import replace

import pytest
from pytest import approx
from shapely import box

import scheibe as sb
from scheibe.core.audit import audit
from scheibe.walls.stresses.sections import section
from tests.audit.common import only_warning, shallow, slab, wall

STOREYS = wall(
    box(0, 0, 8, 6) - box(3, 3, 5, 5.2),
    supports={"base": sb.Fixed((0, 0), (8, 0))},
    loads=[sb.FloorLoad((0, 3), (8, 3), q=(10, -50)), sb.LineLoad((0, 6), (8, 6), q=(5, -50))],
)


@pytest.fixture(scope="module")
def result():
    return STOREYS.solve(tolerance=0.1)


@pytest.mark.parametrize("ends", [((0, 3), (8, 3)), ((8, 3), (0, 3)), ((-1, 3), (9, 3))])
def test_along_a_floor_it_is_the_upper_side(result, ends):
    cut = result.section(*ends)
    assert (cut.normal, abs(cut.shear), abs(cut.moment)) == approx((-400, 40, 120), rel=1e-4)
    assert (cut.area, cut.centroid_y) == approx((1.5, 3))
    assert len(cut.pieces) == len(result.profile(*ends, count=2)) == 2
    assert "just above it" in only_warning(replace(STOREYS, sections={"floor": ends}))


def test_the_other_side(result):
    start, end = STOREYS._body.frame.inward([(0, 3), (8, 3)]).tolist()
    cut = section(result._smoothest, start, end, "below")
    assert (cut.normal, cut.shear, cut.area) == approx((-800, -120, 2), rel=1e-4)


def test_along_a_bare_edge_it_is_the_side_with_more_material(result):
    head, jamb = ((0, 5.2), (8, 5.2)), ((5, 0), (5, 6))
    assert (result.section(*head).area, result.section(*jamb).area) == approx((2, 1.5))
    assert only_warning(replace(STOREYS, sections={"head": head, "jamb": jamb})).startswith("sections.head:")


def test_cuts_with_one_side_or_two_equal_ones_are_quiet():
    cuts = {"base": ((0, 0), (8, 0)), "top": ((0, 6), (8, 6)), "near": ((0, 3.01), (8, 3.01)), "up": ((4, 0), (4, 6))}
    assert not audit(replace(STOREYS, sections=cuts))


@pytest.mark.parametrize("structure", [slab, shallow])
def test_along_a_line_load_on_a_slab_it_is_the_left_of_the_cut(structure):
    loads = [sb.SlabLineLoad((4, 0), (4, 6), q=10)]
    assert "just left of it" in only_warning(structure(loads=loads, sections={"up": ((4, 0), (4, 6))}))
    assert "just right of it" in only_warning(structure(loads=loads, sections={"down": ((4, 6), (4, 0))}))
    assert not audit(structure(loads=loads, sections={"across": ((0, 3), (8, 3))}))
