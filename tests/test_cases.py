"""Every stored case against its reference values, and every stored refusal."""

from pathlib import Path

import pytest

import scheibe as sb
from tests.references import FAMILIES, names_the_cause, worst_error

CASES = sorted((Path(__file__).parent / "cases").glob("*.toml"))
REFUSALS = sorted((Path(__file__).parent / "refusals").glob("*.toml"))


def tolerances(name):
    if name.startswith(("shell-", "beam-")):
        return [1e-4]
    return [1e-2, 1e-3] if name.startswith(("plus-", "exact-", "dxf-", "shallow-")) else [1e-2, 1e-4]


def trials():
    for path in CASES:
        is_large = path.stem.startswith(("shallow-", "plus-", "coupled-", "slab-flat"))
        for tolerance in tolerances(path.stem):
            marks = [pytest.mark.slow] if is_large and tolerance < 1e-2 else []
            yield pytest.param(path, tolerance, id=f"{path.stem}-{tolerance:g}", marks=marks)


@pytest.mark.parametrize(("path", "tolerance"), list(trials()))
def test_a_case_is_within_the_tolerance(path, tolerance):
    result = sb.read(path).solve(tolerance=tolerance)
    error, place = worst_error(path, result)
    assert error <= tolerance, place
    assert result.estimated_error <= tolerance


@pytest.mark.parametrize(
    "name", ["bortsch-square", "deep-beam-window", "half-model", "wall-on-springs", "plus-dam-on-rock"]
)
def test_gauss_seidel_gives_the_answer_of_the_direct_solver(name):
    wall = sb.read(CASES[0].with_name(f"{name}.toml"))
    points = [probe.at for probe in wall.probes.values()]
    direct, iterated = (wall.solve(solver=solver).at(points) for solver in ("direct", "gauss-seidel"))
    for key in FAMILIES["stress"]:
        assert iterated[key] == pytest.approx(direct[key], abs=1e-5 * abs(direct.sigma_2).max())


@pytest.mark.parametrize("path", REFUSALS, ids=lambda path: path.stem)
def test_a_refusal_names_its_cause(path):
    with pytest.raises(sb.InputError) as refusal:
        sb.read(path).solve()
    assert names_the_cause(path, str(refusal.value))
