"""The cases of actions, floors, tanks, dams and design checks, each against its independent reference values."""

from pathlib import Path

import pytest

import scheibe as sb
from tests.references import worst_error

CASES = sorted((Path(__file__).parent / "next_cases").glob("*.toml"))


@pytest.mark.parametrize("path", CASES, ids=lambda path: path.stem)
def test_a_case_is_within_the_tolerance(path):
    error, place = worst_error(path, sb.read(path).solve())
    assert error <= 1e-2, place
