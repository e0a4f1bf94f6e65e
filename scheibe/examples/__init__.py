"""The bundled problem files. The first line of each describes it; a drawing that it reads has the same stem."""

from __future__ import annotations

from pathlib import Path

from scheibe.core.errors import InputError, suggest
from scheibe.core.fields import keyword

_FOLDER = Path(__file__).parent


def descriptions() -> dict[str, str]:
    paths = sorted(_FOLDER.glob("*.toml"), key=lambda path: path.stem)
    return {path.stem: path.read_text(encoding="utf-8").partition("\n")[0].lstrip("# ") for path in paths}


def path_of(name: str) -> Path:
    names = list(descriptions())
    wanted = keyword(name).removesuffix(".toml")
    if wanted not in names:
        raise InputError(f"there is no example '{name}'. {suggest(name, names)}")
    return _FOLDER / f"{wanted}.toml"


def files_of(name: str) -> list[Path]:
    """The problem file, then the drawings that belong to it."""
    problem = path_of(name)
    return [problem, *sorted(set(_FOLDER.glob(f"{problem.stem}.*")) - {problem})]
