"""A warning of uplift names the combination that pulls most, wherever it stands in the list."""

import pytest
from shapely import box

import scheibe as sb

CONCRETE = sb.Material(E=3e7, nu=0.2)
COMBINATIONS = {"mild": {"Q": 1.0}, "worst": {"Q": 1.5}, "last": {"Q": 1.1}, "calm": {"Q": 0.0}}
TIP = sb.SlabPointLoad((6, 1.5), force=100, case="Q")
PUSH = sb.LineLoad((0, 3), (6, 3), q=(100, 0), case="Q")
BEARINGS = {"A": sb.Bearing((0, 0), (1, 0), holds="xy"), "B": sb.Bearing((5, 0), (6, 0), holds="y")}


@pytest.mark.parametrize(
    ("kind", "supports", "load", "words"),
    [
        (
            sb.Slab,
            {"back": sb.Simple((0, 0), (0, 3)), "wall": sb.InnerWall((2, 0), (2, 3))},
            TIP,
            "'back' is in tension in 'worst': its reaction is -300 kN",
        ),
        (sb.Slab, {"soil": sb.Bed(modulus=1e4)}, TIP, "lifts off the bed 'soil' in 'worst'"),
        (sb.Wall, BEARINGS, PUSH, "'A' is in tension in 'worst', with 540 kN"),
        (sb.Wall, {"soil": sb.Spring((0, 0), (6, 0), normal=1e4, tangential=1e4)}, PUSH, "in tension in 'worst'"),
    ],
    ids=["slab's edge", "slab's bed", "bearing", "spring"],
)
def test_the_worst_combination_is_named(kind, supports, load, words):
    model = kind(
        box(0, 0, 6, 3), thickness=0.3, material=CONCRETE, supports=supports, loads=[load], combinations=COMBINATIONS
    )
    assert any(words in warning for warning in model.solve(tolerance=0.1).warnings)
