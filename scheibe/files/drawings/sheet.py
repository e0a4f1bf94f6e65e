"""A DXF drawing whose layers are read one by one, for their curves or their texts."""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

from ezdxf import decode_dxf_unicode
from ezdxf.entities import AttDef, Attrib, MText, Text

from scheibe.core.errors import InputError, suggest
from scheibe.files.drawings.blocks import Blocks, Placed, Setting
from scheibe.files.drawings.contents import Contents
from scheibe.files.drawings.dxf import Account, blaming_the_file, open_dxf, scaling
from scheibe.files.drawings.holdings import holdings


class Label(NamedTuple):
    text: str
    at: complex


class Sheet:
    """All lengths are in the model's unit. Layers are named in any letter case, and may be frozen or off."""

    def __init__(self, path: str, unit: str | None, model_unit: str) -> None:
        self._layers: dict[str, list[Placed]] = defaultdict(list)
        with blaming_the_file():
            document, self._unit = open_dxf(path, unit)
            setting = Setting(scaling(self._unit, model_unit))
            found = list(Blocks((), with_attributes=True).drawn(document.modelspace(), setting))
        for placed in found:
            self._layers[placed.setting.layer.lower()].append(placed)
        self.holdings = holdings(found)

    def spelling(self, layer: str) -> str:
        """The layer's name as the drawing has it."""
        return self._on(layer)[0].setting.layer

    def curves(self, layer: str) -> Contents:
        account = Account()
        with blaming_the_file():
            for placed in self._on(layer):
                account.add(placed)
        contents = account.contents(self._unit)
        if contents.obstacles:
            raise InputError(contents.obstacles[0].message)
        if not contents.pieces:
            raise InputError(f"layer '{layer}' has no curve. Name another layer. {self.holdings}")
        return contents

    def labels(self, layer: str) -> list[Label]:
        with blaming_the_file():
            labels = [_label(placed) for placed in self._on(layer) if not placed.invisible]
        written = [label for label in labels if label and label.text]
        if not written:
            raise InputError(f"layer '{layer}' has no text. Name another layer. {self.holdings}")
        return written

    def _on(self, layer: str) -> list[Placed]:
        found = self._layers.get(decode_dxf_unicode(layer).lower())
        if not found:
            nearest = suggest(layer, [own[0].setting.layer for own in self._layers.values()])
            mend = nearest if nearest.endswith("?") else "Name another."
            raise InputError(f"nothing is drawn on a layer '{layer}'. {mend} {self.holdings}")
        return found


def _label(placed: Placed) -> Label | None:
    entity = placed.entity
    if isinstance(entity, AttDef) and not entity.is_const:  # a blank, which each insert fills with its attribute
        return None
    if isinstance(entity, AttDef | Attrib) and entity.is_invisible:
        return None
    if isinstance(entity, MText):
        text = str(entity.plain_text(fast=False))
        point = entity.dxf.insert
    elif isinstance(entity, Text):
        text = entity.plain_text()
        point = entity.ocs().to_wcs(entity.get_placement()[1])
    else:
        return None
    x, y, _ = placed.setting.placement.transform(point)
    return Label(" ".join(decode_dxf_unicode(text).split()), complex(x, y))
