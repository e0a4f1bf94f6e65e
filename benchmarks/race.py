"""Ten walls, each solved to a tolerance by scheibe and by a finite-element package, in one process."""

from __future__ import annotations

import json
import tomllib
from functools import cache, partial
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

import scheibe as sb
from benchmarks.clocks import least_time
from benchmarks.peer_wall import Table

CASES = Path(__file__).parents[1] / "tests" / "cases"
WALLS = (
    "bortsch-square",
    "cook-membrane",
    "corbel",
    "coupled-wall",
    "dam-pier",
    "deep-beam",
    "deep-beam-window",
    "frame-corner",
    "gravity-dam",
    "round-hole",
)
PEERS = {"scikit-fem": "benchmarks.peer_skfem", "NGSolve": "benchmarks.peer_ngsolve"}
_STRESSES = ("sigma_x", "sigma_y", "tau_xy")


class Climb(NamedTuple):
    """CPU seconds of a peer."""

    checked: float  # all meshes up to the first that passes, and the next one, which confirms it
    lucky: float  # only the mesh that passes


@cache
def problem(wall: str) -> Table:
    return tomllib.loads((CASES / f"{wall}.toml").read_text(encoding="utf-8"))


def error(wall: str, stresses: np.ndarray) -> float:
    """The largest error of the stresses (probe, component), over the wall's scale of stress."""
    expected = json.loads((CASES / f"{wall}.expected.json").read_text(encoding="utf-8"))
    exact = [[expected["probes"][probe["name"]][key] for key in _STRESSES] for probe in problem(wall)["probes"]]
    return float(abs(stresses - exact).max() / expected["scale"]["stress"])


def stresses(wall: str, **options: Any) -> tuple[np.ndarray, int]:
    """From the file to scheibe's stresses at the probes, with the estimate of the error. Also gives the unknowns."""
    result = sb.read(CASES / f"{wall}.toml").solve(**options)
    values = result.at([probe["at"] for probe in problem(wall)["probes"]])
    return np.column_stack([values[key] for key in _STRESSES]), result.unknowns


def own_time(wall: str, tolerance: float, repeats: int) -> float:
    seconds, (found, _) = least_time(partial(stresses, wall, tolerance=tolerance), repeats)
    if not (missed := error(wall, found)) <= tolerance:
        raise ArithmeticError(f"scheibe misses {tolerance:g} on {wall}: its error is {missed:.2g}")
    return seconds


def climb(peer: str, wall: str, tolerance: float, repeats: int) -> Climb:
    """Solve on the peer's ladder of ever finer meshes."""
    module, times, passed = import_module(PEERS[peer]), [], False
    for fineness in module.LADDER:
        seconds, (found, _) = least_time(partial(module.solve, problem(wall), fineness), repeats)
        times.append(seconds)
        if passed:
            return Climb(sum(times), times[-2])
        passed = error(wall, found) <= tolerance
    raise ArithmeticError(f"{peer} does not reach {tolerance:g} on {wall}")
