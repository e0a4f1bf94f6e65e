"""The entities that a DXF drawing shows, with its blocks expanded at any depth."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple

import shapely
from ezdxf import decode_dxf_unicode
from ezdxf.entities import DXFEntity, DXFTagStorage, Insert
from ezdxf.math import Matrix44
from ezdxf.xclip import XClip

from scheibe.core.errors import InputError, LimitError

MOST_ENTITIES = 500_000  # with every block expanded
_DEEPEST = 32  # blocks within blocks
_ON_THE_CLIP = 1e-6  # of its perimeter: a curve that runs along a clip is shown


class Clip(NamedTuple):
    block: str
    window: shapely.Geometry  # whatever lies wholly in it is shown


class Setting(NamedTuple):
    """What the blocks round an entity do to it."""

    placement: Matrix44  # from the coordinates of its block to the model's
    layer: str = "0"
    clips: tuple[Clip, ...] = ()
    depth: int = 0


class Placed(NamedTuple):
    entity: DXFEntity
    setting: Setting
    invisible: bool


class Blocks:
    """Expands the blocks that are not on a `frozen` layer. Their attributes are left out unless they are asked for."""

    def __init__(self, frozen: Collection[str], with_attributes: bool = False) -> None:
        self._with_attributes = with_attributes
        self._frozen = frozen
        self._count = 0

    def drawn(self, entities: Iterable[DXFEntity], around: Setting) -> Iterator[Placed]:
        for entity in entities:
            self._spend(1)
            layer, invisible = _appearance(entity)
            setting = around if layer == "0" else around._replace(layer=layer)  # layer 0 takes that of its block
            if isinstance(entity, Insert) and not invisible:
                yield from self._expanded(entity, setting)
            else:
                yield Placed(entity, setting, invisible)

    def _expanded(self, insert: Insert, setting: Setting) -> Iterator[Placed]:
        block = insert.block()
        if block is None or block.block_record.is_xref:
            yield Placed(insert, setting, invisible=False)
            return
        if setting.layer.lower() in self._frozen:
            return
        if setting.depth > _DEEPEST:
            raise InputError(f"the block '{block.name}' contains itself. Export the drawing again.")
        self._spend(insert.mcount - 1)
        for copy in insert.multi_insert() if insert.mcount > 1 else [insert]:
            placement = copy.matrix44() @ setting.placement
            clips = (*setting.clips, *_clips(insert, placement))
            yield from self.drawn(block, Setting(placement, setting.layer, clips, setting.depth + 1))
            if self._with_attributes:  # they stand beside their block, not in its coordinates
                yield from self.drawn(copy.attribs, setting)

    def _spend(self, count: int) -> None:
        self._count += count
        if self._count > MOST_ENTITIES:
            raise LimitError(f"has more than {MOST_ENTITIES:,} entities, which is the limit. Export the outline alone.")


def _appearance(entity: DXFEntity) -> tuple[str, bool]:
    """The entity's layer, and whether it is invisible."""
    if isinstance(entity, DXFTagStorage):  # a type that ezdxf does not know
        layer = next((tag.value for tag in entity.xtags if tag.code == 8), "0")
        invisible = entity.graphic_properties().get("invisible")
    elif entity.dxf.is_supported("layer"):
        layer = entity.dxf.layer
        invisible = entity.dxf.is_supported("invisible") and entity.dxf.invisible
    else:
        return "0", False
    return decode_dxf_unicode(layer), bool(invisible)


def _clips(insert: Insert, placement: Matrix44) -> list[Clip]:
    clip = XClip(insert)
    if not clip.is_clipping_enabled:
        return []
    name = decode_dxf_unicode(insert.dxf.name)
    corners = list(placement.transform_vertices(clip.get_block_clipping_path().vertices))
    if clip.is_inverted_clip or len(corners) < 3:
        return [Clip(name, shapely.Polygon())]  # it may hide anything
    window = shapely.Polygon([(corner.x, corner.y) for corner in corners])
    return [Clip(name, window.buffer(_ON_THE_CLIP * window.length))]
