"""What each layer of a drawing holds, for a user who has named the wrong one."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable

from ezdxf.entities import DXFEntity

from scheibe.files.drawings.blocks import Placed
from scheibe.files.drawings.edges import counted, listed
from scheibe.files.drawings.entities import READERS

TEXTS = ("TEXT", "MTEXT", "ATTRIB")
_MOST_LAYERS = 60


def holdings(found: Iterable[Placed]) -> str:
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    spellings: dict[str, str] = {}
    for placed in found:
        if not placed.invisible and placed.entity.dxftype() != "ATTDEF":
            layer = spellings.setdefault(placed.setting.layer.lower(), placed.setting.layer)
            counts[layer][_noun(placed.entity)] += 1
    layers = []
    for layer in sorted(counts):
        held = [counted(count, noun) for noun, count in counts[layer].most_common()]
        layers.append(f"{layer} ({', '.join(held)})")
    return f"Its layers hold: {listed(layers, _MOST_LAYERS)}." if layers else "Its model space is empty."


def _noun(entity: DXFEntity) -> str:
    kind = entity.dxftype()
    if kind in TEXTS:
        return "text"
    if kind not in READERS:
        return "other object"
    closed = kind == "CIRCLE" or getattr(entity, "is_closed", False)
    return "ring" if closed else "line"
