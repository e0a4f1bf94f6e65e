"""Judging a problem file by the reference values beside it, or by the words that its first line asks for."""

import json
import math

MUST_SAY = "# must say:"
MUST_WARN = "# must warn:"
FAMILIES = {
    "stress": ("sigma_x", "sigma_y", "tau_xy"),
    "displacement": ("u_x", "u_y"),
    "force": ("x", "y", "z", "normal", "shear", "tension"),
    "m": ("m_x", "m_y", "m_xy"),
}
FAMILY_OF = {name: family for family, names in FAMILIES.items() for name in names}


def leaves(tree, path=()):
    if not isinstance(tree, dict):
        return {path: tree}
    return {key: value for name, branch in tree.items() for key, value in leaves(branch, (*path, name)).items()}


def error_of(found, expected, scale):
    """A number is met within a share of its scale, a pair is a range to lie in, and anything else must be equal."""
    if expected is None or isinstance(expected, bool | str):
        return 0 if found == expected else math.inf
    if found is None:
        return math.inf
    if isinstance(expected, list):
        return 0 if expected[0] <= found <= expected[1] else math.inf
    return abs(found - expected) / scale


def worst_error(path, result):
    """The greatest error against NAME.expected.json, and the key of the JSON result that has it."""
    expected = json.loads(path.with_suffix(".expected.json").read_text(encoding="utf-8"))
    expected.pop("source", None)
    scales = expected.pop("scale", {})
    found = leaves(result.to_dict())

    def scale(name):
        return scales.get(name if name in scales else FAMILY_OF.get(name)) or 1

    return max((error_of(found[key], value, scale(key[-1])), key) for key, value in leaves(expected).items())


def first_line(path):
    return path.read_text(encoding="utf-8").partition("\n")[0]


def names_the_cause(path, message):
    """Whether the message has one of the words in the file's first line. The names of the files do not count."""
    words = first_line(path).partition(":")[2].split("|")
    for name in (str(path), str(path.parent), path.stem + "."):
        message = message.replace(name, "")
    return any(word.strip() in message.lower() for word in words)
