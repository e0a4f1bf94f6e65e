"""Measure the rows of docs/performance.md. Exits with 1 if a target is missed, and 2 if a row cannot be measured."""

from __future__ import annotations

import argparse
import os
import sys
from importlib.util import find_spec


def main() -> int:
    os.environ.update(dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1"))
    from benchmarks import page  # only now: numpy reads the number of threads as it is imported
    from benchmarks.rows import GROUPS, NEED_PEERS

    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("groups", nargs="*", metavar="ROWS", help=f"any of {', '.join(GROUPS)}; by default all")
    parser.add_argument("--write", action="store_true", help="put the rows into docs/performance.md")
    arguments = parser.parse_args()
    groups = list(dict.fromkeys(arguments.groups or GROUPS))
    if unknown := [name for name in groups if name not in GROUPS]:
        parser.error(f"there are no rows '{unknown[0]}'. Choose from {', '.join(GROUPS)}.")
    if set(groups) & set(NEED_PEERS) and not all(map(find_spec, ("skfem", "triangle", "ngsolve"))):
        parser.error(f'{" and ".join(NEED_PEERS)} need the peers: pip install ".[benchmarks]"')
    print(page.machine())
    rows, shown = [], None
    try:
        for name in groups:
            for row in GROUPS[name]():
                if row.table != shown:
                    print(f"\n{page.line(page.HEADS[shown := row.table])}")
                print(page.line(row.cells), flush=True)
                rows.append(row)
    except (ArithmeticError, ChildProcessError) as error:
        print(f"benchmarks: {error}", file=sys.stderr)
        return 2
    if arguments.write:
        page.write(rows)
    return int(any(row.missed for row in rows))


if __name__ == "__main__":
    sys.exit(main())
