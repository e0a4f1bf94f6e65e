"""The drift of each storey and the forces on it, and those on its piers and lintels."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping

import numpy as np

from grids.splines import gauss
from scheibe.core.dimensions import FORCE, LENGTH, MOMENT
from scheibe.core.fields import FrozenDict
from scheibe.core.tables import Quantity, Table, Values
from scheibe.fields.reader import ResultReader
from scheibe.plane.sides import beside
from scheibe.walls.storeys.body import StoreyedBody
from scheibe.walls.storeys.members import Cut, Member
from scheibe.walls.stresses import sections

Sway = Callable[[np.ndarray, np.ndarray], np.ndarray]  # u_x, from the parts and the solver's points

_POINTS = 24  # Gauss points on each stretch of a level
_COLUMNS = (
    Quantity("u_x", LENGTH, "the mean along the material just below the storey's top"),
    Quantity("drift", LENGTH, "u_x less that of the level below"),
    Quantity("drift_ratio", meaning="the drift over the storey's height"),
    Quantity("normal", FORCE, "tension positive"),
    Quantity("shear", FORCE, "negative under loads towards +x"),
    Quantity("moment", MOMENT, "about the centroid of the cut; positive under loads towards +x"),
)
_STOREYS = "The forces are those on a cut right across the wall, just above the storey's lower level."
_PIERS = "Storey, then pier from the left. Cuts run to the right, just above the higher sill and below the lower head."
_LINTELS = "Storey, then opening from the left. Cuts run upwards, just inside each jamb, up to the next edge."


def forces_on(solution: ResultReader, cut: Cut) -> Values:
    """Those of a section."""
    return sections.kept_section(solution.outcome.smoothest, solution.columns, *cut)


def storey_rows(body: StoreyedBody, solution: ResultReader, sway: Sway) -> Mapping[str, Values]:
    members = body.members
    if not members.feet:
        return FrozenDict()
    sways = _mean_sways(body, [members.feet[0], *members.tops], sway)
    drifts = np.diff(sways)
    heights = np.diff(body.levels)
    rows = {}
    for index, foot in enumerate(members.feet):
        cut = forces_on(solution, foot)
        row = {
            "u_x": float(sways[index + 1]),
            "drift": float(drifts[index]),
            "drift_ratio": float(drifts[index] / heights[index]),
            "normal": cut.normal,
            "shear": cut.shear,
            "moment": cut.moment,
        }
        rows[str(index + 1)] = Values(row)
    return FrozenDict(rows)


def _mean_sways(body: StoreyedBody, cuts: list[Cut], sway: Sway) -> np.ndarray:
    """Along the material of each cut."""
    stretches = [(number, *stretch) for number, cut in enumerate(cuts) for stretch in body.edges.across(*beside(*cut))]
    owner, part, first, last = (np.array(column) for column in zip(*stretches, strict=True))
    nodes, weights = gauss(_POINTS)
    points = first[:, None] + (last - first)[:, None] * nodes
    means = sway(part.repeat(_POINTS), points.ravel()).reshape(points.shape) @ weights
    lengths = abs(last - first)
    return np.asarray(np.bincount(owner, means * lengths) / np.bincount(owner, lengths))


def member_rows(members: Iterable[Member], solution: ResultReader) -> Mapping[str, Values]:
    rows = {}
    for member in members:
        for end, cut in member.ends.items():
            rows[f"{member.name} {end}"] = forces_on(solution, cut)
    return FrozenDict(rows)


def storey_tables(
    storeys: Mapping[str, Values], piers: Mapping[str, Values], lintels: Mapping[str, Values]
) -> list[Table]:
    if not storeys:
        return []
    return [
        Table("storeys", "Storeys", _COLUMNS, storeys, _STOREYS),
        Table("piers", "Piers", sections.COLUMNS, piers, _PIERS),
        Table("lintels", "Lintels", sections.COLUMNS, lintels, _LINTELS),
    ]
