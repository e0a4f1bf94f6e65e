"""The JSON schema of a problem file, with which an editor completes and checks it."""

from __future__ import annotations

from scheibe.core.fields import Schema
from scheibe.core.records import schema_of
from scheibe.core.result import FORMAT
from scheibe.files.drawings.entries import SCHEMA as DRAWING_KEYS
from scheibe.files.drawings.layer_keys import add_layer_keys
from scheibe.files.kinds import KINDS, check_list, model_class


def problem_schema() -> Schema:
    cases = [
        {"if": {"properties": {"kind": {"const": kind}}, "required": ["kind"]}, "then": _one(kind)} for kind in KINDS
    ]
    return {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "A scheibe problem file",
        "type": "object",
        "properties": {"kind": {"enum": list(KINDS)}},
        "required": ["kind"],
        "allOf": cases,
    }


def _one(kind: str) -> Schema:
    schema = schema_of(model_class(kind))
    schema["properties"]["format"] = {"const": FORMAT}
    schema["properties"]["checks"] = check_list().schema()
    if geometry := schema["properties"].get("geometry"):
        for table in (geometry, *(geometry["properties"][key]["items"] for key in ("holes", "zones"))):
            table["properties"] |= DRAWING_KEYS
    if kind == "slab":
        add_layer_keys(schema)
    return schema
