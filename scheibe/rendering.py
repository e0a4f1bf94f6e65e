"""The renderers behind `print(result)` and a notebook's display. The report is imported only when one is used."""

from __future__ import annotations

from typing import TYPE_CHECKING

from scheibe.core import renderers

if TYPE_CHECKING:
    from scheibe.core.model import Model
    from scheibe.core.result import Result
    from scheibe.files.stored import AnyResult
    from scheibe.viewer import View

TEXT_WIDTH = 120  # characters, as the command prints into a pipe


def install() -> None:
    renderers.result_text = _result_text
    renderers.result_html = _result_html
    renderers.result_view = _result_view
    renderers.model_html = _model_html


def _result_text(result: AnyResult) -> str:
    from scheibe.report.terminal import result_text

    return result_text(result, TEXT_WIDTH)


def _result_html(result: Result) -> str:
    from scheibe.report.notebook import result_html

    return result_html(result)


def _result_view(result: Result) -> View:
    from scheibe.viewer.page import view_of

    return view_of(result)


def _model_html(model: Model) -> str:
    from scheibe.report.notebook import model_html

    return model_html(model)
