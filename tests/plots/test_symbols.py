"""Each load and support has a symbol of its own, and an unknown one is never drawn as something else."""

import pytest

from scheibe.core.model import Load
from scheibe.plots import beam_model, meridian_model
from scheibe.plots.plane import slab_symbols, wall_symbols


class Unheard(Load):
    kind = "unheard"


@pytest.mark.parametrize(
    ("draw", "further_arguments"),
    [
        (wall_symbols.draw_load, 1),
        (wall_symbols.draw_support, 1),
        (slab_symbols.draw_load, 1),
        (slab_symbols.draw_support, 2),
        (beam_model.symbol_of, 1),
        (beam_model.draw_support, 2),
        (meridian_model.draw_support, 3),
    ],
)
def test_a_record_without_a_symbol_is_an_error(draw, further_arguments):
    with pytest.raises(NotImplementedError, match="Unheard has no symbol"):
        draw(Unheard(), *[None] * further_arguments)
