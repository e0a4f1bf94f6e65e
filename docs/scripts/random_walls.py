"""Writes the seeded random walls of tests/random_walls. Their reference values come from finite elements."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Any

import numpy as np
import shapely
import tomlkit
from shapely import affinity

KINDS = ("sloping", "holes", "slot", "ligament", "tip")
Table = dict[str, Any]


def xy(point: complex) -> list[float]:
    return [round(point.real, 9), round(point.imag, 9)]


def corners(random: np.random.Generator, kind: str) -> list[complex]:
    """Counter-clockwise from a level base of length 1. The second vertex after the base starts the loaded edge."""
    height, count = random.uniform(0.5, 1.3), random.integers(3, 6)
    angles = np.linspace(0.1, 0.9, count) * np.pi + random.uniform(-0.12, 0.12, count)
    radii = random.uniform(0.45 if kind == "sloping" else 0.8, 1.0, count)
    top = 0.5 + 0.25j * height + radii * (0.7 * np.cos(angles) + 0.8j * height * np.sin(angles))
    points = [0j, 1 + 0j, *top.round(3).tolist()]
    if kind in ("tip", "slot"):
        along = points[-2] - points[-1]
        middle, out = (points[-2] + points[-1]) / 2, 1j * along / abs(along)
        half = along / abs(along) * (random.uniform(0.04, 0.08) if kind == "tip" else random.uniform(0.008, 0.02))
        depth = out * (random.uniform(0.4, 0.7) if kind == "tip" else -random.uniform(0.15, 0.3))
        inner = [middle + depth] if kind == "tip" else [middle + half + depth, middle - half + depth]
        points[-1:-1] = [middle + half, *inner, middle - half]
    return points


def holes(random: np.random.Generator, kind: str, body: shapely.Polygon) -> tuple[list[Table], shapely.Polygon]:
    found: list[Table] = []
    while len(found) < {"holes": 3, "ligament": 1}.get(kind, 0):
        x, y, radius = random.uniform(0, 1), random.uniform(0, 1), random.uniform(0.04, 0.14)
        if random.random() < 0.5:
            hole, table = shapely.Point(x, y).buffer(radius, 256), {"circle": [x, y, radius]}
        else:
            box = shapely.box(x - radius, y - radius * random.uniform(0.2, 1), x + radius, y + radius / 2)
            hole = affinity.rotate(box, random.choice([0, random.uniform(0, 90)]))
            table = {"outline": [list(point) for point in hole.exterior.coords[:-1]]}
        low, high = (0.012, 0.03) if kind == "ligament" else (0.06, 1)
        if body.contains(hole) and low < body.boundary.distance(hole) < high:
            found.append(table)
            body -= hole
    return found, body


def supports(random: np.random.Generator, seed: int) -> list[Table]:
    def stretch(name: str, first: float, last: float, **more: Any) -> Table:
        return {"name": name, "from": [first, 0.0], "to": [last, 0.0], **more}

    pad, way = round(random.uniform(0.05, 0.15), 3), seed // len(KINDS) % 5
    pads = [stretch("A", 0.0, pad, kind="bearing", holds="xy"), stretch("B", 1 - pad, 1.0, kind="bearing", holds="y")]
    return [
        [stretch("base", 0.0, 1.0, kind="fixed")],
        pads,
        [*pads, stretch("C", 0.45, 0.55, kind="bearing", holds="xy", stiffness=4e6)],
        [stretch("soil", 0.0, 1.0, kind="spring", normal=2e6, tangential=1e6)],
        [stretch("A", 0.0, 0.3, kind="fixed"), stretch("B", 0.7, 1.0, kind="roller")],
    ][way]


def wall(seed: int) -> Table:
    random, kind = np.random.default_rng(seed), KINDS[seed % len(KINDS)]
    points = corners(random, kind)
    openings, body = holes(random, kind, shapely.Polygon([xy(point) for point in points]))
    a, b = points[2:4]
    ends = [a + (b - a) * share for share in (random.uniform(0.15, 0.35), random.uniform(0.6, 0.85))]
    loads = [
        {"kind": "self-weight"},
        {
            "kind": "line",
            "from": xy(ends[0]),
            "to": xy(ends[1]),
            "q": [random.uniform(-20, 20), -40.0],
            "q_end": [0.0, -25.0],
        },
        {"kind": "pressure", "from": xy(points[-1]), "to": [0.0, 0.0], "p": 5.0, "p_end": random.uniform(5, 40)},
    ]
    held = supports(random, seed)
    marks = [xy(point) for point in points + ends] + [table[key] for table in held for key in ("from", "to")]
    singular = shapely.MultiPoint(marks + [point for table in openings for point in table.get("outline", [])])
    probes: list[list[float]] = []
    while len(probes) < 30:
        point = shapely.Point(random.uniform(-0.5, 1.5), random.uniform(0, 2))
        if len(probes) < 18:
            point = body.boundary.interpolate(random.random(), normalized=True)
            point = shapely.Point(body.buffer(-2e-4).boundary.interpolate(body.buffer(-2e-4).boundary.project(point)))
        if body.contains(point) and singular.distance(point) > 0.04:
            probes.append([round(point.x, 6), round(point.y, 6)])
    return {
        "kind": "wall",
        "title": f"Random wall {seed}: {kind}",
        "units": {"length": "m", "force": "kN"},
        "material": {"E": 3e7, "nu": round(random.uniform(0.1, 0.35), 2), "unit_weight": 25.0},
        "geometry": {"thickness": 0.2, "outline": [xy(point) for point in points], "holes": openings},
        "supports": held,
        "loads": loads,
        "probes": [{"name": f"p{number}", "at": point} for number, point in enumerate(probes)],
        "sections": [
            {"name": "level", "from": [-1.0, 0.21], "to": [2.0, 0.21]},
            {"name": "upright", "from": [0.37, 0.0], "to": [0.37, 2.0]},
        ],
    }


if __name__ == "__main__":
    for number in range(50):
        (Path(sys.argv[1]) / f"wall-{number:02}.toml").write_text(tomlkit.dumps(wall(number)), encoding="utf-8")
