"""A hook for mkdocs that lists every public name on the reference page, so that no list is kept by hand."""

import inspect
import textwrap
from collections.abc import Callable, Iterator
from types import ModuleType

import scheibe as sb
from scheibe.core.records import Record

MARK = "<!-- every public name -->"
MODULES = (sb, sb.design, sb.plots, sb.bortsch, sb.classical)


def explanations(thing: object) -> list[str]:
    """The docstrings of a record's bases, which explain the arguments that it inherits."""
    if not (inspect.isclass(thing) and issubclass(thing, Record)):
        return []
    bases = [base for base in thing.__mro__[1:] if issubclass(base, Record) and base is not Record]
    return [inspect.cleandoc(base.__doc__) for base in bases if "`" in (base.__doc__ or "")]


def call_of(name: str, thing: Callable[..., object]) -> Iterator[str]:
    """How to call it, with the arguments that it inherits. What only scheibe makes has none."""
    if inspect.isclass(thing) and not issubclass(thing, Record):
        return
    parameters = [own.replace(annotation=own.empty) for own in inspect.signature(thing).parameters.values()]
    call = textwrap.fill(f"{name}{inspect.Signature(parameters)}", 90, subsequent_indent="    ")
    yield textwrap.indent(call, "    ")


def entries(module: ModuleType) -> Iterator[str]:
    yield f"## `{module.__name__}`"
    for name in sorted(module.__all__, key=str.lower):
        thing = getattr(module, name)
        if inspect.ismodule(thing):
            continue
        yield f"### `{name}`"
        yield from call_of(name, thing)
        yield f"::: {thing.__module__}.{thing.__qualname__}"
        yield from ("> " + text.replace("\n", "\n> ") for text in explanations(thing))


def on_page_markdown(markdown: str, **_: object) -> str:
    if MARK not in markdown:
        return markdown
    return markdown.replace(MARK, "\n\n".join(entry for module in MODULES for entry in entries(module)))
