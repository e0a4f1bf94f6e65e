"""Beams against closed forms, and against beam elements on random structures."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from pytest import approx

import scheibe as sb

UNIT = sb.Material(E=1.0, nu=0.2, unit_weight=2.0)


def beam(lengths, supports, loads, **options):
    spans = [length if isinstance(length, sb.Span) else sb.Span(length, inertia=1) for length in lengths]
    return sb.Beam(spans, material=UNIT, supports=dict(zip("ABCDEFG", supports, strict=False)), loads=loads, **options)


def test_simple_beam():
    result = beam([4], [sb.BeamPinned(0), sb.BeamPinned(4)], [sb.BeamLineLoad(q=3)]).solve()
    values = result.at([0, 2, 4])
    assert values.moment == approx([0, 6, 0])
    assert values.shear == approx([6, 0, -6])
    assert values.w == approx([0, 5 * 3 * 4**4 / 384, 0])
    assert values.rotation == approx([-8, 0, 8])


@pytest.mark.parametrize(("root", "tip", "sign"), [(0, 3, 1), (3, 0, -1)])
def test_cantilever(root, tip, sign):
    result = beam([3], [sb.BeamClamped(root)], [sb.BeamPointLoad(tip, force=2)]).solve()
    assert dict(result.reactions["A"]) == approx({"z": 2, "moment": 6 * sign})
    assert result.at([root, tip]).w == approx([0, 18])
    assert result.at([root, tip]).shear == approx([2 * sign] * 2)


def test_extremes_of_a_propped_cantilever():
    result = beam([8], [sb.BeamClamped(0), sb.BeamPinned(8)], [sb.BeamLineLoad(q=1)]).solve()
    moment = {key: value[0] for key, value in result.extremes("moment").items()}
    assert moment == approx({"min": -8, "min_at": 0, "max": 4.5, "max_at": 5}, abs=1e-10)
    assert result.extremes("w").max_at == approx([(15 - 33**0.5) / 2], rel=1e-10)
    assert result.extremes("w").max == approx([8**4 * (39 + 55 * 33**0.5) / 65536], rel=1e-10)


def test_a_triangular_load_may_run_either_way():
    supports = [sb.BeamClamped(0), sb.BeamClamped(6)]
    for load in (sb.BeamLineLoad(q=0, q_end=5), sb.BeamLineLoad(6, 0, q=5, q_end=0)):
        assert beam([6], supports, [load]).solve().at([0, 6]).moment == approx([-6, -9])


def test_values_on_both_sides_of_a_support_whose_place_is_a_rounded_sum():
    supports = [sb.BeamPinned(0), sb.BeamPinned(0.3), sb.BeamPinned(0.6)]
    result = beam([0.1, 0.2, 0.3], supports, [sb.BeamLineLoad(q=8)]).solve()
    assert result.at([0.3, 0.1 + 0.2, 0.3 - 1e-9]).shear == approx([1.5, 1.5, -1.5])
    assert result.at([0.3, 0.1 + 0.2], side="left").shear == approx([-1.5, -1.5])


def test_self_weight_follows_the_haunch():
    span = sb.Span(6, size=(0.5, 1), haunch=sb.Haunch(3, depth=2.5, shape="parabolic", end="left"))
    reaction = beam([span], [sb.BeamClamped(0)], [sb.SelfWeight()]).solve().reactions["A"]
    assert dict(reaction) == approx({"z": 6 + 1.5, "moment": 18 + 1.5 * 3 / 4})


@pytest.mark.parametrize("ratio", [0.02, 0.5, 3, 90])
def test_a_wedge_of_any_taper_is_exact(ratio):
    span = sb.Span(1, size=(12, 1), haunch=sb.Haunch(1, depth=ratio, end="right"))
    result = beam([span], [sb.BeamClamped(1)], [sb.BeamPointLoad(0, force=1)]).solve()
    d = ratio
    assert result.at(0).w == approx([(np.log(d) + 2 / d - 0.5 / d**2 - 1.5) / (d - 1) ** 3], rel=1e-10)


def test_balanced_loads_need_no_second_support():
    loads = [sb.BeamPointLoad(0, force=2), sb.BeamPointLoad(3, force=1)]
    result = beam([1, 2], [sb.BeamPinned(1)], loads).solve()
    x = np.linspace(0, 3, 3001)
    assert result.reactions["A"].z == approx(3)
    assert np.trapezoid(result.at(x).w * (x - 1), x) == approx(0, abs=1e-5)
    assert result.at(1, side="left").rotation == approx(result.at(1).rotation)


def test_balanced_loads_need_no_support():
    result = beam([2], [], [sb.BeamMoment(0, moment=-1), sb.BeamMoment(2, moment=1)]).solve()
    assert result.at([0, 1, 2]).moment == approx([1, 1, 1])
    assert result.at([0, 1, 2]).w == approx([-1 / 3, 1 / 6, -1 / 3])


def inertia_of(span, x):
    haunch = span.haunch
    distance = {"left": x, "right": span.length - x, "both": min(x, span.length - x)}[haunch.end]
    xi = min(distance / haunch.length, 1)
    if haunch.shape == "franke":
        return 1 / np.interp(xi**2, [0, 1], [1 / haunch.inertia, 1 / span.inertia])
    depths = np.cbrt([span.inertia, haunch.inertia])
    return np.interp((1 - xi) ** {"straight": 1, "parabolic": 2}[haunch.shape], [0, 1], depths) ** 3


def by_elements(model, each):
    """The deflections at whole x and the reactions, from prismatic elements of length 1/each."""
    h = 1 / each
    inertias = [inertia_of(span, x) for span in model.spans for x in np.arange(h / 2, span.length, h)]
    local = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]]) / h**3
    local *= np.outer([1, h, 1, h], [1, h, 1, h])
    size = 2 * len(inertias) + 2
    matrix, forces = np.zeros((size, size)), np.zeros(size)
    for index, inertia in enumerate(inertias):
        matrix[2 * index : 2 * index + 4, 2 * index : 2 * index + 4] += inertia * local
    for load in model.loads:
        if load.kind == "line":
            for index in range(round(load.start * each), round(load.end * each)):
                forces[2 * index : 2 * index + 4] -= load.q * h * np.array([1 / 2, h / 12, 1 / 2, -h / 12])
        elif load.kind == "point":
            forces[2 * round(load.at * each)] -= load.force
        else:
            forces[2 * round(load.at * each) + 1] += load.moment
    free, rows = np.ones(size, bool), [2 * round(support.at * each) for support in model.supports.values()]
    for row, support in zip(rows, model.supports.values(), strict=True):
        free[row : row + 1 + (support.kind == "clamped")] = False
    u = np.zeros(size)
    u[free] = np.linalg.solve(matrix[np.ix_(free, free)], forces[free])
    return -u[:: 2 * each], np.array([(matrix @ u - forces)[row : row + 2] for row in rows])


@pytest.mark.parametrize("seed", range(20))
def test_random_beams_agree_with_beam_elements(seed):
    random = np.random.default_rng(seed)
    spans = []
    for length in random.integers(2, 4, size=4):
        shape, end = random.choice(["straight", "parabolic", "franke"]), random.choice(["both", "left", "right"])
        haunch = sb.Haunch(1, inertia=random.uniform(0.8, 4), shape=shape, end=end)
        spans.append(sb.Span(length, inertia=random.uniform(1, 2), haunch=haunch))
    ends = np.cumsum([0, *(span.length for span in spans)])
    held = random.choice(ends, size=random.integers(2, 5), replace=False)
    supports = [(sb.BeamClamped if random.random() < 0.3 else sb.BeamPinned)(x) for x in held]
    x = np.arange(ends[-1] + 1)
    loads = [sb.BeamLineLoad(a, b, q=random.normal()) for a, b in pairwise(x[::2])]
    loads += [sb.BeamPointLoad(at, force=random.normal()) for at in x]
    loads += [sb.BeamMoment(at, moment=random.normal()) for at in x]
    model = beam(spans, supports, loads)
    result = model.solve()
    w, reactions = ((4 * b - a) / 3 for a, b in zip(by_elements(model, 10), by_elements(model, 20), strict=True))
    assert result.at(x).w == approx(w, abs=1e-4 * np.abs(w).max())
    found = np.array([list(reaction.values()) for reaction in result.reactions.values()])
    assert found == approx(reactions, abs=1e-4 * np.abs(reactions).max())
    assert result.to_dict()["equilibrium"]["sum"] == approx({"z": 0, "moment": 0}, abs=1e-10)


@pytest.mark.parametrize("scale", [1e-4, 1e5])
def test_the_size_of_the_units_does_not_matter(scale):
    def moments(k):
        span = sb.Span(6 * k, inertia=k**4, haunch=sb.Haunch(2 * k, inertia=9 * k**4))
        supports = [sb.BeamClamped(0), sb.BeamPinned(6 * k)]
        model = beam([span, replace(span, haunch=None)], supports, [sb.BeamLineLoad(q=1 / k**2)])
        return model.solve().extremes("moment")

    assert moments(scale).max == approx(moments(1).max, rel=1e-10)
    assert moments(scale).max_at / scale == approx(moments(1).max_at, rel=1e-6)
