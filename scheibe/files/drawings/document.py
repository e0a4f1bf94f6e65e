"""A DXF file as an ezdxf document. ezdxf decodes and repairs it; a repair that would change a shape is refused."""

from __future__ import annotations

import io
import json
import re
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import BinaryIO

from ezdxf.document import Drawing as Document
from ezdxf.lldxf.tagger import binary_tags_loader
from ezdxf.lldxf.tags import group_tags
from ezdxf.lldxf.types import DXFTag, tag_type
from ezdxf.recover import Recover, bytes_loader

from scheibe.core.errors import InputError

_BINARY = b"AutoCAD Binary DXF"
_SHAPES = {
    b"LINE",
    b"ARC",
    b"CIRCLE",
    b"ELLIPSE",
    b"LWPOLYLINE",
    b"POLYLINE",
    b"VERTEX",
    b"SPLINE",
    b"INSERT",
    b"BLOCK",
}
# ezdxf loads these only with their subclass markers, which small exporters leave out, and only as newer than R12.
_MARKERS = {
    b"LWPOLYLINE": b"AcDbPolyline",
    b"SPLINE": b"AcDbSpline",
    b"MTEXT": b"AcDbMText",
    b"HATCH": b"AcDbHatch",
    b"LEADER": b"AcDbLeader",
    b"MESH": b"AcDbSubDMesh",
}
_NEWER_ENTITY = re.compile(rb"\n *0 *\n(?:%b) *\n" % b"|".join(_MARKERS))
_NEWER_VERSION = re.compile(rb"\$ACADVER\s+1\s+AC10[1-9]\d")
_ANY_VERSION = re.compile(rb"(\$ACADVER\s+1\s+)\S+")
_R2000_HEADER = b"0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1015\n0\nENDSEC\n"
_SUBCLASS = 100  # the group code of a marker
_COMMON = (8, 60, 67)  # the group codes of the layer, of "invisible" and of "in paper space"


def load_document(content: bytes) -> Document:
    """The document, without ezdxf's audit, which would delete the entities that it finds fault with."""
    if content.startswith(b"AC10"):
        raise InputError("this is a DWG drawing. Save it as DXF.")
    if content.startswith(_BINARY):
        return Document.load(binary_tags_loader(content))
    lines = _as_dxf_bytes(content).strip().splitlines()
    stream = io.BytesIO(_with_version(b"\n".join(lines)))
    sections = Recover.run(stream, loader=_checked_tags).section_dict
    if "ENTITIES" not in sections:
        raise ValueError("it has no entities")
    tags = []
    for section in sections.values():
        tags += [tag for entity in section for tag in entity]  # type: ignore[union-attr]
        tags.append(DXFTag(0, "ENDSEC"))
    return Document.from_tags([*tags, DXFTag(0, "EOF")])


def _as_dxf_bytes(content: bytes) -> bytes:
    """An editor's byte-order mark overrules the code page in the header. DXF's escapes hold in any code page."""
    encoding = json.detect_encoding(content)
    if encoding == "utf-8":
        return content
    text = content.decode(encoding, errors="replace")
    return re.sub(r"[^\0-\x7f]", lambda sign: f"\\U+{ord(sign[0]):04X}", text).encode()


def _with_version(content: bytes) -> bytes:
    """Declared as R2000 if it has entities that the version in its header, or a file without one, cannot have."""
    if _NEWER_VERSION.search(content) or not _NEWER_ENTITY.search(content):
        return content
    return _R2000_HEADER + _ANY_VERSION.sub(rb"\1AC1015", content)


def _checked_tags(stream: BinaryIO) -> Iterator[DXFTag]:
    kind = b"EOF"
    for entity in group_tags(bytes_loader(stream)):
        kind = entity[0].value.strip().upper()
        if kind in _SHAPES:
            _check_numbers(entity)
            _check_points(entity, kind)
        yield from _with_markers(entity, _MARKERS[kind]) if kind in _MARKERS else entity
    if not kind.startswith((b"EOF", b"ENDSEC")):
        raise ValueError("it is cut short")


def _check_numbers(entity: Iterable[DXFTag]) -> None:
    """ezdxf would keep the digits before a flaw, and so take 6,5 for 6."""
    for code, value in entity:
        if tag_type(code) is float:
            try:
                float(value.replace(b" ", b""))
            except ValueError:
                raise ValueError(f"'{value.decode(errors='replace')}' is not a number") from None


def _check_points(entity: Iterable[DXFTag], kind: bytes) -> None:
    """ezdxf would drop a point whose y does not follow its x. Only those of a line it puts in order."""
    codes = [tag.code for tag in entity]
    neighbours = list(pairwise(codes))
    for x, y in ((10, 20), (11, 21)):
        whole = codes.count(x) if kind == b"LINE" else neighbours.count((x, y))
        if not codes.count(x) == codes.count(y) == whole:
            raise ValueError(f"a point of a {kind.decode()} lacks a coordinate")


def _with_markers(entity: list[DXFTag], marker: bytes) -> list[DXFTag]:
    if sum(tag.code == _SUBCLASS for tag in entity) >= 2:
        return entity
    common = [tag for tag in entity if tag.code in _COMMON]
    own = [tag for tag in entity if tag.code not in (0, _SUBCLASS, *_COMMON)]
    return [entity[0], DXFTag(_SUBCLASS, b"AcDbEntity"), *common, DXFTag(_SUBCLASS, marker), *own]
