"""The gallery: each bundled example with its picture and its command."""

from dataclasses import replace
from pathlib import Path

import scheibe as sb
from scheibe.examples import descriptions, path_of

PAGE = Path(__file__).parents[1] / "gallery.md"
WIDTH = 620  # pixels
HEAD = """# Gallery

Each example is a problem file that comes with scheibe. `scheibe example NAME` writes it into your folder, to edit.
Add `--report report.html` to a command for the calculation report, or `--view page.html` to explore the result.
"""


def page() -> str:
    parts = [HEAD]
    for name, description in descriptions().items():
        parts.append(
            f"## {name}\n\n{description}\n\n![The result of {name}](figures/gallery-{name}.png)\n\n"
            f"    scheibe run --example {name} --plot {name}.png\n"
        )
    return "\n".join(parts)


def draw(folder: Path) -> None:
    for name in descriptions():
        model = replace(sb.read(path_of(name)), checks=())  # the picture is that of the analysis
        figure = sb.plots.overview(model.solve())
        figure.savefig(folder / f"gallery-{name}.png", dpi=WIDTH / min(figure.get_figwidth(), 8))
    PAGE.write_text(page(), encoding="utf-8")
