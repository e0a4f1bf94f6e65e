"""Mending what a word processor or a habit did to TOML, and explaining what cannot be mended without a guess."""

from __future__ import annotations

import re
import tomllib
from typing import Any

from scheibe.core.errors import InputError
from scheibe.core.fields import keyword

TEXT_OR_COMMENT = r"""#[^\n]*|"{3}(?:\\.|[^\\])*?"{3,5}|'{3}.*?'{3,5}|"(?:\\.|[^"\\\n])*"|'[^'\n]*'"""
_CURLY_TEXT = r"""[“„«”][^“”»"\n]{0,999}[“”»"]|"[^“”"\n]{0,999}[“”]|[‘‚’][^‘’'\n]{0,999}[‘’']|'[^‘’'\n]{0,999}’"""
_PIECES = re.compile(f"({TEXT_OR_COMMENT})|({_CURLY_TEXT})", re.DOTALL)
_SIGNS = str.maketrans("−–—‐‑", "-----", "\u200b\u200c\u200d\u200e\u200f\u2060\ufeff\xad")
_HEADING = re.compile(r"^([ \t]*\[\[?)([A-Za-z][\w .-]*)(?=\]\]?[ \t]*$)", re.MULTILINE)
_HABITS = (  # spellings that TOML forbids and that have one meaning
    (r"[^\S\n\t]", " "),
    (r"(?<=\d) (?=\d{3}\b)", ""),
    (r"(?<![\w.\]])\.(?=\d)", "0."),
    (r"(?<=\d)\.(?=[eE][-+]?\d|[\s,\]}]|$)", ".0"),
    (r"(= *)(?:True|TRUE)\b", r"\1true"),
    (r"(= *)(?:False|FALSE)\b", r"\1false"),
    (r"(?m)^([ \t]*[A-Za-z]\w*) (?=[A-Za-z]\w* *=)", r"\1_"),
)
_CAUSES = (  # what the faulty line looks like without its strings, and the mend
    (
        r"= *[-+]?[\d.]+,\d+ *(?:$|[eE,}A-Za-z])|\d,\d+ *;",
        "Write decimals with a point, not a comma, and thousands without a separator.",
    ),
    (r"""["']""", "A quotation mark is not closed. Put one at each end of the text."),
    (r"= *$", "The value is missing. Write one after the = sign."),
    (r"\d *[*/^+] *[\d(]", "A problem file does no arithmetic. Write the number itself."),
    (r"[=\[,] *[-+]?[\d.]+(?:[eE][-+]?\d+)?+ *[A-Za-z°%]", 'Put a value with a unit in quotes, as in "30 GPa".'),
    (r"= *(?!true|false|inf|nan)[^\W\d]", 'Put words in quotes, as in kind = "wall".'),
    (r"[()]", "Write a point in square brackets, as in [4, 0]."),
    (r";|[\d\]] +[-\d\[]", "Separate the entries of a list with commas."),
    (r"^ *[\w-]+ *:", "Write key = value, with an equals sign."),
    (r"^ *(?://|%|!)", "Begin a comment with #."),
    (r"[=\[,] *-?0\d", "Write a number without leading zeros."),
)
_PARSER_WORDS = (  # what the parser says, and the mend
    ("Cannot overwrite|Duplicate", "This key is given twice. Remove one, or add the [[heading]] of a new entry."),
    ("Cannot (declare|mutate|redefine)", "This table is given twice. A list of tables has [[double]] brackets."),
    ("Unescaped|hex value|Unicode scalar", "A backslash in double quotes begins an escape. Write / in a path."),
)


def parse_mended(text: str) -> tuple[str, dict[str, Any]]:
    text = _mend(text)
    try:
        return text, tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise _explain(str(error), text) from None
    except RecursionError:
        raise InputError("its brackets are nested too deeply. Is it a problem file?") from None
    except ValueError:
        raise InputError("has a number with thousands of digits. Is it a problem file?") from None


def refuse_decimal_commas(text: str) -> None:
    """`[6,5, 0]` is valid TOML, and would be read as three numbers where two were meant."""
    code = _without_text(text)
    for found in re.finditer(r"\[[^\[\]{}]*\]", code):
        pair = re.search(r"(?<![\w.])\d+,\d+(?![\d.])", found[0])
        if pair and re.search(r",\s+[^\s\]]", found[0]):
            raise InputError(
                f"'{pair[0]}' looks like a number with a decimal comma. Write decimals with a point; "
                "if these are two numbers, put a space after the comma.",
                line=code.count("\n", 0, found.start() + pair.start()) + 1,
            )


def _mend(text: str) -> str:
    """Strings and comments stay as they are; curly quotes become straight ones."""
    pieces = []
    end = 0
    for found in _PIECES.finditer(text):
        inner = found[0][1:-1]
        straight = found[1] or (f'"{inner}"' if "'" in inner else f"'{inner}'")
        pieces += [_mend_code(text[end : found.start()]), straight]
        end = found.end()
    return "".join([*pieces, _mend_code(text[end:])])


def _mend_code(code: str) -> str:
    code = code.translate(_SIGNS)
    for habit, spelling in _HABITS:
        code = re.sub(habit, spelling, code)
    return _HEADING.sub(lambda found: found[1] + ".".join(map(keyword, found[2].split("."))), code)


def _without_text(text: str) -> str:
    def stand_in(found: re.Match[str]) -> str:
        mark = "" if found[0].startswith("#") else "§"
        return mark + "\n" * found[0].count("\n")

    return re.sub(TEXT_OR_COMMENT, stand_in, text, flags=re.DOTALL)


def _explain(complaint: str, text: str) -> InputError:
    lines = text.rstrip().split("\n")
    place = re.search(r"at line (\d+), column (\d+)", complaint)
    number, column = (min(int(place[1]), len(lines)), int(place[2])) if place else (len(lines), 1)
    mend = next((mend for words, mend in _PARSER_WORDS if re.search(words, complaint)), None)
    if not mend and (opened := _unclosed(text)) and opened <= number:
        number = opened
        column = 1
        mend = "A bracket that opens here is not closed."
    start = max(column - 60, 0)
    excerpt = lines[number - 1][start : start + 100].strip()
    code = _without_text(lines[number - 1])[start : start + 100]
    mend = mend or next((mend for look, mend in _CAUSES if re.search(look, code)), None)
    mend = mend or f"It is not valid TOML: {complaint.partition(' (at ')[0]}."
    return InputError(f"cannot read `{''.join(c if c.isprintable() else '?' for c in excerpt)}`. {mend}", line=number)


def _unclosed(text: str) -> int | None:
    """The line of the first bracket that is never closed."""
    code = _without_text(text)
    opened = []
    for found in re.finditer(r"[\[\]{}]", code):
        if found[0] in "[{":
            opened.append(found.start())
        elif opened:
            opened.pop()
    return code.count("\n", 0, opened[0]) + 1 if opened else None
