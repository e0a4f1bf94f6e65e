"""Springs without tension that are very stiff, and walls that only the sum of all loads topples."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import scheibe as sb
from scheibe.design import WallReinforcement
from scheibe.walls.lift_off.fronts import Fronts, joined_to_fronts, pressed_stretches
from tests.walls.common import wall

TOPPLED = Path(__file__).parents[1] / "faults" / "lift-off-all-loads.toml"


@pytest.mark.parametrize(("normal", "tangential"), [(1e8, 5e7), (1e12, 5e11), (1e12, 0)])
def test_the_contact_settles_on_a_stiff_spring(normal, tangential):
    soil = sb.Spring((0, 0), (6, 0), normal=normal, tangential=tangential, tension=False)
    tilting = sb.LineLoad((0, 3), (6, 3), q=(10, 0)) if tangential else sb.LineLoad((5, 3), (6, 3), q=(0, -400))
    result = wall(thickness=0.25, supports={"soil": soil}, loads=[sb.SelfWeight(), tilting]).solve()
    base = result.profile((0, 1e-6), (6, 1e-6), count=61)[0]
    clear = ~result.at(np.column_stack([base.x, base.y])).singular
    assert not result.warnings
    assert base.u_y[0] > 0  # the heel lifts
    assert base.sigma_y[clear].max() < 0.01 * abs(base.sigma_y[clear]).max()  # nothing pulls
    sinking = -base.u_y + 0.25 * base.sigma_y / normal
    assert sinking[clear].max() < 0.01 * abs(result.at([(0, 3), (6, 3)]).u_x).max()  # beyond what the spring gives


def test_a_front_that_is_sent_to_and_fro_closes_in_on_the_turning_point():
    fronts = Fronts(closed=False)
    for _ in range(30):
        front = fronts.contact[0, 0]
        fronts.move_towards(np.array([[front + (0.05 if front < 0.333 else -0.04), 1]]))
    assert fronts.contact == approx(np.array([[0.333, 1]]), abs=1e-4)


def test_only_a_new_island_just_behind_a_front_is_joined_to_it():
    contact = np.array([[0.4, 1]])
    near = np.array([[0.33, 0.37], [0.405, 1]])
    far = np.array([[0, 0.1], [0.405, 1]])
    assert joined_to_fronts(near, contact).tolist() == [[0.33, 1]]
    assert joined_to_fronts(far, contact).tolist() == far.tolist()
    assert joined_to_fronts(near, near).tolist() == near.tolist()


def test_contact_runs_over_the_start_of_a_ring():
    shares = np.linspace(0, 1, 401)
    pressed = pressed_stretches(shares, np.cos(4 * np.pi * shares), closed=True)
    assert pressed == approx(np.array([[3 / 8, 5 / 8], [7 / 8, 9 / 8]]))


@pytest.fixture(scope="module")
def toppled():
    return replace(sb.read(TOPPLED), probes={"top": (2, 6)}, checks=[WallReinforcement(concrete="C30/37")]).solve()


def test_a_sum_that_topples_leaves_a_warning_and_no_numbers(toppled):
    document = toppled.to_dict()
    assert not {"probes", "reactions", "equilibrium", "extremes"} & set(document)
    assert document["reactions_envelope"]["soil min"]["x"] == approx(-32)
    assert document["verdicts"]
    assert any("All loads together have no result" in warning for warning in document["warnings"])
    assert "All loads, unfactored" not in str(toppled)
    assert toppled.envelope((2, 6), "u_x").max_by == ["quake"]


@pytest.mark.parametrize(
    "ask",
    [
        lambda result: result.at((2, 3)),
        lambda result: result.reactions,
        lambda result: result.section((0, 3), (4, 3)),
        lambda result: result.profile((0, 3), (4, 3)),
        lambda result: result.extremes("sigma_y"),
        lambda result: result.trajectories(),
    ],
)
def test_a_value_of_the_sum_is_refused_with_the_combinations_to_choose_from(toppled, ask):
    with pytest.raises(sb.MechanismError, match="wind, quake"):
        ask(toppled)


def test_a_result_without_its_sum_is_saved_and_read(toppled, tmp_path):
    sb.write_result(toppled, tmp_path / "result.json")
    stored = sb.read_result(tmp_path / "result.json")
    assert "Combination quake" in str(stored)
    assert "reactions" not in json.loads((tmp_path / "result.json").read_text(encoding="utf-8"))
