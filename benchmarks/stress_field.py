"""The collapse load of a deep beam with an opening and its mesh alone, for one combination, to a gap of 3 %."""

from __future__ import annotations

from dataclasses import replace
from time import process_time

import scheibe as sb
from benchmarks.clocks import peak_memory
from scheibe.examples import path_of


def stress_field() -> dict[str, float]:
    """CPU seconds from the elastic result to the load factor."""
    wall = sb.read(path_of("deep-beam-bars"))
    wall = replace(wall, combinations={"ULS": wall.combinations["ULS"]}, checks=[])
    result = wall.solve()
    start = process_time()
    found = sb.design.WallStressField(gap=0.03).apply(result).combinations["ULS"]
    return {"seconds": process_time() - start, "bytes": peak_memory(), "gap": found.gap, "factor": found.load_factor}
