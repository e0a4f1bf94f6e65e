import csv
import json
import re
from dataclasses import replace
from pathlib import Path

import ezdxf
import numpy as np
import pytest

import scheibe as sb
from scheibe.examples import descriptions, path_of
from scheibe.report.terminal import result_text

STORED = Path(__file__).parents[1] / "stored"
CASES = sorted((Path(__file__).parents[1] / "cases").glob("*.toml"))


def rows_of(path, **options):
    with open(path, encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file, **options))


def test_every_model_reads_back_equal(folder):
    for path in [*CASES, *map(path_of, descriptions())]:
        sb.write(model := sb.read(path), "again.toml")
        assert sb.read("again.toml") == model, path


def test_awkward_names_and_numbers_read_back_equal(folder):
    name = 'a "b"\n\\ [c] 0,2 “d”'
    wall = sb.Wall(
        [(0, 0), (0.1 + 0.2, 0), (1 / 3, 1e-7, 0.01), (0, 1)],
        title=name,
        thickness=sb.Taper([0, 1], [0.2, 0.1]),
        material=sb.Material(E=3e22, nu=0, unit_weight=1),
        zones=[sb.Zone(sb.Circle((0, 0), 0.1), E=1e7)],
        supports={name: sb.Fixed((0, 0), (0, 1))},
        loads=[sb.SelfWeight(case=name)],
        combinations={"1.5": {name: 1.5}},
    )
    sb.write(wall, "wall.toml")
    assert sb.read("wall.toml") == wall


def test_a_saved_result_opens_whole(command):
    result = sb.read("beam.toml").solve()
    sb.write_result(result, "beam.json")
    stored = sb.read_result("beam.json")
    assert stored.model == result.model
    assert stored.to_dict() | {"seconds": 0} == result.to_dict() | {"seconds": 0}
    for ours, theirs in zip(stored.cases["Q"].tables(), result.cases["Q"].tables(), strict=True):
        assert (ours.title, ours.note, ours.columns) == (theirs.title, theirs.note, tuple(theirs.columns))
    assert command("show", "beam.json", "--full").out == result_text(result, 119) + "\n"


def test_printed_json_opens_too_as_powershell_saves_it(command, folder):
    printed = command("run", "beam.toml", "--json").out
    (folder / "beam.json").write_text(printed, encoding="utf-16")
    stored = sb.read_result("beam.json")
    assert (stored.to_dict(), stored.model) == (json.loads(printed), None)
    assert "63.00" in command("show", "beam.json", "--full").out


@pytest.mark.parametrize("path", sorted(STORED.glob("*.json")), ids=lambda path: path.stem)
def test_files_of_format_1_keep_opening(path):
    document = json.loads(path.read_text("utf-8"))
    stored = sb.read_result(path)
    assert stored.model == sb.read(path.with_suffix(".toml"))
    assert {table.key: table.to_dict() for table in stored.tables()} == {
        key: document[key] for key in document["layout"] if key in document
    }
    assert (stored.kind, stored.estimated_error) == (document["kind"], document["estimated_error"])


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"format": 2}, "Update scheibe"),
        ({"cases": [1]}, "damaged"),
        ({"layout": {"probes": 1}}, "damaged"),
        ({"tolerance": "a"}, "tolerance"),
    ],
)
def test_a_newer_or_damaged_result_is_refused(folder, change, words):
    (folder / "r.json").write_text(json.dumps(sb.read("beam.toml").solve().to_dict() | change))
    with pytest.raises(sb.InputError, match=words):
        sb.read_result("r.json")


def test_tables_as_csv_keep_names_as_text(folder):
    result = replace(sb.read("beam.toml"), probes={"=cmd|x": 3}).solve()
    sb.write_tables(result, "t.csv", decimal_comma=True)
    assert ["combination ULS", "probes", "'=cmd|x", "moment", "87,75", "kN·m"] in rows_of("t.csv", delimiter=";")


def test_fields_as_csv_are_those_of_the_chosen_loads(command):
    command("run", "beam.toml", "--fields", "f.csv", "--case", "Q")
    headings, *rows = rows_of("f.csv")
    x, moment = np.array(rows, float)[:, [0, headings.index("moment [kN·m]")]].T
    assert headings[0] == "x [m]" and moment == pytest.approx(2 * x * (6 - x), abs=1e-9)


def vtu_arrays(path):
    """The arrays of a VTU file with raw appended data, by the layout in the VTK manual."""
    header, _, data = Path(path).read_bytes().partition(b'<AppendedData encoding="raw">\n_')
    arrays = {}
    for found in re.finditer(r"<DataArray ([^>]*)/>", header.decode()):
        about = dict(re.findall(r'(\w+)="([^"]*)"', found[1]))
        start = int(about["offset"]) + 8
        size = int.from_bytes(data[start - 8 : start], "little")
        array = np.frombuffer(data[start : start + size], about["type"].lower())
        arrays[about["Name"]] = array.reshape(-1, int(about["NumberOfComponents"]))
    return arrays


def test_vtu_covers_the_wall_with_its_values(folder):
    result = sb.read("wall.toml").solve()
    sb.write_vtu(result, "wall.vtu")
    arrays = vtu_arrays("wall.vtu")
    corners = arrays["points"][arrays["connectivity"].reshape(len(arrays["types"]), -1)]
    x, y = corners[..., 0], corners[..., 1]
    areas = abs((x * np.roll(y, -1, 1) - y * np.roll(x, -1, 1)).sum(1)) / 2
    assert areas.sum() == pytest.approx(18 - np.pi / 4, rel=1e-3)
    nearest = np.linalg.norm(arrays["points"] - (2, 0.5, 0), axis=1).argmin()
    expected = result.at([arrays["points"][nearest, :2]])
    assert arrays["sigma_x"][nearest] == pytest.approx(expected.sigma_x, rel=0.02)
    assert arrays["displacement"][nearest, 1] == pytest.approx(expected.u_y[0], rel=0.02)


def test_the_exported_outline_reads_back_beside_its_trajectories(folder):
    wall = sb.read("wall.toml")
    sb.write_dxf(wall.solve(), "wall.dxf", spacing=0.5)
    drawing = sb.read_outline("wall.dxf", layer="outline")
    assert (drawing.outline, drawing.holes) == (wall.outline, wall.holes)
    document = ezdxf.readfile("wall.dxf")
    assert not document.audit().has_errors
    assert {entity.dxf.layer for entity in document.modelspace()} >= {"OUTLINE", "TENSION", "COMPRESSION"}


@pytest.mark.parametrize(
    "write", ["write_tables", "write_fields", "write_vtu", "write_dxf", "write_result", "write_report"]
)
def test_a_model_is_no_result(folder, write):
    with pytest.raises(sb.InputError, match="Solve the model first"):
        getattr(sb, write)(sb.read("beam.toml"), "out")
