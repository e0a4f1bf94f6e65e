"""Every check ends in a verdict that cannot be overlooked, and its steel can be drawn."""

from dataclasses import replace

import pytest

import scheibe as sb
from scheibe.cli import main
from scheibe.design import CylinderBuckling, DamJoint, ShellReinforcement, WallBearings, WallReinforcement

WALL = sb.Wall(
    [(0, 0), (6, 0), (6, 3), (0, 3)],
    thickness=0.2,
    material=sb.Material(E=3e7, nu=0.2),
    supports={"A": sb.Bearing((0, 0), (0.5, 0), holds="xy"), "B": sb.Bearing((5.6, 0), (6, 0), holds="y")},
    loads=[sb.LineLoad((0, 3), (6, 3), q=(0, -200), case="G"), sb.LineLoad((0, 3), (6, 3), q=(0, -1))],
    combinations={"ULS": {"G": 1.35}},
    checks=[WallReinforcement(concrete="C50/60"), WallBearings(concrete="C50/60"), WallBearings(concrete="C12/15")],
)


def test_a_failure_ends_the_text_also_of_a_saved_result(tmp_path, capsys):
    sb.write(WALL, problem := tmp_path / "wall.toml")
    for words in (["run", problem, "--save", tmp_path / "wall.json"], ["show", tmp_path / "wall.json"]):
        assert main([*map(str, words), "--full"]) == 0
        end = " ".join(capsys.readouterr().out.partition("== Verdicts")[2].split())
        assert end.count(": passes") == 2 and end.count("in NO combination") == 3
        # 1620 kN × 2.75/5.55 on 0.08 m², against 0.85 × 0.952 × 8 MPa
        assert ": FAILS Node utilisation 1.55 at B (ULS)." in end
    verdicts = sb.read_result(tmp_path / "wall.json").to_dict()["verdicts"]
    assert {key: row["passes"] for key, row in verdicts.items()} == {
        "wall_reinforcement": True,
        "wall_bearings": True,
        "wall_bearings_2": False,
    }


def test_a_joint_without_limits_is_not_judged():
    joint = DamJoint(heel=(0, 1), toe=(6, 1), friction=0.7, uplift_factor=0)
    wall = replace(WALL, supports={"base": sb.Fixed((0, 0), (6, 0))}, checks=[joint])
    assert wall.solve(tolerance=0.1).to_dict()["verdicts"]["dam_joint"]["passes"] is None


@pytest.mark.parametrize(("p", "passes"), [(1, True), (1e4, False)])
def test_the_verdicts_of_a_shell(p, passes):
    checks = [ShellReinforcement(concrete="C30/37", axis_distance=0.03), CylinderBuckling(f_y=3e4, ends=["BC1", "BC1"])]
    loads = [sb.ShellPressure(p=p, face="outer")]
    tank = sb.Shell.tank(radius=5, height=5, thickness=0.15, material=WALL.material, loads=loads, checks=checks)
    verdicts = tank.solve().to_dict()["verdicts"].values()
    assert [(row["passes"], "unfactored" in row["outcome"]) for row in verdicts] == [(passes, True)] * 2


def test_a_design_is_drawn_as_maps_of_its_steel():
    design = WALL.checks[0].apply(WALL.solve(tolerance=0.1))
    assert {"a_x", "a_y"} <= {ax.get_title() for ax in sb.plots.overview(design).axes}
    with pytest.raises(sb.InputError, match="Draw the result of the analysis"):
        sb.plots.deformed(design)


def test_the_command_draws_the_chosen_quantity(tmp_path, capsys):
    sb.write(WALL, tmp_path / "wall.toml")
    words = [
        "run",
        str(tmp_path / "wall.toml"),
        "--tolerance",
        "0.1",
        "--plot",
        str(tmp_path / "map.svg"),
        "--quantity",
    ]
    assert main([*words, "a_y"]) == 0 and "bars along y" in (tmp_path / "map.svg").read_text("utf-8")
    assert main([*words, "sigmax"]) == 2 and "Did you mean 'sigma_x'?" in capsys.readouterr().err
