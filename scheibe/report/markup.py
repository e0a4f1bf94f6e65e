"""The HTML templates, which escape every text, and figures as part of the page."""

from __future__ import annotations

from base64 import b64encode
from functools import cache
from io import BytesIO
from typing import Any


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
    return jinja2.Environment(
        loader=loader, autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
