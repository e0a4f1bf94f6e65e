"""Combinations that actions generate, and their envelopes against those of the same combinations written out."""

import pytest
from shapely import box

import scheibe as sb
from scheibe import Action
from scheibe.core.envelope import envelope_tables
from scheibe.plots.choice import governing

C30 = sb.Material(grade="C30/37")
ACTIONS = {"G": Action("permanent"), "Q": Action("imposed-B"), "W": Action("wind", reversible=True)}


def beam(actions=ACTIONS, cases="GQW", spans=1, **changes):
    """Each support takes 100, 60 and 30 of the first three cases."""
    loads = [sb.BeamLineLoad(q=q, case=case) for case, q in zip(cases, [50, 30, 15] + [1] * 40, strict=False)]
    arguments = {"supports": {"A": sb.BeamPinned(0), "B": sb.BeamPinned(4)}, "loads": loads, "actions": actions}
    return sb.Beam([sb.Span(4, size=(0.3, 0.5))] * spans, material=C30, **arguments | changes)


def wall(**changes):
    arguments = {
        "supports": {"A": sb.Bearing((0, 0), (0.4, 0), holds="xy"), "B": sb.Bearing((3.6, 0), (4, 0), holds="y")},
        "loads": [
            sb.SelfWeight(case="G"),
            sb.LineLoad((0, 2), (4, 2), q=(0, -30), case="Q"),
            sb.LineLoad((0, 0), (0, 2), q=(20, 0), case="W"),
        ],
        "probes": {"P": (1, 1)},
        "sections": {"cut": ((1, 0), (1, 2))},
        "actions": ACTIONS,
    }
    return sb.Wall(box(0, 0, 4, 2), thickness=0.25, material=C30, **arguments | changes)


def bounds(result, state):
    rows = result.limit_states[state].to_dict()["reactions_envelope"]
    return rows["A min"]["z"], rows["A max"]["z"]


def test_the_four_limit_states():
    result = beam().solve()
    found = [bounds(result, state) for state in ("uls", "characteristic", "frequent", "quasi_permanent")]
    assert found == [pytest.approx(pair) for pair in ((55, 252), (70, 178), (94, 130), (100, 118))]
    assert bounds(beam(code=sb.Code(uls="6.10ab")).solve(), "uls") == pytest.approx((55, 231.75))
    assert "combinations" not in result.to_dict() and "reactions_envelope" not in result.to_dict()


@pytest.mark.parametrize(("arrangement", "count"), [("together", 2), ("exclusive", 4), ("patterned", 8)])
def test_arrangements(arrangement, count):
    actions = {"G": Action("permanent"), "Q": Action("snow", cases=["a", "b", "c"], arrangement=arrangement)}
    states = [factors.limit_state for factors in beam(actions, "Gabc").generated_combinations.values()]
    assert (states.count("uls"), states.count("characteristic"), states.count("quasi-permanent")) == (
        2 * count,
        count,
        1,
    )


def test_a_beams_patterns_act_in_each_limit_state():
    supports = {name: sb.BeamPinned(x) for name, x in zip("ABC", (0, 4, 8), strict=True)}
    result = beam(spans=2, patterned=["Q"], supports=supports).solve()
    assert bounds(result, "quasi_permanent") == pytest.approx((75 - 0.3 * 7.5, 75 + 0.3 * 52.5))


def tank():
    return sb.Shell(
        {"wall": sb.LineSegment((5, 0), (5, 6), thickness=0.2)},
        material=C30,
        supports={"foot": sb.ShellClamped((5, 0))},
        loads=[sb.SelfWeight(case="G"), sb.ShellPressure(p=40, case="Q"), sb.ShellPressure(p=-5, case="W")],
        probes={"P": sb.ShellProbe("wall", z=1)},
        actions=ACTIONS,
    )


def plate():
    loads = [sb.SelfWeight(case="G"), sb.AreaLoad(5, case="Q"), sb.AreaLoad(9, region=box(0, 0, 2, 3), case="W")]
    supports = {"edge": sb.Simple(ring="outline")}
    arguments = {"supports": supports, "loads": loads, "probes": {"P": (1, 1)}, "actions": ACTIONS}
    return sb.Slab(box(0, 0, 4, 3), thickness=0.2, material=C30, **arguments)


@pytest.mark.parametrize("make", [wall, plate, tank])
def test_matrix_products_give_the_envelopes_of_the_results(make):
    result = make().solve(tolerance=0.05)
    state = result.limit_states["frequent"]
    slow = envelope_tables({name: own.tables() for name, own in state.combinations.items()})
    for table, expected in zip(state.tables(), slow, strict=True):
        for name, row in expected.to_dict().items():
            if not name.endswith(" by"):
                assert table.to_dict()[name] == pytest.approx(row, rel=1e-6, abs=1e-8)


def test_warnings_figures_checks_and_saved_results_know_the_generated_combinations(tmp_path):
    loads = [*wall().loads[:2], sb.LineLoad((0, 0), (0, 2), q=(90, 0), case="W")]
    result = wall(loads=loads, checks=[sb.design.WallBearings()]).solve(tolerance=0.05)
    assert any("'A' is in tension in 'uls-" in warning for warning in result.warnings)
    ultimate = result.limit_states["uls"]
    assert governing(result) in ultimate.combinations.values()
    stresses = [own.at((1, 1)).tau_xy.item() for own in ultimate.combinations.values()]
    assert ultimate.envelope((1, 1), "tau_xy").max == pytest.approx(max(stresses))
    assert "is 1.35 G - 1.5 W + 1.05 Q." in result.to_dict()["verdicts"]["wall_bearings"]["outcome"]

    sb.write_result(result, tmp_path / "wall.json")
    stored = sb.read_result(tmp_path / "wall.json")
    assert stored.model == result.model
    assert stored.limit_states["uls"].to_dict() == ultimate.to_dict()
    assert "Limit state uls" in str(stored)


def test_where_springs_lift_off_each_combination_has_its_own_solution():
    bed = {"bed": sb.Spring((0, 0), (4, 0), normal=1e4, tangential=1e4, tension=False)}
    loads = [sb.SelfWeight(case="G"), sb.LineLoad((0, 2), (4, 2), q=(3, 0), case="W")]
    actions = {"G": Action("permanent"), "W": Action("wind")}
    result = wall(supports=bed, loads=loads, actions=actions, code=sb.Code(gamma_g=1)).solve(tolerance=0.05)
    rows = result.to_dict()["limit_states"]["uls"]["reactions_envelope"]
    assert (rows["bed min"]["x"], rows["bed max"]["y"]) == pytest.approx((-18, 50), rel=1e-3)
    assert not result.combinations


MANY = [f"Q{number}" for number in range(40)]


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: beam({"G": Action("permanent")}), r"loads\[2\].case: no action or combination holds"),
        (lambda: beam(ACTIONS | {"S": Action("snow")}), "actions.S: no load is in the case 'S'"),
        (lambda: beam(ACTIONS | {"S": Action("snow", cases="Q")}), "belongs to the action 'Q' too"),
        (lambda: Action("permanent", reversible=True), "reversible: a permanent action always acts"),
        (lambda: beam({"Q": Action("snow", cases=MANY, arrangement="patterned")}, MANY), "5,000.*Group the cases"),
        (lambda: beam({name: Action("imposed-A") for name in MANY}, MANY), "5,000"),
        (lambda: wall(checks=[sb.design.DamJoint(heel=(0, 0), toe=(4, 0), friction=1)]), "must say"),
        (
            lambda: wall(
                actions={},
                combinations={"rare": sb.Combination({"G": 1}, limit_state="characteristic")},
                checks=[sb.design.WallBearings()],
            ),
            "no combination is of the limit state 'uls'",
        ),
    ],
)
def test_refusals(make, message):
    with pytest.raises(sb.InputError, match=message):
        make()
