"""Input that invites a plausible wrong answer. Each file gives the right value, a warning or a refusal."""

from pathlib import Path

import pytest

import scheibe as sb
from tests.references import MUST_SAY, MUST_WARN, first_line, names_the_cause, worst_error

FILES = sorted((Path(__file__).parent / "faults").glob("*.toml"))
REFUSED = [path for path in FILES if first_line(path).startswith(MUST_SAY)]
DOUBTED = [path for path in FILES if first_line(path).startswith(MUST_WARN)]
SOLVED = [path for path in FILES if path not in REFUSED + DOUBTED]


def each(paths):
    return pytest.mark.parametrize("path", paths, ids=[path.stem for path in paths])


@each(SOLVED)
def test_the_values_are_right(path):
    tolerance = 1e-4 if path.stem.endswith("1e-4") else 1e-2
    error, place = worst_error(path, sb.read(path).solve(tolerance=tolerance))
    assert error <= tolerance, place


@each(REFUSED)
def test_misread_input_is_refused(path):
    with pytest.raises(sb.InputError) as refusal:
        sb.read(path).solve()
    assert names_the_cause(path, str(refusal.value))


@each(DOUBTED)
def test_a_trap_is_named(path):
    try:
        message = " ".join(sb.read(path).solve().warnings)
    except sb.InputError as refusal:
        message = str(refusal)
    assert names_the_cause(path, message)
