"""No two checks of a model have the same title in the verdicts."""

from dataclasses import fields, replace

import pytest

import scheibe as sb
from scheibe.design import CHECKS, DamJoint, WallBearings

BEARINGS = WallBearings(concrete="C30/37")
JOINT = DamJoint(heel=(0, 1), toe=(6, 1), friction=0.7, uplift_factor=0)
TITLE = "Bearings, EN 1992-1-1:2004"


@pytest.fixture(scope="module")
def titles():
    wall = sb.Wall(
        [(0, 0), (6, 0), (6, 3), (0, 3)],
        thickness=0.2,
        material=sb.Material(E=3e7, nu=0.2),
        supports={"A": sb.Bearing((0, 0), (1, 0), holds="xy"), "B": sb.Bearing((5, 0), (6, 0), holds="y")},
        loads=[sb.LineLoad((0, 3), (6, 3), q=(0, -200), case="G")],
        combinations={"ULS": {"G": 1.35}, "SLS": {"G": 1}},
    )
    result = wall.solve(tolerance=0.1)

    def of(*checks):
        verdicts = replace(result, model=replace(wall, checks=checks)).tables()[-1]
        return {key: row["check"] for key, row in verdicts.rows.items()}

    return of


@pytest.mark.parametrize("check", CHECKS)
def test_every_check_takes_a_name(check):
    assert {field.name: field.default for field in fields(check)}["name"] == ""


@pytest.mark.parametrize(
    ("changes", "endings"),
    [
        ([{}], [""]),
        ([{"name": "pads"}, {}], [" (pads)", ""]),
        ([{"combinations": ["ULS"]}, {}], [" (ULS)", " (all combinations)"]),
        ([{"on": ["A"]}, {"on": ["B"]}], [" (check 1)", " (check 2)"]),
        ([{"name": "pads"}, {"name": "pads"}], [" (pads; check 1)", " (pads; check 2)"]),
    ],
)
def test_twins_are_told_apart(titles, changes, endings):
    found = titles(*(replace(BEARINGS, **change) for change in changes))
    assert found == dict(zip(["wall_bearings", "wall_bearings_2"], [TITLE + end for end in endings], strict=False))


def test_a_joint_is_called_by_its_name_or_its_place(titles):
    found = titles(
        replace(JOINT, name="lift"), replace(JOINT, combinations=["ULS"]), replace(JOINT, combinations=["SLS"])
    )
    assert list(found.values()) == ["Joint lift", "Joint (0, 1) to (6, 1) (ULS)", "Joint (0, 1) to (6, 1) (SLS)"]
