"""Every stored case against its reference values, and every stored refusal."""

import json
from pathlib import Path

import pytest

import scheibe as sb

CASES = sorted((Path(__file__).parent / "cases").glob("*.toml"))
REFUSALS = sorted((Path(__file__).parent / "refusals").glob("*.toml"))
FAMILIES = {
    "stress": ("sigma_x", "sigma_y", "tau_xy"),
    "displacement": ("u_x", "u_y"),
    "force": ("x", "y", "z", "normal", "shear", "tension"),
    "m": ("m_x", "m_y", "m_xy"),
}
FAMILY_OF = {name: family for family, names in FAMILIES.items() for name in names}


def leaves(tree, path=()):
    if not isinstance(tree, dict):
        return {path: tree}
    return {key: value for name, branch in tree.items() for key, value in leaves(branch, (*path, name)).items()}


def worst_error(path, result):
    expected = json.loads(path.with_suffix(".expected.json").read_text(encoding="utf-8"))
    scales, found = expected.pop("scale"), leaves(result.to_dict())
    expected.pop("source", None)

    def scale(name):
        return scales.get(name if name in scales else FAMILY_OF.get(name)) or 1

    return max((abs(found[key] - value) / scale(key[-1]), key) for key, value in leaves(expected).items())


def tolerances(name):
    if name.startswith(("shell-", "beam-")):
        return [1e-4]
    return [1e-2, 1e-3] if name.startswith(("plus-", "exact-", "dxf-", "shallow-")) else [1e-2, 1e-4]


@pytest.mark.parametrize(
    ("path", "tolerance"),
    [pytest.param(path, value, id=f"{path.stem}-{value:g}") for path in CASES for value in tolerances(path.stem)],
)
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
    words = path.read_text(encoding="utf-8").partition("\n")[0].removeprefix("# must say:").split("|")
    with pytest.raises(sb.InputError) as refusal:
        sb.read(path).solve()
    message = str(refusal.value).replace(str(path), "").lower()
    assert any(word.strip() in message for word in words)
