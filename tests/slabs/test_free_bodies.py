"""The forces on a cut balance all that acts on one side of it, and a shear that is in doubt is flagged."""

import numpy as np
import pytest
import shapely
from pytest import approx

import scheibe as sb
from docs.scripts.validation_slabs import SQUARE, UNIT_LOAD, UNIT_RIGIDITY, square

U_SHAPE = [(0, 0), (3, 0), (3, 2), (2, 2), (2, 1), (1, 1), (1, 2), (0, 2)]
PATCH = shapely.box(0.2, 1.2, 0.6, 1.8)
HEADS = {"A": (0.2, 0.2), "B": (0.8, 0.2), "C": (0.5, 0.8)}


def slab(supports, loads=UNIT_LOAD, outline=SQUARE, **more):
    return sb.Slab(outline, supports=supports, loads=loads, **UNIT_RIGIDITY, **more)


@pytest.fixture(scope="module")
def two_wings():
    loads = [
        sb.AreaLoad(p=1),
        sb.AreaLoad(p=5, region=PATCH),
        sb.SlabLineLoad((0.83, 0.5), (0.83, 2), q=2),
        sb.SlabPointLoad((2.5, 1.9), force=3),
    ]
    return slab({"root": sb.Clamped((0, 0), (3, 0))}, loads, U_SHAPE).solve(tolerance=0.1)


@pytest.fixture(scope="module")
def table():
    return slab({name: sb.Column(at, size=(0.1, 0.1)) for name, at in HEADS.items()}).solve()


def test_a_cut_through_one_wing_carries_only_the_loads_of_that_wing(two_wings):
    forces = np.array([1 * 0.53, 5 * 0.4 * 0.33, 2 * 0.53])
    arms = np.array([0.53, 0.33, 0.53]) / 2
    cut = two_wings.section((0, 1.47), (1, 1.47))
    assert (cut.shear, cut.moment) == approx((-forces.sum(), -forces @ arms), rel=1e-6)
    back = two_wings.section((1, 1.47), (0, 1.47))
    assert (back.shear, back.moment) == approx((-cut.shear, cut.moment), rel=1e-6)


def test_each_piece_of_a_cut_has_its_own_balance(two_wings):
    cut = two_wings.section((0, 1.47), (3, 1.47))
    assert cut.pieces[1].shear == approx(-3.53, rel=1e-6)
    assert cut.shear == approx(sum(piece.shear for piece in cut.pieces))


@pytest.mark.parametrize("ends", [((0, 0), (3, 0)), ((3, 0), (0, 0))])
def test_a_cut_along_the_only_support_carries_all_loads(two_wings, ends):
    assert abs(two_wings.section(*ends).shear) == approx(5 + 1.2 + 3 + 3, rel=1e-6)


@pytest.mark.parametrize(("x", "share"), [(0.15, 0), (0.18, 0.3), (0.25, 1)])
def test_a_cut_at_a_column_counts_the_part_of_the_head_beside_it(table, x, share):
    force = share * table.reactions["A"].z
    cut = table.section((x, 0), (x, 1))
    assert cut.shear == approx(force - x, abs=1e-6)
    assert cut.moment == approx(force * (x - 0.15) / 2 - x**2 / 2, abs=1e-6)


def test_a_cut_across_supported_edges_counts_their_reactions_up_to_it():
    result = square("SSSS").solve(tolerance=1e-3)
    assert result.section((0.5, 0), (0.5, 1)).shear == approx(0, abs=1e-5)
    assert result.section((0.3, 0), (0.3, 1)).shear == approx(-result.section((0.7, 0), (0.7, 1)).shear, abs=1e-5)


def test_an_evenly_loaded_raft_has_no_shear():
    result = slab({"soil": sb.Bed(modulus=100)}).solve()
    cut = result.section((0.1, 0), (0.7, 1))
    assert (cut.shear, cut.moment) == approx((0, 0), abs=1e-6)


def test_the_shear_at_the_rim_of_a_round_load_is_that_of_statics():
    load = sb.AreaLoad(p=1, region=sb.Circle((0, 0), 0.1))
    supports = {"rim": sb.Clamped(ring="outline")}
    result = slab(supports, [load], sb.Circle((0, 0), 1), probes={"face": (0.1, 0)}).solve()
    assert result.at((0.1, 0)).q_x[0] == approx(-0.05, rel=1e-2)
    assert result.warnings == ()


def test_a_part_of_a_cut_past_the_end_of_a_support_is_flagged():
    sections = {"whole": ((0, 0), (1, 0)), "part": ((0.3, 0), (0.7, 0))}
    result = slab({"root": sb.Clamped((0, 0), (0.5, 0))}, sections=sections).solve()
    (rows,) = (table.rows for table in result.tables() if table.key == "sections")
    assert [row["rough"] for row in rows.values()] == [False, True]
    assert any("the section 'part' need not meet" in warning for warning in result.warnings)
