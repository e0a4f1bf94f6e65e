"""The variants of a problem: which values change, and the model that each set of them gives."""

from __future__ import annotations

import copy
import hashlib
import json
import math
import re
from collections.abc import Callable, Mapping
from itertools import product
from typing import Any, NamedTuple

from scheibe.core.errors import InputError, LimitError, located, spell_key, suggest
from scheibe.core.fields import items_of, shown
from scheibe.core.model import Model
from scheibe.core.records import table_of
from scheibe.core.version import VERSION
from scheibe.files.keys import step_into
from scheibe.files.problem import Problem, build

MOST_VARIANTS = 100_000
OPTIONS = ("tolerance", "spacing", "scheme", "solver")  # these go to `solve`, not into the model
Maker = Callable[[dict[str, Any]], Model]


class Task(NamedTuple):
    """One solve, as plain data that can go to another process or machine."""

    table: dict[str, Any]
    options: dict[str, Any]

    @property
    def fingerprint(self) -> str:
        """Changes with anything that could change the result, also with a drawing that the problem file names."""
        return hashlib.sha256(json.dumps([VERSION, *self], default=repr).encode()).hexdigest()[:32]


def value_sets(vary: Any) -> list[dict[str, Any]]:
    """Every combination of a mapping's values; or the entries of a list, each as it is."""
    if isinstance(vary, Mapping):
        lists = {}
        for key, values in vary.items():
            with located(str(key)):
                lists[key] = items_of(values, "a list of values")
        _check_count(math.prod(map(len, lists.values())) if lists else 0)
        sets = [dict(zip(lists, values, strict=True)) for values in product(*lists.values())]
    else:
        sets = items_of(vary, "keys with their lists of values, or a list of variants")
        _check_count(len(sets))
    for values in sets:
        if not isinstance(values, Mapping) or not all(isinstance(key, str) for key in values):
            raise InputError(
                f"a variant is a dictionary from keys such as 'material.E' to values, not {shown(values)}."
            )
    return [{key: _plain(value) for key, value in values.items()} for values in sets]


def _check_count(count: int) -> None:
    if not count:
        raise InputError("there is nothing to vary. Give each key at least one value.")
    if count > MOST_VARIANTS:
        raise LimitError(f"these values give {count:,} variants; the limit is {MOST_VARIANTS:,}. Take fewer.")


def _plain(value: Any) -> Any:
    """Without numpy's types and without tuples, as a problem file would give it."""
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return value.tolist() if hasattr(value, "tolist") else value


def maker_of(problem: Problem | Model | Callable[..., Model]) -> Maker:
    if isinstance(problem, Problem):
        return lambda values: build(changed(problem.table, values), problem.sources)
    if isinstance(problem, Model):
        table = table_of(problem)
        return lambda values: build(changed(table, values))
    return lambda values: problem(**values)


def task_of(make: Maker, values: Mapping[str, Any], options: Mapping[str, Any]) -> Task:
    model = make({key: value for key, value in values.items() if key not in OPTIONS})
    if not isinstance(model, Model):
        raise InputError(f"the function must return a model, not {shown(model)}.")
    return Task(table_of(model), {**options, **{key: values[key] for key in OPTIONS if key in values}})


def changed(table: dict[str, Any], values: Mapping[str, Any]) -> dict[str, Any]:
    for key, value in values.items():
        table = _with(table, _parts(key), value, ())
    return table


def _parts(key: str) -> list[str | int]:
    """A key as messages spell it: `loads[1].q[2]`, counted from 1; `supports.A.to`; `probes."x = 1.5".at`."""
    pattern = re.compile(r'(?:^|\.)(?:"([^"]+)"|([^.\[\]"]+))|\[(\d{1,9})\]')
    if not key or pattern.sub("", key):
        raise InputError(f"cannot read the key {shown(key)}. Write it as in geometry.thickness or loads[1].q[2].")
    return [int(number) - 1 if number else quoted or word.strip() for quoted, word, number in pattern.findall(key)]


def _with(container: Any, parts: list[str | int], value: Any, walked: tuple[str | int, ...]) -> Any:
    """A copy with one value set. A table may gain a key: the model will say whether it knows it."""
    if not parts:
        return value
    part = parts[0]
    step = step_into(container, parts[0])
    if step is None and not (isinstance(container, dict) and isinstance(part, str)):
        raise InputError(f"cannot vary {spell_key((*walked, *parts))}: {_missing(container, part, spell_key(walked))}")
    inner = {} if step is None else container[step]
    container = copy.copy(container)
    container[part if step is None else step] = _with(inner, parts[1:], value, (*walked, part))
    return container


def _missing(container: Any, part: str | int, where: str) -> str:
    if not isinstance(container, list):
        return f"{where} is not a {'list' if isinstance(part, int) else 'table'} in this problem."
    names = [str(entry["name"]) for entry in container if isinstance(entry, dict) and "name" in entry]
    if isinstance(part, str) and names:
        return f"{where} has no entry of this name. {suggest(part, names)}"
    return f"{where} has the entries [1] to [{len(container)}]."
