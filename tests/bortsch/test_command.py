import json

import pytest

from scheibe.cli import main


def test_the_three_columns_stand_side_by_side_with_their_reasons(capsys, tmp_path):
    assert main(["bortsch", "--plot", str(tmp_path / "square.svg")]) == 0
    text = capsys.readouterr().out
    row = next(line for line in text.splitlines() if line.startswith("compression at the centre"))
    assert row.split()[-3:] == ["0.2949", "0.2994", "0.31335"]
    assert "Why they differ" in text and "Table 1" not in text
    figure = (tmp_path / "square.svg").read_text("utf-8")
    assert figure.startswith("<?xml")
    assert "x / e" in figure and "sigma_y / p" in figure and "[kN" not in figure


def test_his_tables_stand_beside_ours(capsys):
    assert main(["bortsch", "--tables"]) == 0
    rows = [line.split()[:4] for line in capsys.readouterr().out.splitlines()]
    centre = rows.index(["z", "printed", "3.943", "3.892"])
    assert rows[centre + 1][:2] == ["recomputed", "3.973"]


def test_his_tables_are_near_ours(capsys):
    assert main(["bortsch", "--tables", "--json"]) == 0
    tables = json.loads(capsys.readouterr().out)
    assert tables["table_2"]["sigma_x"]["z"]["recomputed"][0] == pytest.approx(0.29940, abs=1e-5)
    assert tables["table_2"]["sigma_x"]["t"]["recomputed"][-1] is None  # the corner
    for block in tables["table_1"].values():
        for row in block.values():
            assert row["printed"] == pytest.approx(row["recomputed"], abs=0.07)
    for block in tables["table_2"].values():
        for letter in "vwxyz":
            assert block[letter]["printed"] == pytest.approx(block[letter]["recomputed"], abs=0.04)


def test_a_finer_net_comes_nearer_to_the_converged_values(capsys):
    assert main(["bortsch", "--json", "--spacing", "0.25"]) == 0
    rows = list(json.loads(capsys.readouterr().out).values())
    assert [row["recomputed"] for row in rows[:2]] == pytest.approx([0.30788, 0.09863], abs=5.1e-6)
    converged = [0.3133497, 0.1003735, 0.8685422, 0.3909543]  # by finite elements of order 10
    assert [row["converged"] for row in rows[:4]] == pytest.approx(converged, abs=1e-5)


@pytest.mark.parametrize(
    "words", [["--spacing", "0.7"], ["--spacing", "nan"], ["--spacing", "1e-9"], ["--plot", "a.doc"]]
)
def test_bad_options_are_named(capsys, words):
    assert main(["bortsch", *words]) == 2
    assert words[0] in capsys.readouterr().err
