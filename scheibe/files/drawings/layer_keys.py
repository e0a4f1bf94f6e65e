"""Which entries of a slab may name a `layer`. This is all that a file without one needs to load."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from scheibe.core.errors import InputError
from scheibe.core.fields import Schema, keyword
from scheibe.core.records import take_key

# The kinds in each list. A beam has none.
KINDS = {"supports": ("column", "wall", "bed"), "beams": ("",), "loads": ("area", "line")}
LAYERS: Schema = {"type": ["string", "array"], "items": {"type": "string"}}
_DRAWN = ("from", "to", "size")  # required keys that a layer may give


def kind_by_layer(part: str, entry: Any) -> str | None:
    """The kind of an entry of the list `part`, if it names a layer and may do so."""
    if not isinstance(entry, dict) or take_key(entry, "layer")[0] is None:
        return None
    kind = keyword(str(take_key(entry, "kind")[0] or ""))
    return kind if kind in KINDS[part] else None


def named_layers(table: dict[str, Any]) -> Iterator[str]:
    """Those of shapes and of texts, in all entries."""
    for part in KINDS:
        entries = take_key(table, part)[0]
        for entry in entries if isinstance(entries, list) else ():
            if kind_by_layer(part, entry) is not None:
                yield from _names(take_key(entry, "layer")[0])
                yield from _names(take_key(entry, "labels")[0])


def _names(value: object) -> list[str]:
    if value is None:
        return []
    return [str(name) for name in value] if isinstance(value, list) else [str(value)]


def hint_at_layers(error: InputError) -> None:
    """A model does not know these keys, so it cannot offer them for a misspelt one."""
    if len(error.key) != 3 or error.key[0] not in KINDS or not error.message.startswith("unknown key"):
        return
    if keyword(str(error.key[2])) in ("layer", "layers", "label", "labels"):
        error.message = (
            "unknown key. In a slab, a column, wall, bed, beam, area load or line load may have a 'layer', and with it "
            "a support or a beam may have 'labels'."
        )


def add_layer_keys(slab: Schema) -> None:
    """Extend the schema of a slab."""
    for part, kinds in KINDS.items():
        items = slab["properties"][part]["items"]
        for option in items.get("anyOf", [items]):
            properties = option["properties"]
            if properties.get("kind", {}).get("const", "") not in kinds:
                continue
            properties["layer"] = LAYERS
            if "name" in properties:
                properties["labels"] = LAYERS
            if part == "beams":
                properties["depth"] = properties["flange"]
            typed = [key for key in option["required"] if key in _DRAWN]
            if typed:
                option["required"] = [key for key in option["required"] if key not in _DRAWN]
                option["anyOf"] = [{"required": ["layer"]}, {"required": typed}]
