"""Envelopes under patterned load, against a printed design and against trying every pattern."""

import json
import pickle
from dataclasses import replace
from itertools import pairwise, product

import numpy as np
import pytest
from pytest import approx

import scheibe as sb

CONCRETE = sb.Material(E=3e7, nu=0.2)


def test_palens_slab():
    ends = [0, 2.5, 6, 8.5]
    dead = [sb.BeamLineLoad(a, b, q=q) for (a, b), q in zip(pairwise(ends), (447, 529, 447), strict=True)]
    result = sb.Beam(
        [sb.Span(2.5, size=(1, 0.103)), sb.Span(3.5, size=(1, 0.137)), sb.Span(2.5, size=(1, 0.103))],
        material=CONCRETE,
        supports={name: sb.BeamPinned(x) for name, x in zip("ABCD", ends, strict=True)},
        loads=[*dead, sb.BeamLineLoad(q=500, case="Q")],
        patterned=["Q"],
    ).solve()
    moments = result.extremes("moment", envelope=True)
    assert moments.max == approx([452.25, 895.76, 452.25], rel=1e-4)
    assert list(moments.max_by) == ["Q on spans 1, 3", "Q on span 2", "Q on spans 1, 3"]
    assert (moments.min[0], moments.min_at[0]) == approx((-933.64, 2.5), rel=1e-4)
    assert result.envelope(2.5, "moment").min_by == ["Q on spans 1, 2"]
    assert result.reaction_envelope("A").max == approx(925.51, rel=1e-4)


def overhanging(seed):
    """A cantilever, a bay of two sections and another bay, with the live loads of each."""
    random = np.random.default_rng(seed)
    spans = [sb.Span(length, inertia=random.uniform(1e-3, 4e-3)) for length in (2, 3, 2, 6)]
    live = [
        [sb.BeamLineLoad(a, b, q=9, case="Q"), sb.BeamPointLoad(random.uniform(a, b), force=20, case="Q")]
        for a, b in pairwise([0, 2, 7, 13])
    ]
    model = sb.Beam(
        spans,
        material=CONCRETE,
        supports={"A": sb.BeamPinned(2), "B": sb.BeamPinned(7), "C": sb.BeamClamped(13)},
        loads=[sb.BeamLineLoad(q=random.uniform(1, 5), case="G"), *(load for bay in live for load in bay)],
        combinations={"high": {"G": 1.35, "Q": 1.5}, "low": {"G": 0.9, "Q": 1.5}, "lift": {"G": 1, "Q": -0.2}},
        patterned=["Q"],
        probes={"over B": 7},
    )
    return model, live


@pytest.mark.parametrize("seed", range(3))
def test_the_envelope_is_the_worst_of_every_pattern(seed):
    model, live = overhanging(seed)
    result, x, trials = model.solve(), np.linspace(0, 13, 53), []
    for pattern in product([0, 1], repeat=3):
        loads = [load for bay, on in zip(live, pattern, strict=True) if on for load in bay]
        loads += [model.loads[0], sb.BeamLineLoad(q=0, case="Q")]
        trials += replace(model, loads=loads, patterned=()).solve().combinations.values()
    for side, pick in (("min", np.min), ("max", np.max)):
        for name in ("moment", "shear", "w"):
            worst = pick([trial.at(x)[name] for trial in trials], axis=0)
            assert result.envelope(x, name)[side] == approx(worst, abs=1e-10 * np.abs(worst).max())
            peaks = pick([trial.extremes(name)[side] for trial in trials], axis=0)
            assert result.extremes(name, envelope=True)[side] == approx(peaks, abs=1e-10 * np.abs(worst).max())
        for support, name in (("A", "z"), ("C", "moment")):
            worst = pick([trial.reactions[support][name] for trial in trials])
            assert result.reaction_envelope(support, name)[side] == approx(worst)


def test_the_tables_hold_the_patterned_envelope():
    result = overhanging(0)[0].solve()
    document = json.loads(json.dumps(result.to_dict(), allow_nan=False))
    assert document["probes_envelope"]["over B min"]["moment"] == result.envelope(7, "moment").min[0]
    assert document["probes_envelope"]["over B min by"]["moment"] == "high; Q on spans 2, 3, 4"
    low = document["combinations"]["low"]
    assert low["probes_envelope"]["over B min"]["moment"] < low["probes"]["over B"]["moment"]
    assert "probes_envelope" not in document["cases"]["G"]


def test_without_patterns_the_envelope_is_over_the_combinations():
    result = replace(overhanging(0)[0], patterned=()).solve()
    envelope = result.envelope(7, "moment")
    assert (envelope.min_by, envelope.max_by) == (["high"], ["lift"])
    assert envelope.min == approx(result.combinations["high"].at(7).moment)


def test_a_result_can_be_pickled():
    result = overhanging(0)[0].solve()
    assert pickle.loads(pickle.dumps(result)).at(5).w == result.at(5).w


def test_a_long_row_of_equal_spans():
    result = sb.Beam(
        [sb.Span(1, inertia=1)] * 25,
        material=CONCRETE,
        supports={str(x): sb.BeamPinned(x) for x in range(26)},
        loads=[sb.BeamLineLoad(q=1, case="Q")],
        patterned=["Q"],
    ).solve()
    rows = result.to_dict()["extremes_envelope"]
    assert (rows["span 13 min"]["moment"], rows["span 13 max"]["moment"]) == approx((-(1 + 3**0.5) / 24, 1 / 12), 1e-6)
