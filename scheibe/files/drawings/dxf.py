"""The loose edges of a DXF drawing, from the layers that are read, and an account of all else that lies on them."""

from __future__ import annotations

import cmath
import logging
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

import numpy as np
import shapely
from ezdxf import decode_dxf_unicode
from ezdxf.document import Drawing as Document
from ezdxf.entities import Body, DXFEntity, Mesh, Polyline
from ezdxf.math import Matrix44

from scheibe.core.errors import InputError, LimitError, suggest
from scheibe.core.units import METRES
from scheibe.files.drawings.blocks import Blocks, Placed, Setting
from scheibe.files.drawings.contents import Contents, Obstacle, Piece
from scheibe.files.drawings.document import load_document
from scheibe.files.drawings.edges import Edge, lines_of
from scheibe.files.drawings.entities import READERS, heights
from scheibe.files.drawings.holdings import holdings
from scheibe.files.text import FilePath, read_bytes
from scheibe.geometry.outline import MOST_VERTICES

LARGEST_DRAWING = 50_000_000  # bytes
_HEADER_UNITS = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m", 7: "km", 10: "yd", 13: "µm", 14: "dm", 21: "US ft"}
_METRES = METRES | {"km": 1e3, "yd": 0.9144, "µm": 1e-6, "US ft": 1200 / 3937}
_ANNOTATION = {  # never part of a body, so counted without a warning
    *("TEXT", "MTEXT", "RTEXT", "ARCALIGNEDTEXT", "ATTDEF", "ATTRIB", "TOLERANCE", "ACAD_TABLE", "SHAPE"),
    *("DIMENSION", "ARC_DIMENSION", "LARGE_RADIAL_DIMENSION", "LEADER", "MLEADER", "MULTILEADER"),
    *("HATCH", "SOLID", "TRACE", "WIPEOUT", "POINT", "RAY", "XLINE", "VIEWPORT", "LIGHT", "SEQEND"),
    *("IMAGE", "OLEFRAME", "OLE2FRAME", "PDFUNDERLAY", "DWFUNDERLAY", "DGNUNDERLAY", "PDFREFERENCE"),
}

logging.getLogger("ezdxf").addHandler(logging.NullHandler())  # or Python prints its remarks


def read_dxf(
    path: FilePath, layers: Sequence[str], unit: str | None, model_unit: str, without: Sequence[str] = ()
) -> Contents:
    """The contents, in the model's unit. If no `layers` are named, those in `without` count as hidden."""
    with blaming_the_file():
        document, unit = open_dxf(path, unit)
        named = [decode_dxf_unicode(layer) for layer in layers]
        return _contents(document, named, unit, model_unit, _names(without))


def open_dxf(path: FilePath, unit: str | None) -> tuple[Document, str | None]:
    """The document, and the unit in which it is drawn."""
    content = read_bytes(path, LARGEST_DRAWING)
    document = load_document(content)
    return document, unit or _header_unit(document, content)


def scaling(unit: str | None, model_unit: str) -> Matrix44:
    return Matrix44.scale(_METRES[unit or model_unit] / METRES[model_unit])


@contextmanager
def blaming_the_file() -> Iterator[None]:
    try:
        with np.errstate(all="raise", under="ignore"):
            yield
    except InputError:
        raise
    except Exception as error:  # a damaged file makes ezdxf raise errors of any class
        reason = "" if isinstance(error, OSError | StopIteration) else f" ({' '.join(str(error).split())[:80]})"
        raise InputError(f"this is not a DXF drawing, or it is damaged{reason}. Export it again.") from None


def _header_unit(document: Document, content: bytes) -> str | None:
    if b"$INSUNITS" not in content.replace(b"\0", b""):  # ezdxf makes up a header, in metres, for a file without one
        return None
    code = document.header.get("$INSUNITS", 0)
    if code and code not in _HEADER_UNITS:
        raise InputError(f"its header names an unusual unit ($INSUNITS = {code}). State the drawing's unit.")
    return _HEADER_UNITS.get(code)


def _contents(
    document: Document, named: Sequence[str], unit: str | None, model_unit: str, without: set[str]
) -> Contents:
    placement = scaling(unit, model_unit)
    frozen = _names(layer.dxf.name for layer in document.layers if layer.is_frozen() and not named)
    found = list(Blocks(frozen).drawn(document.modelspace(), Setting(placement)))
    if named:
        chosen = _named_layers(found, named)
    else:
        off = _names(layer.dxf.name for layer in document.layers if layer.is_off())
        chosen = _shown_layers(found, frozen | off | without | {"defpoints"})
    account = Account()
    for placed in found:
        if placed.setting.layer.lower() in chosen:
            account.add(placed)
    return account.contents(unit)


def _names(layers: Iterable[str]) -> set[str]:
    """As they are compared: decoded, and in any letter case."""
    return {decode_dxf_unicode(layer).lower() for layer in layers}


def _layers_with_shapes(found: Iterable[Placed]) -> list[str]:
    shapes = [placed for placed in found if not placed.invisible and placed.entity.dxftype() not in _ANNOTATION]
    return sorted({placed.setting.layer for placed in shapes})


def _named_layers(found: list[Placed], named: Sequence[str]) -> set[str]:
    present = _layers_with_shapes(found)
    for name in named:
        if name.lower() in _names(present):
            continue
        others = Counter(_label(placed) for placed in found if placed.setting.layer.lower() == name.lower())
        if others:
            held = ", ".join(_counted(others))
            raise InputError(f"layer '{name}' has no curve, only {held}. Name another layer. {holdings(found)}")
        raise InputError(f"nothing is drawn on a layer '{name}'. {suggest(name, present)} {holdings(found)}")
    return _names(named)


def _shown_layers(found: list[Placed], hidden: set[str]) -> set[str]:
    present = _layers_with_shapes(found)
    if not _names(present) - hidden:
        others = f" Name one of the hidden layers: {', '.join(present)}." if present else ""
        raise InputError(f"its model space shows no line, arc, circle, ellipse, polyline or spline.{others}")
    return _names({placed.setting.layer for placed in found}) - hidden


def _label(placed: Placed) -> str:
    kind = placed.entity.dxftype()
    return f"invisible {kind}" if placed.invisible else kind


def _counted(counts: Counter[str]) -> list[str]:
    return [f"{count} {label}" for label, count in sorted(counts.items())]


def _is_unreadable(entity: DXFEntity) -> bool:
    """Whether it is a face, a surface or a solid, which may be the body or a part of it."""
    if isinstance(entity, Polyline):
        return entity.is_poly_face_mesh or entity.is_polygon_mesh
    return isinstance(entity, Body) or entity.dxftype() in ("MLINE", "3DFACE") or entity.dxftype().endswith("SURFACE")


class Account:
    """Every entity on the layers that are read: it gives edges, is counted as left out, or is refused."""

    def __init__(self) -> None:
        self._pieces: list[Piece] = []
        self._edges = 0
        self._layers: set[str] = set()
        self._left_out: Counter[str] = Counter()
        self._doubtful: Counter[str] = Counter()
        self._obstacles: list[Obstacle] = []

    def add(self, placed: Placed) -> None:
        entity, setting, invisible = placed
        kind = entity.dxftype()
        no_curve = f"layer '{setting.layer}' has a {kind} that is not a curve. Explode it, or name the outline's layer."
        if invisible or kind in _ANNOTATION:
            self._left_out[_label(placed)] += 1
        elif kind == "INSERT":
            raise InputError(
                f"the block '{entity.dxf.name}' on layer '{setting.layer}' is in another file. Bind it, or name layers."
            )
        elif _is_unreadable(entity):
            raise InputError(no_curve)
        elif isinstance(entity, Mesh):
            corners = [(point.x, point.y) for point in setting.placement.transform_vertices(entity.vertices)]
            self._obstacles.append(Obstacle(no_curve, shapely.MultiPoint(corners).convex_hull))
            self._left_out[kind] += 1
        elif kind in READERS:
            self._add_curve(entity, setting)
        else:
            self._left_out[kind] += 1
            self._doubtful[f"{kind} on layer '{setting.layer}'"] += 1

    def _add_curve(self, entity: DXFEntity, setting: Setting) -> None:
        kind = entity.dxftype()
        edges = [edge for edge in READERS[kind](entity, setting.placement) if edge.start != edge.end]
        self._check(edges)
        self._layers.add(setting.layer)
        if not edges:
            self._left_out[f"{kind} of no length"] += 1
            if kind in ("ARC", "ELLIPSE"):  # some programs mean a whole turn by equal angles
                self._doubtful[f"{kind} on layer '{setting.layer}' that ends where it starts"] += 1
            return
        self._pieces.append(Piece(edges, *heights(entity, setting.placement)))
        for block, window in setting.clips:
            if not window.covers(lines := lines_of(edges)):
                message = f"the block '{block}' is clipped, which hides some of its curves. Explode and trim it."
                self._obstacles.append(Obstacle(message, lines))

    def _check(self, edges: list[Edge]) -> None:
        self._edges += len(edges)
        if self._edges > MOST_VERTICES:
            raise LimitError(f"has more than {MOST_VERTICES:,} edges, which is the limit. Name the outline's layer.")
        if not all(cmath.isfinite(edge.middle) and abs(edge.middle) < 1e30 for edge in edges):
            raise InputError("has coordinates that are not finite. Export it again.")

    def contents(self, unit: str | None) -> Contents:
        warnings = []
        if self._doubtful:
            warnings.append(
                f"These cannot be read, and were left out: {', '.join(_counted(self._doubtful))}. If they are part of "
                "the body, such as its openings, explode them or draw them as curves. If not, name the outline's layer."
            )
        return Contents(self._pieces, unit, sorted(self._layers), _counted(self._left_out), self._obstacles, warnings)
