"""A flat slab whose actions generate over 500 combinations, with all its checks."""

from __future__ import annotations

from itertools import product

from shapely import box

import scheibe as sb

_BAY = 6.0


def floor() -> sb.Slab:
    """Three by two bays on twelve columns. It lacks steel, so extra bars are suggested too."""
    bays = {f"Q{i}{j}": box(i * _BAY, j * _BAY, (i + 1) * _BAY, (j + 1) * _BAY) for i, j in product(range(3), range(2))}
    columns = {f"C{i}{j}": sb.Column((i * _BAY, j * _BAY), size=(0.4, 0.4)) for i, j in product(range(4), range(3))}
    return sb.Slab(
        box(-0.5, -0.5, 3 * _BAY + 0.5, 2 * _BAY + 0.5),
        thickness=0.26,
        material=sb.Material(grade="C30/37"),
        supports=columns,
        loads=[
            sb.SelfWeight(case="G"),
            sb.AreaLoad(1.5, case="finishes"),
            *(sb.AreaLoad(3, region=bay, case=name) for name, bay in bays.items()),
        ],
        actions={
            "G": sb.Action("permanent"),
            "finishes": sb.Action("permanent"),
            "Q": sb.Action("imposed-B", cases=list(bays), arrangement="patterned"),
        },
        code=sb.Code(uls="6.10ab"),
        reinforcement=sb.Reinforcement(cover=0.025, mesh=[sb.BarMesh(x="10/150", y="10/150")]),
        probes={"bay": (3, 3)},
        checks=[
            sb.design.SlabReinforcement(),
            sb.design.Punching(),
            sb.design.SlabShear(),
            sb.design.CrackWidth(),
            sb.design.SlabDeflection(creep=2.4, shrinkage=4e-4),
        ],
    )
