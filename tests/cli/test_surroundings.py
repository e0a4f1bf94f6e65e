"""What the operating system and the libraries do to a run, with stand-ins where it cannot be brought about."""

import errno
import os
from contextlib import redirect_stdout

import numpy as np
import pytest
from scipy import sparse
from scipy.sparse.linalg import splu

import scheibe as sb
from grids.superlu import superlu_errors
from scheibe import cli
from scheibe.studies import workers

TUBE = sb.Shell(
    {"wall": sb.LineSegment((1, 0), (1, 2), thickness=0.01)},
    material=sb.Material(E=2e8, nu=0.3, unit_weight=78),
    supports={"foot": sb.ShellClamped((1, 0))},
    loads=[sb.ShellWeight()],
    buckling=sb.Buckling(),
)


def test_a_singular_matrix_is_no_want_of_memory():
    with pytest.raises(np.linalg.LinAlgError), superlu_errors():
        splu(sparse.csc_matrix(np.ones((2, 2))))


@pytest.mark.parametrize(
    ("module", "work"),
    [
        ("scheibe.shells.equations.statics", TUBE.solve),
        ("scheibe.shells.results.pencil", lambda: TUBE.solve().buckling),
        ("grids.gauss_seidel", lambda: sb.read("wall.toml").solve(tolerance=0.1, solver="gauss-seidel")),
    ],
)
def test_a_failed_allocation_is_a_want_of_memory(folder, monkeypatch, module, work):
    def failing(*_, **__):
        raise RuntimeError("SUPERLU_MALLOC fails for buf in intCalloc()")

    monkeypatch.setattr(f"{module}.splu", failing)
    with pytest.raises(MemoryError):
        work()


@pytest.mark.parametrize(("file", "code"), [(None, 141), ("a?.csv", 1)])
def test_a_closed_pipe_as_windows_reports_it(monkeypatch, file, code):
    def failing(_):
        raise OSError(errno.EINVAL, "Invalid argument", file)

    monkeypatch.setattr(cli, "_run", failing)
    with open(os.devnull, "w") as output, redirect_stdout(output):
        assert cli.main(["example"]) == code


def test_workers_start_with_one_thread_of_accelerate(monkeypatch):
    monkeypatch.setenv("VECLIB_MAXIMUM_THREADS", "8")
    with workers._pool(1) as pool:
        assert pool.submit(os.getenv, "VECLIB_MAXIMUM_THREADS").result() == "1"
    assert os.environ["VECLIB_MAXIMUM_THREADS"] == "8"
