"""Beleş and Soare, Palen and Franke, against recomputed values and against `Beam`."""

from itertools import pairwise

import numpy as np
import pytest
from pytest import approx

import scheibe as sb
from scheibe import classical as c

pytestmark = pytest.mark.filterwarnings("error::scheibe.classical.RangeWarning")

ROOF = {"thickness": 0.1, "E": 3e7, "nu": 0.2}


@pytest.mark.parametrize(
    ("size", "curvature", "expected", "corner"),
    [
        ((20, 20), (0.04, 0.04), (0.630739, -27.3138, -48.3749, -0.02956, -0.00487), -115.32),
        ((24, 16), (1 / 36, 0.0375), (0.974358, -53.8925, -39.5705, -0.01451, -0.04282), -133.26),
        ((20, 20), (0.04, -0.02), (11.8219, -137.703, -120.368, 0.98204, 0.72372), -238.40),
        ((20, 20), (0.04, -0.04), (541.583, 22.6916, 19.0951, 41.37327, 41.32445), 0),
        ((20, 20), (0, 0.04), (-2.12923, -26.6885, -86.9117, -0.68021, -2.31922), -188.50),
        ((20, 20), (0, 0), (541.565, 0, 0, 43.52673, 39.03553), 0),
    ],
)
def test_the_double_series(size, curvature, expected, corner):
    roof = c.double_series(size=size, curvature=curvature, **ROOF, p=3, at=[(size[0] / 4, size[1] / 2), (0, 0)])
    assert (1000 * roof.w[0], roof.n_x[0], roof.n_y[0], roof.m_x[0], roof.m_y[0]) == approx(
        expected, rel=1e-5, abs=2e-5
    )
    assert roof.n_xy[1] == approx(corner, rel=1e-4, abs=1e-6)


@pytest.mark.parametrize(("curvature", "w"), [((0.04, 0.04), 0.35355), ((0.04, -0.02), 1.01989), ((0, 0), 17.8189)])
def test_a_central_force(curvature, w):
    roof = c.double_series(size=(20, 20), curvature=curvature, **ROOF, force=10)
    assert (1000 * roof.w[0], roof.m_x[0]) == approx((w, np.inf), rel=1e-4)


def test_forces_and_deflections_are_reciprocal():
    def w(load, point):
        return c.double_series(
            size=(9, 7), curvature=(0.05, -0.02), **ROOF, force=1, force_at=load, at=[point], orders=99
        ).w

    assert w((2, 3), (7, 1)) == approx(w((7, 1), (2, 3)))
    assert w((2, 3), (2, 3)) > 2 * w((2, 3), (7, 4))


def test_membrane_states_and_resonance():
    dome = c.double_series(size=(20, 20), curvature=(0.04, 0.04), **ROOF, p=3, membrane=True)
    assert (1000 * dome.w[0], dome.n_x[0]) == approx((0.6258, -37.55), rel=2e-4)
    hypar = c.membrane_hypar(size=(10, 10), twist=0.02, thickness=0.08, E=3e7, nu=0.2, p=3)
    assert (hypar.n_xy, hypar.gamma_xy) == approx((-75, -7.5e-5))
    assert c.saddle_resonance(size=(20, 20), curvature=(0.045, -0.005)).excited == ((3, 1),)
    even = c.saddle_resonance(size=(20, 20), curvature=(0.04, -0.01))
    assert (even.modes, even.excited) == (((2, 1), (4, 2), (6, 3)), ())
    assert not c.saddle_resonance(size=(20, 20), curvature=(0.04, -0.02)).modes


def test_palens_third_design():
    slab = {"lengths": (2.5, 3.5, 2.5), "inertias": np.array([10.3, 13.7, 10.3]) ** 3}
    ends, pair = c.palen_fixity(**slab, q=(947, 529, 947)), c.palen_fixity(**slab, q=(947, 1029, 447))
    assert (ends.moments[1], ends.reactions[0], ends.span_moments[0]) == approx((-645.61, 925.51, 452.25), rel=1e-4)
    assert (*pair.degrees[:2], pair.moments[1]) == approx((-0.64958, -0.31438, -933.64), rel=1e-4)


@pytest.mark.parametrize(
    ("n", "e", "expected"),
    [
        (10, 1 / 4, (1.42292, 2.07708, 0.35573, 0.55469, 0.97049)),
        (5, 2 / 9, (0.74627, 1.16113, 0.18657, 0.28781, 0.50617)),
    ],
)
def test_frankes_coefficients(n, e, expected):
    assert tuple(vars(c.franke_coefficients(inertia_ratio=n, haunch_ratio=e)).values()) == approx(expected, abs=1e-5)


def test_frankes_examples():
    first = c.franke_beam(lengths=(6, 6), inertia_ratios=10, haunch_ratios=0.25, q=(1.5, 1))
    assert first.moments == approx([0, -7.70687, 0], rel=1e-5)
    second = c.franke_beam(
        lengths=[6] * 3, inertia_ratios=8, haunch_ratios=0.25, q=0.5, midspan_forces=(3, 2, 3), ends=["clamped"] * 2
    )
    assert second.moments[:2] == approx([-5.12808, -3.93283], rel=1e-5)


def solved(spans, q, loads=(), kinds=("pinned", "pinned")):
    ends = np.cumsum([0, *(span.length for span in spans)])
    kinds = [kinds[0], *["pinned"] * (len(spans) - 1), kinds[1]]
    supports = {
        str(x): (sb.BeamPinned if k == "pinned" else sb.BeamClamped)(x) for x, k in zip(ends, kinds, strict=True)
    }
    loads = [*loads, *(sb.BeamLineLoad(a, b, q=own) for (a, b), own in zip(pairwise(ends), q, strict=True))]
    result = sb.Beam(spans, material=sb.Material(E=3e7, nu=0.2), supports=supports, loads=loads).solve()
    return result, result.at(ends).moment, [reaction.z for reaction in result.reactions.values()]


@pytest.mark.parametrize("seed", range(8))
def test_palen_agrees_with_the_beam(seed):
    random, order = np.random.default_rng(seed), [0, 1, 0][: 2 + seed % 2]
    lengths, inertias = random.uniform(1, 6, (2, 2))[:, order]
    q = random.integers(-2, 5, len(order))
    result, moments, reactions = solved([sb.Span(a, inertia=b) for a, b in zip(lengths, inertias, strict=True)], q)
    slab = c.palen_fixity(lengths=lengths, inertias=inertias, q=q)
    found = np.r_[slab.moments, slab.reactions, slab.span_moments]
    assert found == approx(np.r_[moments, reactions, result.extremes("moment").max])


@pytest.mark.parametrize("seed", range(8))
def test_franke_agrees_with_the_beam(seed):
    random = np.random.default_rng(seed)
    lengths, inertias, ratios, q, middle, thirds = random.uniform(1, 9, (6, 1 + seed % 4))
    shares, ends = random.uniform(0.1, 0.5, len(q)), random.choice(["pinned", "clamped"], 2)
    spans, loads = [], []
    for i, start in enumerate(np.cumsum(lengths) - lengths):
        haunch = sb.Haunch(shares[i] * lengths[i], inertia=ratios[i] * inertias[i], shape="franke")
        spans.append(sb.Span(lengths[i], inertia=inertias[i], haunch=haunch))
        for share, force in ((1 / 2, middle), (1 / 3, thirds), (2 / 3, thirds)):
            loads.append(sb.BeamPointLoad(start + share * lengths[i], force=force[i]))
    forces = {"q": q, "midspan_forces": middle, "third_point_forces": thirds}
    beam = c.franke_beam(
        lengths=lengths, inertias=inertias, inertia_ratios=ratios, haunch_ratios=shares, ends=ends, **forces
    )
    assert np.r_[beam.moments, beam.reactions] == approx(np.concatenate(solved(spans, q, loads, ends)[1:]))
