import csv
import multiprocessing
import os
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest

import scheibe as sb
from scheibe.studies import outcomes, workers

LOADS = {"loads[1].q": [10, 20, 30, 40]}
MOMENTS = [4.5 * (q + 4) for q in LOADS["loads[1].q"]]


def moments(rows):
    return [row["probes.mid.moment"] for row in rows]


def table(path, **options):
    with open(path, encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file, **options))


@pytest.fixture
def solved(monkeypatch):
    """The tasks solved in this process. The one with the number `solved.stop` is interrupted."""

    class Tasks(list):
        stop = None

    def solve(task):
        if len(tasks) == tasks.stop:
            raise KeyboardInterrupt
        tasks.append(task)
        return outcomes.solve(task)

    tasks = Tasks()
    monkeypatch.setattr(workers, "solve", solve)
    return tasks


def test_every_combination_is_solved_on_several_processes(folder):
    rows = sb.sweep("beam.toml", {"material.E": ["30 GPa", 1.5e7], "loads[1].q": np.array([10, 20])}, workers=2)
    expected = [16.875 * (q + 4) / (E * 0.002) for E in (3e7, 1.5e7) for q in (10, 20)]
    assert [row["probes.mid.w"] for row in rows] == pytest.approx(expected)
    assert rows[1]["combinations.ULS.reactions.A.z"] == pytest.approx(3 * (1.35 * 20 + 1.5 * 4))


def test_a_model_with_listed_variants_through_an_executor(folder):
    variants = [{"spans[1].length": span, "supports.B.at": span, "probes.mid.at": span / 2} for span in (4, 8)]
    with ThreadPoolExecutor(2) as executor:
        assert moments(sb.sweep(sb.read("beam.toml"), variants, executor=executor)) == pytest.approx([28, 112])


def test_a_function_makes_the_models_and_may_fail(folder):
    beam = sb.read("beam.toml")
    rows = sb.sweep(
        lambda n: replace(beam, probes={"mid": 6 / n}), {"n": [2, 0, 3]}, workers=1, columns="probes.*.moment"
    )
    assert moments(rows) == [pytest.approx(63), None, pytest.approx(56)]
    assert rows[1]["error"].startswith("ZeroDivisionError")
    assert list(rows[0]) == ["n", "error", "probes.mid.moment", "estimated_error", "unknowns", "warnings"]


def test_a_failing_variant_is_a_row(folder):
    sb.sweep("beam.toml", [{"material.E": -1}, {"tolerance": 5}, {"title": "=1+1"}], path="out.csv", workers=1)
    rows = table("out.csv")
    assert [row["error"].partition(":")[0] for row in rows] == ["material.E", "tolerance", ""]
    assert (rows[2]["title"], rows[2]["probes.mid.moment [kN·m]"]) == ("'=1+1", "63")


def test_an_interrupted_sweep_resumes(folder, solved):
    solved.stop = 2
    with pytest.raises(KeyboardInterrupt):
        sb.sweep("beam.toml", LOADS, path="out.csv", workers=1)
    assert len(table("out.csv")) == 2
    with open("out.csv.journal", "a") as journal:
        journal.write('\n["cut short", {"pro')
    solved.stop = None
    for _ in range(2):
        assert moments(sb.sweep("beam.toml", LOADS, path="out.csv", workers=1)) == pytest.approx(MOMENTS)
    assert len(solved) == len(table("out.csv")) == 4


def test_rows_of_a_changed_problem_are_never_reused(folder, edited, solved):
    sb.sweep(edited(source="beam.toml"), LOADS, path="out.csv", workers=1)
    rows = sb.sweep(edited("q = 4", "q = 6", source="beam.toml"), LOADS, path="out.csv", workers=1)
    assert moments(rows) == pytest.approx([moment + 9 for moment in MOMENTS])
    sb.sweep("edited.toml", LOADS, path="out.csv", workers=1, tolerance=1e-3)
    assert len(solved) == 12


def killing(task):
    if task.table["loads"][0]["q"] == 20:
        os._exit(1)
    return outcomes.solve(task)


@pytest.mark.skipif(multiprocessing.get_all_start_methods()[0] != "fork", reason="the workers must inherit the patch")
def test_a_killed_worker_costs_one_row(folder, monkeypatch):
    killing.__module__, killing.__qualname__ = workers.__name__, "solve"
    monkeypatch.setattr(workers, "solve", killing)
    rows = sb.sweep("beam.toml", LOADS, workers=2)
    assert moments(rows) == pytest.approx([MOMENTS[0], None, *MOMENTS[2:]])
    assert "killed" in rows[1]["error"]


def test_on_a_local_cluster(folder):
    distributed = pytest.importorskip("distributed")
    options = {
        "host": "127.0.0.1",
        "protocol": "tcp",
        "dashboard_address": None,
        "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"},
    }
    with distributed.LocalCluster(n_workers=1, processes=False, **options) as cluster:
        assert moments(sb.sweep("beam.toml", LOADS, cluster=cluster.scheduler_address)) == pytest.approx(MOMENTS)


@pytest.mark.parametrize(
    ("vary", "options", "words"),
    [
        ({"material.Ee": [1, 2]}, {}, "Did you mean 'E'"),
        ({"loads[3].q": [1]}, {}, r"entries \[1\] to \[2\]"),
        ({"loads[0].q": [1]}, {}, r"entries \[1\] to \[2\]"),
        ({"probes.midd.at": [1]}, {}, "Did you mean 'mid'"),
        ({"loads[1].q": 5}, {}, "list of values"),
        ({"loads[1].q": []}, {}, "nothing to vary"),
        ({key: range(100) for key in "abc"}, {}, "limit"),
        (LOADS, {"columns": "probes.mid.momnet"}, "Did you mean 'probes.mid.moment'"),
        (LOADS, {"spacing": 1}, "such an option"),
        (LOADS, {"path": "beam.toml"}, "never overwritten"),
        (LOADS, {"cluster": "x"}, "only one of"),
    ],
)
def test_a_slip_is_refused_before_the_work(folder, solved, vary, options, words):
    with pytest.raises(sb.InputError, match=words):
        sb.sweep("beam.toml", vary, workers=1, **options)
    assert len(solved) <= 1


def test_the_command(command):
    words = ["sweep", "beam.toml", "--workers", "1", "--column", "probes.mid.moment", "--decimal-comma", "--together"]
    words += ["--vary", "loads[1].q=0.1:0.3:0.1 kN/m", "--vary", "material.E=30GPa,2e7,-1"]
    first, second = command(*words), command(*words)
    assert first.code == 0 and "Variant 3 failed: material.E" in first.out
    assert "3 variants, 1 failed, 2 from the journal" in second.out
    assert [row["probes.mid.moment [kN·m]"] for row in table("beam-sweep.csv", delimiter=";")] == ["18,45", "18,9", ""]


@pytest.mark.parametrize(
    "vary", ["material.E", "material.E=1:2", "material.E=1:2:0", "material.E=1:2:5", "material.E=0,2;0,3"]
)
def test_the_command_refuses_doubtful_values(command, vary):
    done = command("sweep", "beam.toml", "--vary", vary)
    assert (done.code, done.err.count("\n")) == (2, 1)
    assert done.err.startswith("scheibe: --vary: ")


@pytest.mark.parametrize(
    ("values", "loads"),
    [
        ("20,25,30 N/cm", [2, 2.5, 3]),
        ('20, 25, "30N/cm"', [2, 2.5, 3]),
        ("20,25 N/cm,1,2 kN/m", [2, 2.5, 1, 2]),
        ("10³,2·10³ N/m", [1, 2]),
        ("20 N/cm,25", [2, 25]),
    ],
)
def test_a_unit_holds_for_the_numbers_before_it(command, folder, values, loads):
    moment = "cases.G.probes.mid.moment"
    done = command("sweep", "beam.toml", "--vary", f"loads[1].q={values}", "--column", moment, "--workers", "1")
    rows = list(csv.reader((folder / "beam-sweep.csv").read_text("utf-8-sig").splitlines()))
    assert [float(row[2]) for row in rows[1:]] == pytest.approx([4.5 * q for q in loads])
    assert ("no unit follows 25" in done.err) == values.endswith(",25")


def test_feet_and_inches_hold_for_no_other_number(command):
    done = command("sweep", "beam.toml", "--vary", "probes.mid.at=10,12 ft 6 in")
    assert done.code == 2 and "is 10 in feet or in inches?" in done.err
