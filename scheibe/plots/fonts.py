"""Fonts for names in scripts that the default font lacks, such as Chinese and Japanese.

Matplotlib takes each letter from the first font of a text's family list that has it, so the list is lengthened.
"""

from __future__ import annotations

import warnings
from functools import cache

from matplotlib import font_manager
from matplotlib.artist import Artist
from matplotlib.ft2font import FT2Font
from matplotlib.text import Text

REGULAR = 400  # the weight that nearly every family has
BOXES = "Last Resort"  # comes with newer versions of matplotlib, and has a box for every letter


def add_fallbacks(drawing: Artist) -> None:
    """Give each text of a figure or of axes the installed fonts that its letters need."""
    for text in drawing.findobj(Text):
        if not text.get_text().isascii():
            _complete(text)


def _complete(text: Text) -> None:
    own_font = font_manager.findfont(text.get_fontproperties())
    missing = _lacking(own_font, frozenset(text.get_text()) - {"\n"})
    if not missing:
        return
    families, unknown = _families_for(missing)
    if unknown:
        _warn_once()
        boxes = [font.name for font in font_manager.fontManager.ttflist if font.name.startswith(BOXES)]
        families += tuple(boxes[:1])
        if not boxes:  # or matplotlib would warn of each letter
            text.set_text(text.get_text().translate(dict.fromkeys(map(ord, unknown), "\N{REPLACEMENT CHARACTER}")))
    text.set_fontfamily(list(dict.fromkeys([*text.get_fontfamily(), *families])))
    text.set_fontweight("normal")  # matplotlib complains of each font that has no bold


@cache
def _families_for(letters: frozenset[str]) -> tuple[tuple[str, ...], frozenset[str]]:
    """Few families that have these letters between them, and the letters that none has."""
    fonts = [font for font in font_manager.fontManager.ttflist if font.style == "normal"]
    fonts = [font for font in fonts if not font.name.startswith(BOXES)]
    fonts.sort(key=lambda font: (font.weight != REGULAR, "Sans" not in font.name, font.name))
    families: list[str] = []
    while letters:
        best = min(fonts, key=lambda font: len(_lacking(font.fname, letters)))
        rest = _lacking(best.fname, letters)
        if rest == letters:
            break
        families.append(best.name)
        letters = rest
    return tuple(families), letters


@cache
def _lacking(path: str, letters: frozenset[str]) -> frozenset[str]:
    try:
        font = FT2Font(path)
    except (OSError, RuntimeError):  # removed since matplotlib listed it, or not a font that it can draw
        return letters
    return frozenset(letter for letter in letters if not font.get_char_index(ord(letter)))


@cache
def _warn_once() -> None:
    warnings.warn(
        "No installed font has all the letters of the names, so the figures show boxes for some. Install one, such as "
        "Noto Sans CJK, and delete fontlist-*.json in matplotlib's cache folder.",
        stacklevel=1,
    )
