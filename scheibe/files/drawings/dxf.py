"""The loose edges of a DXF drawing: its unit, its layers and its blocks."""

from __future__ import annotations

import cmath
import logging
import os
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import ezdxf
import numpy as np
from ezdxf.math import Matrix44

from scheibe.core.errors import InputError, LimitError, suggest
from scheibe.core.units import METRES
from scheibe.files.drawings.edges import Edge
from scheibe.files.drawings.entities import READERS
from scheibe.files.text import FilePath, read_bytes
from scheibe.geometry.outline import MOST_VERTICES

LARGEST_DRAWING = 50_000_000  # bytes
MOST_ENTITIES = 500_000  # with every block expanded
_HEADER_UNITS = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m", 7: "km", 10: "yd", 13: "µm", 14: "dm", 21: "US ft"}
_METRES = METRES | {"km": 1e3, "yd": 0.9144, "µm": 1e-6, "US ft": 1200 / 3937}
_UNREADABLE = ("REGION", "MLINE", "3DFACE", "3DSOLID", "BODY")  # may be part of the body, so never passed over

logging.getLogger("ezdxf").addHandler(logging.NullHandler())  # or Python prints its remarks


class Contents(NamedTuple):
    edges: list[Edge]  # in the model's unit
    unit: str | None  # in which the drawing was taken to be
    layers: list[str]  # from which the edges come


def read_dxf(path: FilePath, layers: Sequence[str], unit: str | None, model_unit: str) -> Contents:
    content = read_bytes(path, LARGEST_DRAWING)
    if content.startswith(b"AC10"):
        raise InputError("this is a DWG drawing. Save it as DXF.")
    try:
        document = ezdxf.readfile(os.fspath(path))
        if unit is None and b"$INSUNITS" in content:  # ezdxf makes up a header, in metres, for a file without one
            unit = _header_unit(document)
        with np.errstate(all="raise", under="ignore"):
            return _contents(document, layers, unit, model_unit)
    except InputError:
        raise
    except Exception as error:  # a damaged file makes ezdxf raise errors of any class
        reason = "" if isinstance(error, OSError | StopIteration) else f" ({' '.join(str(error).split())[:80]})"
        raise InputError(f"this is not a DXF drawing, or it is damaged{reason}. Export it again.") from None


def _contents(document: Any, layers: Sequence[str], unit: str | None, model_unit: str) -> Contents:
    placement = Matrix44.scale(_METRES[unit or model_unit] / METRES[model_unit])
    found = list(_Blocks(document, layers).drawn(document.modelspace(), placement, "0", 0))
    present = sorted({layer for _, _, layer in found})
    chosen = _choose_layers(document, present, layers)
    edges: list[Edge] = []
    for entity, where, layer in found:
        if layer in chosen:
            edges += _edges(entity, where, layer)
            if len(edges) > MOST_VERTICES:
                raise LimitError(
                    f"has more than {MOST_VERTICES:,} edges, which is the limit. Name the outline's layer."
                )
    if not all(cmath.isfinite(edge.middle) and abs(edge.middle) < 1e30 for edge in edges):
        raise InputError("has coordinates that are not finite. Export it again.")
    return Contents(edges, unit, chosen)


def _header_unit(document: Any) -> str | None:
    code = document.header.get("$INSUNITS", 0)
    if code and code not in _HEADER_UNITS:
        raise InputError(f"its header names an unusual unit ($INSUNITS = {code}). State the drawing's unit.")
    return _HEADER_UNITS.get(code)


def _choose_layers(document: Any, present: list[str], named: Sequence[str]) -> list[str]:
    """The named layers in any letter case, or else those that the drawing shows."""
    for name in named:
        if name.lower() not in map(str.lower, present):
            raise InputError(f"nothing is drawn on a layer '{name}'. {suggest(name, present)}")
    if named:
        return [layer for layer in present if layer.lower() in map(str.lower, named)]
    hidden = {layer.dxf.name.lower() for layer in document.layers if layer.is_off() or layer.is_frozen()}
    if shown := [layer for layer in present if layer.lower() not in hidden | {"defpoints"}]:
        return shown
    others = f" Name one of the hidden layers: {', '.join(present)}." if present else ""
    raise InputError(f"its model space shows no line, arc, circle, ellipse, polyline or spline.{others}")


def _edges(entity: Any, placement: Matrix44, layer: str) -> list[Edge]:
    kind = entity.dxftype()
    if kind == "INSERT":
        raise InputError(
            f"the block '{entity.dxf.name}' on layer '{layer}' is in another file. Bind it, or name layers."
        )
    if kind in _UNREADABLE or (kind == "POLYLINE" and (entity.is_poly_face_mesh or entity.is_polygon_mesh)):
        raise InputError(f"layer '{layer}' has a {kind} that is not a curve. Explode it, or name the outline's layer.")
    return READERS[kind](entity, placement)


class _Blocks:
    """Expands blocks, at any depth, into the entities that they place."""

    def __init__(self, document: Any, named: Sequence[str]) -> None:
        self._frozen = {layer.dxf.name.lower() for layer in document.layers if layer.is_frozen() and not named}
        self._count = 0

    def drawn(
        self, entities: Iterable[Any], placement: Matrix44, inherited: str, depth: int
    ) -> Iterator[tuple[Any, Matrix44, str]]:
        for entity in entities:
            self._spend(1)
            kind = entity.dxftype()
            if (kind not in READERS and kind not in (*_UNREADABLE, "INSERT")) or entity.dxf.invisible:
                continue
            layer = inherited if entity.dxf.layer == "0" else entity.dxf.layer  # layer 0 takes that of its block
            block = entity.block() if kind == "INSERT" else None
            if block is None or block.block_record.is_xref:
                yield entity, placement, layer
            elif layer.lower() not in self._frozen:
                if depth > 32:
                    raise InputError(f"the block '{block.name}' contains itself. Export the drawing again.")
                self._spend(entity.mcount - 1)
                for copy in entity.multi_insert() if entity.mcount > 1 else [entity]:
                    yield from self.drawn(block, copy.matrix44() @ placement, layer, depth + 1)

    def _spend(self, count: int) -> None:
        self._count += count
        if self._count > MOST_ENTITIES:
            raise LimitError(f"has more than {MOST_ENTITIES:,} entities, which is the limit. Export the outline alone.")
