"""How models and results show themselves. The report lies above `core`, so `scheibe.rendering` hands these down."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

result_text: Callable[[Any], str]  # of a solved or a stored result
result_html: Callable[[Any], str]
model_html: Callable[[Any], str]
