"""The entries of a slab that name a `layer`. Each becomes one entry, as a user would type it, for each shape there."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NamedTuple

import shapely

from scheibe.core.errors import InputError, Key, LimitError, located, spell_key
from scheibe.core.fields import Convert, Many, Text, keyword
from scheibe.core.records import SomeRecord, from_table, take_key
from scheibe.core.units import METRES
from scheibe.files.drawings.beam_ends import lengthened
from scheibe.files.drawings.chains import WIDEST_GAP
from scheibe.files.drawings.drawing import Drawing
from scheibe.files.drawings.edges import counted, listed
from scheibe.files.drawings.figures import Figure, distinct_figures
from scheibe.files.drawings.layer_keys import KINDS, kind_by_layer
from scheibe.files.drawings.members import MEMBERS, Keys, Member, NoSuchShape, typed
from scheibe.files.drawings.names import in_reading_order, labelled
from scheibe.files.drawings.reading import Request
from scheibe.files.drawings.sheet import Sheet
from scheibe.geometry.doubts import Provenance, doubts_about, with_doubts
from scheibe.geometry.region import Region
from scheibe.slabs import Column, SlabBeam
from scheibe.slabs.supports.column import head_of

MOST_SHAPES = 2000  # for one entry
_LABEL_REACH = 1.0  # metres
_GIVEN_BY_SHAPES = ("at", "diameter", "outline", "region", "from", "to", "corners")


class Item(NamedTuple):
    """An entry for the model, with the position of the one that the user typed, and its shape if it has one."""

    table: Any
    position: int
    entry: Any
    figure: Figure | None = None

    @property
    def name(self) -> Any:
        return take_key(self.table, "name")[0] if isinstance(self.table, dict) else None

    @property
    def where(self) -> str:
        return f"{self.figure.where} on layer {self.figure.layer}" if self.figure else ""


class Floor:
    """Expands the entries of one problem, and remembers where each item came from."""

    def __init__(self, sheet: Sheet, request: Request, drawing: Drawing, convert: Convert) -> None:
        self._sheet = sheet
        self._file = os.path.basename(request.source)
        self._drawing = drawing
        self._convert = convert
        self._slab = Region(drawing.outline, drawing.holes).polygon
        left, bottom, right, top = drawing.bounds
        self._gap = WIDEST_GAP * max(right - left, top - bottom)
        self._reach = _LABEL_REACH / METRES[request.length]
        self._items: dict[str, list[Item]] = {}
        self._counts: dict[str, int] = {}
        self._doubts: list[str] = []
        self.echoes: list[str] = []

    def expand(self, table: dict[str, Any]) -> dict[str, Any]:
        """The problem without layers. Its geometry has been expanded before."""
        items: dict[str, list[Item]] = {}
        for part in KINDS:
            entries, rest = take_key(table, part)
            if isinstance(entries, list):
                items[part] = []
                for position, entry in enumerate(entries):
                    items[part] += self._of(part, position, entry)
                _refuse_twins(part, items[part])
                table = rest | {part: [item.table for item in items[part]]}
        self._items = items
        self._lengthen_beams()
        outline = self._drawing.outline
        outline = with_doubts(outline, [*doubts_about([outline]), *self._doubts], self._provenance())
        return table | {"geometry": table["geometry"] | {"outline": outline}}

    def trace(self, error: InputError) -> None:
        """Make an error in an item name the entry that was typed, and the place of the shape."""
        if not self._items:
            return
        error.message = self._provenance().as_typed(error.message)
        if len(error.key) < 2:
            return
        part, which, *inner = error.key
        items = self._items.get(str(part), [])
        item = next((own for position, own in enumerate(items) if which in (position, own.name)), None)
        if item is None:
            return
        error.key = (part, which if isinstance(which, str) and not item.figure else item.position, *inner)
        if item.figure is None:
            return
        error.key = (part, item.position, *_typed_key(tuple(inner), item.entry))
        named = f"'{item.name}', " if item.name else ""
        error.message += f" This is {named}{item.where}."

    def _provenance(self) -> Provenance:
        loads = []
        for item in self._items.get("loads", []):
            key = spell_key(("loads", item.position))
            loads.append(f"{key} ({item.where})" if item.figure else key)
        return Provenance(tuple(self._counts.items()), tuple(loads))

    def _of(self, part: str, position: int, entry: Any) -> list[Item]:
        kind = kind_by_layer(part, entry)
        if kind is None:
            return [Item(entry, position, entry)]
        with located(part, position):
            layers, keys = _take_layers(entry, "layer")
            labels, keys = _take_layers(keys, "labels")
            member = MEMBERS[kind](keys, self._slab, self._gap, self._convert)
            for key in member.placing:
                if take_key(keys, key)[0] is not None:
                    raise InputError(f"the 'layer' gives the place already. Remove '{key}'.", (key,))
            if labels and part == "loads":
                raise InputError("a load has no name. Remove it.", ("labels",))
            with located("layer"):
                layers = list(dict.fromkeys(map(self._sheet.spelling, layers)))
                figures = self._figures(member, layers)
            pieces = [piece for figure in in_reading_order(figures, self._gap) for piece in member.pieces(figure)]
            if part != "loads":  # the sides of a loaded line stay in their order
                pieces = in_reading_order(pieces, self._gap)
            tables = {piece: member.table(piece) for piece in pieces}
            with located("labels"):
                texts = [label for layer in labels for label in self._sheet.labels(layer)]
            names = labelled(pieces, texts, self._reach)
            if part != "loads":
                tables = _with_names(tables, names, keys)
        self._echo(member.noun, layers, figures, list(names) if labels else None)
        origin = f"{self._file}, {spell_key((part, position))} (layer {', '.join(layers)})"
        self._doubts += [f"{origin}: {doubt}" for doubt in member.doubts]
        return [Item(table, position, entry, piece) for piece, table in tables.items()]

    def _figures(self, member: Member, layers: list[str]) -> list[Figure]:
        drawn = []
        for layer in layers:
            contents = self._sheet.curves(layer)
            drawn += [Figure(layer, piece.edges) for piece in contents.pieces]
            member.doubts += contents.warnings
        figures, copies = distinct_figures(drawn, self._gap)
        if not figures:
            raise InputError(f"it has only specks. Name another layer. {self._sheet.holdings}")
        if len(figures) > MOST_SHAPES:
            raise LimitError(f"it has {len(figures):,} shapes; the limit is {MOST_SHAPES:,}. Name another layer.")
        if copies:
            member.doubts.append(f"drawn twice, and counted once: {listed([copy.where for copy in copies])}.")
        for figure in figures:
            if figure.closed and not (figure.geometry.is_valid and figure.geometry.area):
                raise InputError(f"{figure.where} crosses itself, or has no area. Draw it again.")
        try:
            figures = member.select(figures)
        except NoSuchShape as error:
            raise InputError(f"{error.message} Or name another layer. {self._sheet.holdings}") from None
        missing = [figure.where for figure in figures if not shapely.dwithin(self._slab, figure.geometry, self._gap)]
        if missing:
            raise InputError(f"these miss the slab: {listed(missing)}. Move or delete them, or name another layer.")
        return [figure.onwards(self._gap) for figure in figures]

    def _echo(self, noun: str, layers: list[str], figures: list[Figure], named: list[Figure] | None) -> None:
        counts = Counter(figure.layer for figure in figures)
        for layer in layers:
            self._counts[layer] = counts[layer]
            echo = f"Read {self._file} (layer {layer}): {counted(counts[layer], noun)}"
            if named is not None:
                echo += f", {sum(figure.layer == layer for figure in named)} named"
            self.echoes.append(f"{echo}.")

    def _lengthen_beams(self) -> None:
        items = self._items.get("beams", [])
        beams = list(self._records(SlabBeam, items))
        heads = []
        for _, column in self._records(Column, self._items.get("supports", []) if beams else []):
            with suppress(InputError):
                heads.append(head_of(column))
        for item, beam in beams:
            if item.figure and item.figure.closed:
                others = [other for _, other in beams if other is not beam and other.start != other.end]
                start, end = lengthened(beam, others, heads, self._gap)
                item.table.update({"from": typed(start), "to": typed(end)})

    def _records(self, record: type[SomeRecord], items: list[Item]) -> Iterator[tuple[Item, SomeRecord]]:
        """Those of the items that are of this class. The model will refuse a faulty one, and with its place."""
        for item in items:
            with suppress(InputError):
                kind, keys = take_key(take_key(item.table, "name")[1], "kind")
                if keyword(str(kind or "")) == record.kind:
                    yield item, from_table(record, keys, self._convert)


def _take_layers(entry: Keys, key: str) -> tuple[list[str], Keys]:
    value, rest = take_key(entry, key)
    if value is None:
        return [], rest
    with located(key):
        layers = list(Many(Text()).clean([value] if isinstance(value, str) else value))
        if not layers:
            raise InputError("the list is empty. Name a layer.")
    return layers, rest


def _with_names(tables: dict[Figure, Keys], labels: dict[Figure, str], keys: Keys) -> dict[Figure, Keys]:
    stem = take_key(keys, "name")[0]
    if stem is None:
        raise InputError("'name' is missing. Add it; shapes without a label are numbered after it.")
    with located("name"):
        stem = Text().clean(stem)
    unlabelled = [piece for piece in tables if piece not in labels]
    names = labels | {piece: f"{stem} {number}" for number, piece in enumerate(unlabelled, 1)}
    return {piece: take_key(table, "name")[1] | {"name": names[piece]} for piece, table in tables.items()}


def _refuse_twins(part: str, items: list[Item]) -> None:
    seen: dict[str, Item] = {}
    for item in items:
        if not isinstance(item.name, str):
            continue
        first = seen.setdefault(item.name, item)
        if first is not item and (first.figure or item.figure):
            places = " and ".join(own.where or spell_key((part, own.position)) for own in (first, item))
            raise InputError(
                f"the name '{item.name}' is used twice: for {places}. Give each its own, and keep the texts of "
                "different entries on layers of their own.",
                (part, item.position),
            )


def _typed_key(key: Key, entry: Keys) -> Key:
    """What a shape gave is the layer's doing."""
    if not key or take_key(entry, str(key[0]))[0] is not None:
        return key
    if key[0] == "size":
        return ("layer",) if take_key(entry, "depth")[0] is None else ("depth",)
    return ("layer",) if key[0] in _GIVEN_BY_SHAPES else key
