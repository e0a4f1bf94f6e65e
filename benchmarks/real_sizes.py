"""Four walls and two slabs of real size, with all their load cases and combinations. The files are in `real/`."""

from __future__ import annotations

import json
from pathlib import Path
from time import process_time
from typing import NamedTuple

import scheibe as sb
from benchmarks.peer_wall import Table

FOLDER = Path(__file__).parent / "real"
NAMES = ("coupled-12", "facade-40", "transfer-30", "dam-gallery", "flat-slab-24", "skew-deck")
_SCALE_OF = {
    "sigma_x": "stress",
    "sigma_y": "stress",
    "tau_xy": "stress",
    "w": "w",
    "m_x": "m",
    "m_y": "m",
    "m_xy": "m",
}


class Run(NamedTuple):
    """`seconds` runs from the file to the values at the probes, under every set of loads. `error` is their largest."""

    result: sb.Result
    seconds: float
    error: float


def run(name: str, tolerance: float) -> Run:
    expected = json.loads((FOLDER / f"{name}.expected.json").read_text(encoding="utf-8"))
    start = process_time()
    result = sb.read(FOLDER / f"{name}.toml").solve(tolerance=tolerance)
    sets = [(result, expected)]
    sets += [(result.cases[case], table) for case, table in expected["cases"].items()]
    sets += [(result.combinations[combination], table) for combination, table in expected["combinations"].items()]
    error = max(_error(own, table["probes"], expected["scale"]) for own, table in sets)
    seconds = process_time() - start
    if not error <= tolerance:
        raise ArithmeticError(f"scheibe misses {tolerance:g} on {name}: its error is {error:.2g}")
    return Run(result, seconds, error)


def _error(result: sb.Result, probes: Table, scales: Table) -> float:
    values = result.at([result.model.probes[name].at for name in probes])
    errors = []
    for number, row in enumerate(probes.values()):
        errors += [abs(values[key][number] - exact) / scales[_SCALE_OF[key]] for key, exact in row.items()]
    return float(max(errors))


def seconds_of_tables(result: sb.Result) -> float:
    """Of all that `scheibe run --json` writes, with the displacements and the extremes."""
    start = process_time()
    result.to_dict()
    return process_time() - start
