"""The values at a model's probes. Where a value has no bound, a probe gives a mean."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence

import numpy as np

from scheibe.core.dimensions import LENGTH
from scheibe.core.tables import Cell, Quantity, Table
from scheibe.fields.reader import Reader
from scheibe.plane.body import body_of
from scheibe.plane.model import PlaneModel
from scheibe.refine.features import Features

UNBOUNDED = 0.99  # stresses grow as r ** (exponent - 1), so below this exponent they have no bound
_ON_THE_POINT = 1 / 8  # of a singular zone's radius: a probe so near counts as lying on the point itself

Rows = dict[str, dict[str, Cell]]


def probe_rows(reader: Reader, reported: Sequence[str], bounded_at: Callable[[complex], list[str]]) -> Rows:
    """`bounded_at` names the quantities that need no mean at a place, though others do."""
    part, places = reader.body.probe_places
    zones = reader.features.zone_at(places)
    values = reader.values(part, places)
    rows = {}
    for number, (name, probe) in enumerate(reader.model.probes.items()):
        place = places[number]
        row = {key: values[key][number] for key in reported}
        width = probe.width or probe_width(reader.features, place) * reader.body.frame.size
        if width:
            exact = [] if probe.width else bounded_at(place)
            means = reader.averaged(np.array([place]), np.array([width]))
            row |= {key: means[key][0] for key in reported if key not in exact}
        row["singular"] = zones[number] > 0
        row["width"] = width or None
        rows[name] = row
    return rows


def any_singular(rows: Mapping[str, Mapping[str, Cell]]) -> bool:
    """Whether a table of these probes needs the columns `singular` and `width`."""
    return any(row["singular"] or row["width"] for row in rows.values())


def probe_table(reader: Reader, reported: Sequence[str], rows: Rows) -> Table:
    by_name = {quantity.name: quantity for quantity in reader.quantities}
    columns = [by_name[name] for name in reported]
    if any_singular(rows):
        columns.append(Quantity("singular", meaning="on a singular point, where the tolerance does not hold"))
        columns.append(Quantity("width", LENGTH, "of the circle over which the values are averaged"))
    note = ""
    if any(row["width"] and not reader.model.probes[name].width for name, row in rows.items()):
        note = "Unless a probe was given its width, only the values without a bound at its point are averaged."
    return Table("probes", "Probes", columns, rows, note)


def probe_warnings(model: PlaneModel, features: Features) -> Iterator[str]:
    """Of the probes that lie on singular points and have no width."""
    body = body_of(model)
    places = body.probe_places.points
    zones = features.zone_at(places)
    for (name, probe), place, zone in zip(model.probes.items(), places, zones, strict=True):
        if not zone or probe.width is not None:
            continue
        width = probe_width(features, place) * body.frame.size
        if width:
            given = f"Values without a bound there are means over a width of {width:.3g}"
        else:
            given = "Its values need not meet the tolerance"
        yield f"The probe '{name}' lies on a singular point. {given}. Move it, or give it a 'width' to average over."


def probe_width(features: Features, place: complex) -> float:
    """Over which a probe is averaged because the value at its very point is unbounded; else 0."""
    radii = features.radius[unbounded_at(features, place)]
    return 2 * float(radii.max(initial=0))


def unbounded_at(features: Features, place: complex) -> np.ndarray:
    """For each feature, whether it lies at this place and has no bound."""
    here = abs(features.position - place) < _ON_THE_POINT * features.radius
    return np.asarray(here & (features.exponent < UNBOUNDED))
