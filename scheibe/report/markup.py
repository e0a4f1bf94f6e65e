"""The HTML templates, which escape every text, and figures as part of the page."""

from __future__ import annotations

from base64 import b64encode
from functools import cache
from io import BytesIO
from typing import Any

from scheibe.core.reading import SYMBOL, symbol_parts


def render(template: str, **values: Any) -> str:
    return _templates().get_template(template).render(**values)


def image(figure: Any, dpi: int) -> dict[str, Any]:
    """A figure as a PNG inside a URL, with its size in inches."""
    content = BytesIO()
    figure.savefig(content, format="png", dpi=dpi)
    url = "data:image/png;base64," + b64encode(content.getvalue()).decode()
    return {"url": url, "width": figure.get_figwidth(), "height": figure.get_figheight()}


@cache
def _templates() -> Any:
    import jinja2

    loader = jinja2.PackageLoader("scheibe.report")
    templates = jinja2.Environment(
        loader=loader, autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    templates.filters["formula"] = _formula
    return templates


def _formula(text: str) -> str:
    """Symbols with Greek letters and lowered indices. All else is escaped."""
    from markupsafe import Markup

    pieces = []
    end = 0
    for match in SYMBOL.finditer(text):
        letter, indices = symbol_parts(match)
        pieces += [text[end : match.start()], letter, Markup("<sub>{}</sub>").format(",".join(indices))]
        end = match.end()
    return Markup().join([*pieces, text[end:]])
