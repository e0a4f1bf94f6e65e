"""How models and results show themselves. The report lies above `core`, so `scheibe.rendering` hands these down."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from scheibe.viewer import View

result_text: Callable[[Any], str]  # of a solved or a stored result
result_html: Callable[[Any], str]
result_view: Callable[[Any], View]
model_html: Callable[[Any], str]
