import json

import pytest

from scheibe.cli import main


def test_the_three_columns_stand_side_by_side_with_their_reasons(capsys, tmp_path):
    assert main(["bortsch", "--plot", str(tmp_path / "square.svg")]) == 0
    text = capsys.readouterr().out
    row = next(line for line in text.splitlines() if line.startswith("compression at the centre"))
    assert row.split()[-3:] == ["0.2949", "0.2994", "0.31335"]
    assert "Why they differ" in text and (tmp_path / "square.svg").read_text("utf-8").startswith("<?xml")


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
