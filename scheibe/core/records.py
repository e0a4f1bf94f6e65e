"""Records: the frozen, checked dataclasses of the API, which a problem file writes down as tables."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import MISSING, Field, dataclass, field, fields
from functools import cache
from typing import Any, ClassVar, NamedTuple, Self, TypeVar

from scheibe.core.errors import InputError, located, suggest
from scheibe.core.fields import ByName, Convert, Kind, Schema, Text, keyword, shown

SomeRecord = TypeVar("SomeRecord", bound="Record")


def entry(kind: Kind, *, default: Any = MISSING, key: str | None = None, kw_only: Any = MISSING) -> Any:
    """A field of a record. `key` is its name in a problem file where that differs; a dot puts it in a sub-table."""
    return field(default=default, kw_only=kw_only, metadata={"kind": kind, "key": key})


class Implied:
    """Marks a value that the user did not give, so that another table of the model may overrule it."""


class ImpliedNumber(float, Implied):
    pass


class ImpliedText(str, Implied):
    __slots__ = ()


class Entry(NamedTuple):
    name: str
    path: tuple[str, ...]
    kind: Kind
    default: Any


def _entries(record: type) -> tuple[Entry, ...]:
    """The fields of a record, in order."""

    def describe(item: Field[Any]) -> Entry:
        return Entry(
            item.name, tuple((item.metadata["key"] or item.name).split(".")), item.metadata["kind"], item.default
        )

    return tuple(describe(item) for item in fields(record))


entries: Callable[[type], tuple[Entry, ...]] = cache(_entries)


@dataclass(frozen=True)
class Record:
    """Cleans each field by its kind, then checks the fields against each other in `_check`."""

    kind: ClassVar[str] = ""  # the `kind` key that selects this class in a problem file

    def __post_init__(self) -> None:
        for item in entries(type(self)):
            value = getattr(self, item.name)
            if _is_implied(value, item):
                continue
            if value is not None or item.default is not None:
                try:
                    object.__setattr__(self, item.name, item.kind.clean(value))
                except InputError as error:
                    error.key = (*item.path, *error.key)
                    raise
        self._check()

    def _check(self) -> None:
        """Raise an InputError where the fields do not fit together."""

    def _check_model(self, model: Any) -> None:
        """Raise an InputError where the record does not fit the model that holds it."""

    @classmethod
    def _from_table(cls, table: Any, convert: Convert) -> Self:
        """The record that a table of a problem file describes."""
        return cls(**_arguments(entries(cls), table, convert, 0))

    def _to_table(self) -> dict[str, Any]:
        """The table that describes this record, without the values that are defaults."""
        table: dict[str, Any] = {"kind": self.kind} if self.kind else {}
        for item in entries(type(self)):
            value = getattr(self, item.name)
            overrules = isinstance(item.default, Implied) and not isinstance(value, Implied)
            if value is not None and (value != item.default or overrules or isinstance(value, Record)):
                inner = table
                for part in item.path[:-1]:
                    inner = inner.setdefault(part, {})
                inner[item.path[-1]] = item.kind.dump(value)
        return table

    @classmethod
    def _schema(cls) -> Schema:
        schema = _table_schema()
        schema["description"] = (cls.__doc__ or "").strip().partition("\n")[0]
        if cls.kind:
            schema["properties"]["kind"] = {"const": cls.kind}
            schema["required"].append("kind")
        for item in entries(cls):
            inner = schema
            for part in item.path:
                if item.default is MISSING and part not in inner["required"]:
                    inner["required"].append(part)
                last = part == item.path[-1]
                inner = inner["properties"].setdefault(part, item.kind.schema() if last else _table_schema())
        return schema


def _is_implied(value: object, item: Entry) -> bool:
    return isinstance(value, Implied) and isinstance(item.default, Implied) and value == item.default


def from_table(record_class: type[SomeRecord], table: Any, convert: Convert) -> SomeRecord:
    """The record that a table of a problem file describes."""
    return record_class._from_table(table, convert)  # noqa: SLF001


def table_of(record: Record) -> dict[str, Any]:
    """The table that describes a record in a problem file."""
    return record._to_table()  # noqa: SLF001


def schema_of(record_class: type[Record]) -> Schema:
    """The JSON schema of that table."""
    return record_class._schema()  # noqa: SLF001


def check_fit(record: Record, model: Record) -> None:
    """Refuse a load, a support or a check that does not fit its model."""
    record._check_model(model)  # noqa: SLF001


def _table_schema() -> Schema:
    return {"type": "object", "properties": {}, "required": [], "additionalProperties": False}


def match_keys(table: Any, known: Iterable[str]) -> dict[str, Any]:
    """The table with its keys spelt as the known ones. Unknown keys are errors."""
    if not isinstance(table, Mapping):
        raise InputError(f"expected a table of keys and values, not {shown(table)}.")
    names = list(dict.fromkeys(known))
    matched = {}
    for written, value in table.items():
        name = written if written in names else next((n for n in names if keyword(n) == keyword(written)), None)
        if name is None:
            raise InputError(f"unknown key. {suggest(written, names)}", (written,))
        if name in matched:
            raise InputError(f"'{name}' is given twice. Remove one.", (written,))
        matched[name] = value
    return matched


def take_key(table: Any, name: str) -> tuple[Any, dict[str, Any]]:
    """The value of one key in any letter case (None if it is absent), and the rest of the table."""
    if not isinstance(table, Mapping):
        raise InputError(f"expected a table of keys and values, not {shown(table)}.")
    written = name if name in table else next((key for key in table if keyword(key) == keyword(name)), None)
    return table.get(written), {key: value for key, value in table.items() if key != written}


def _arguments(items: Iterable[Entry], table: Any, convert: Convert, depth: int) -> dict[str, Any]:
    groups: dict[str, list[Entry]] = {}
    for item in items:
        groups.setdefault(item.path[depth], []).append(item)
    given = match_keys(table, groups)
    arguments: dict[str, Any] = {}
    for key, group in groups.items():
        if key not in given:
            if any(item.default is MISSING for item in group):
                raise InputError(f"'{key}' is missing. Add it.")
            continue
        with located(key):
            if len(group[0].path) > depth + 1:
                arguments |= _arguments(group, given[key], convert, depth + 1)
            else:
                arguments[group[0].name] = group[0].kind.load(given[key], convert)
    return arguments


class OneOf(Kind):
    """A record of one of these classes. In a problem file its `kind` key picks the class."""

    def __init__(self, *classes: type[Record]) -> None:
        self._classes = classes

    def classes(self) -> tuple[type[Record], ...]:
        return self._classes

    def clean(self, value: Any) -> Record:
        if not isinstance(value, self.classes()):
            names = ", ".join(record.__name__ for record in self.classes())
            wanted = f"one of {names}" if len(self.classes()) > 1 else names
            raise InputError(f"expected {wanted}, not {shown(value)}.")
        return value

    def load(self, value: Any, convert: Convert) -> Record:
        by_kind = {record.kind: record for record in self.classes()}
        if list(by_kind) == [""]:
            return from_table(by_kind[""], value, convert)
        kind, rest = take_key(value, "kind")
        if kind is None:
            raise InputError(f"'kind' is missing. Add one of: {', '.join(by_kind)}.")
        if not isinstance(kind, str) or keyword(kind) not in by_kind:
            raise InputError(f"{shown(kind)} is not known here. {suggest(kind, by_kind)}", ("kind",))
        return from_table(by_kind[keyword(kind)], rest, convert)

    def dump(self, value: Any) -> Any:
        return table_of(value)

    def schema(self) -> Schema:
        schemas = [schema_of(record) for record in self.classes()]
        return schemas[0] if len(schemas) == 1 else {"anyOf": schemas}


@dataclass(frozen=True)
class Named(ByName):
    """A dictionary by name in Python; a list of tables, each with a `name`, in a problem file.

    With `key`, the values are not records, and a table holds its value under that key.
    """

    key: str | None = None

    def load(self, value: Any, convert: Convert) -> Any:
        if not isinstance(value, list):
            raise InputError("expected a list of tables. Double the brackets of the heading, as in [[probes]].")
        done: dict[str, Any] = {}
        for index, table in enumerate(value):
            with located(index):
                name, rest = take_key(table, "name")
                if name is None:
                    raise InputError("'name' is missing. Add it.")
                with located("name"):
                    if Text().clean(name) in done:
                        raise InputError(f"the name '{name}' is used twice. Give each entry its own.")
                done[name] = self._load_one(rest, lambda item: self.item.load(item, convert))
        return done

    def _load_one(self, table: dict[str, Any], load: Callable[[Any], Any]) -> Any:
        if self.key is None:
            return load(table)
        if not (given := match_keys(table, [self.key])):
            raise InputError(f"'{self.key}' is missing. Add it.")
        with located(self.key):
            return self.item.clean(load(given[self.key]))

    def dump(self, value: Any) -> Any:
        tables = {name: self.item.dump(item) for name, item in value.items()}
        return [{"name": name} | ({self.key: table} if self.key else table) for name, table in tables.items()]

    def schema(self) -> Schema:
        item = self.item.schema()
        if self.key:
            item = _table_schema() | {"properties": {self.key: item}, "required": [self.key]}
        for option in item.get("anyOf", [item]):
            option["properties"]["name"] = {"type": "string"}
            option["required"].append("name")
        return {"type": "array", "items": item}
