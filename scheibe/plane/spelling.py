"""A problem file gives a ring under one of two keys, `outline` or `circle`. A record keeps it in `outline`."""

from __future__ import annotations

from typing import Any

from scheibe.core.errors import InputError, located
from scheibe.core.fields import Convert, Schema
from scheibe.core.records import match_keys, take_key
from scheibe.geometry.outline import CIRCLE_SCHEMA, OneShape, Shape, Vertices, load_circle
from scheibe.plane.repeats import COUNT, STEP, RepeatedHole


def read_ring(table: object, convert: Convert) -> dict[str, Any]:
    """The table with its circle, if it has one, under `outline`."""
    circle, rest = take_key(table, "circle")
    if circle is None:
        return rest
    if take_key(rest, "outline")[0] is not None:
        raise InputError("has both 'outline' and 'circle'. Keep one.")
    with located("circle"):
        return rest | {"outline": load_circle(circle, convert)}


def write_ring(table: dict[str, Any]) -> dict[str, Any]:
    """The table with a circle under `circle`. The keys keep their order."""
    if isinstance(table["outline"][0], list):  # of vertices
        return dict(table)
    return {"circle" if key == "outline" else key: value for key, value in table.items()}


def ring_schema(schema: Schema) -> Schema:
    schema["properties"] |= {"outline": Vertices().schema(), "circle": CIRCLE_SCHEMA}
    schema["required"] = [key for key in schema["required"] if key != "outline"]
    return schema


class Hole(OneShape):
    """A ring that has a table to itself. With `count` and `step`, the table stands for several."""

    def load(self, value: object, convert: Convert) -> Shape | RepeatedHole:
        table = read_ring(match_keys(value, ["outline", "circle", "count", "step"]), convert)
        if "outline" not in table:
            raise InputError("needs 'outline' or 'circle'. Add one.")
        with located("outline"):
            shape = self.clean(super().load(table["outline"], convert))
        if "count" not in table and "step" not in table:
            return shape
        if "count" not in table or "step" not in table:
            raise InputError("a repeated hole needs both 'count' and 'step = [dx, dy]'. Add the other.")
        with located("step"):
            step = STEP.load(table["step"], convert)
        return RepeatedHole(shape, count=table["count"], step=step)

    def dump(self, value: Shape) -> object:
        return write_ring({"outline": super().dump(value)})

    def schema(self) -> Schema:
        repeats = {"count": COUNT.schema(), "step": STEP.schema()}
        return ring_schema({"type": "object", "properties": repeats, "required": [], "additionalProperties": False})
