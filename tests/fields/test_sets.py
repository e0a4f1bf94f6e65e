"""Many sets of loads, read from one solution."""

import pickle

import pytest

import scheibe as sb
from scheibe.fields.sets import Kept
from tests.walls.common import beam


def test_the_one_search_finds_the_extremes_of_each_combination_alone():
    loads = [sb.LineLoad((0, 3), (2, 3), q=(0, -100), case="A"), sb.LineLoad((4, 3), (6, 3), q=(30, 50), case="B")]
    combinations = {f"C{number}": {"A": 1.0, "B": number / 10 - 2} for number in range(40)}
    result = beam(loads=loads, combinations=combinations).solve()
    for name in ("C0", "C20", "C39"):
        combination = result.combinations[name]
        table = combination.to_dict()["extremes"]
        assert table["max sigma_1"]["sigma_1"] == pytest.approx(combination.extremes("sigma_1").max)
        assert table["min sigma_2"]["sigma_2"] == pytest.approx(combination.extremes("sigma_2").min)


def test_only_the_latest_things_are_kept_and_a_copy_keeps_none():
    kept = Kept()
    for key in range(100):
        kept(key, lambda: "old")
    assert kept(99, lambda: "new") == "old"
    assert kept(0, lambda: "new") == "new"
    assert pickle.loads(pickle.dumps(kept))(99, lambda: "new") == "new"
