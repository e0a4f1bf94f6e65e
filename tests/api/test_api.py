"""The public names and signatures are permanent. After adding to them, run this file to renew `api.txt`."""

import argparse
import dataclasses
import inspect
import os
import re
import subprocess
import sys
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import get_args, get_type_hints

import numpy as np
import pytest

import scheibe as sb
from scheibe.cli import COMMANDS
from scheibe.core.tables import Quantity, Table
from scheibe.fields.trajectories import Trajectories
from scheibe.plots.choice import PICTURES

SNAPSHOT = Path(__file__).parent / "api.txt"
STORED = Path(__file__).parents[1] / "stored"
MODULES = (sb, sb.bortsch, sb.classical, sb.design, sb.plots)
NET_SOLUTIONS = (sb.bortsch.Solution, sb.bortsch.FittedSolution)
MADE_BY_SCHEIBE = (sb.Result, sb.StoredResult, sb.Drawing, *NET_SOLUTIONS, Table, Quantity, Trajectories)


def signature(function):
    """Without annotations, whose spelling changes between versions of Python."""
    parameters = [p.replace(annotation=p.empty) for p in inspect.signature(function).parameters.values()]
    return str(inspect.Signature([p for p in parameters if p.name != "self"]))


def described(name, thing):
    if not inspect.isclass(thing):
        yield name + signature(thing)
    elif issubclass(thing, Exception):
        yield f"{name} < {', '.join(base.__name__ for base in thing.__bases__)}"
    else:
        returned = issubclass(thing, MADE_BY_SCHEIBE)
        yield name if returned else name + signature(thing)
        fields = {field.name for field in dataclasses.fields(thing)} if dataclasses.is_dataclass(thing) else set()
        members = {*dir(thing), *fields} if returned else {*dir(thing)} - fields
        for member in sorted(member for member in members - {*dir(tuple)} if not member.startswith("_")):
            value = getattr(thing, member, None)
            if member == "kind" and not returned:
                yield from [f"{name}.kind = {value}"] * bool(value)
            elif member == "quantities":
                yield f"{name}.quantities = {' '.join(quantity.name for quantity in value)}"
            else:
                is_method = inspect.isfunction(value) or inspect.ismethod(value)
                yield f"{name}.{member}{signature(value) if is_method else ''}"


def plot_options():
    """What `**options` takes, for each kind of subject. Each option has a line, so that a new one only adds a line."""
    for load in dict.fromkeys(PICTURES.values()):
        pictures = load()
        kind = pictures.subject
        for name, drawing in sorted(pictures.offered().items()):
            yield f"plots.{name} of a {kind}"
            for option in inspect.signature(drawing).parameters.values():
                if option.kind == option.KEYWORD_ONLY and option.name != "ax":
                    yield f"plots.{name} of a {kind}: {option.replace(annotation=option.empty)}"


def returned_members(name, returned):
    """The fields, properties and methods of a class that users get but cannot import, and of the records in it."""
    fields = get_type_hints(returned)
    for member in sorted({*fields, *dir(returned)} - {*dir(tuple)}):
        if not member.startswith("_"):
            value = getattr(returned, member, None)
            yield f"{name}.{member}{signature(value) if inspect.isfunction(value) else ''}"
    for member, hint in fields.items():
        for part in (hint, *get_args(hint)):
            if hasattr(part, "_fields") or dataclasses.is_dataclass(part):
                yield from returned_members(f"{name}.{member}[]", part)


def classical_fields():
    for name in sorted(sb.classical.__all__):
        method = getattr(sb.classical, name)
        if inspect.isfunction(method):
            yield from returned_members(f"classical.{name}()", get_type_hints(method)["return"])


def interface():
    for module in MODULES:
        for name in sorted(module.__all__):
            if not inspect.ismodule(thing := getattr(module, name)):
                yield from described(f"{module.__name__}.{name}".removeprefix("scheibe."), thing)
    for returned in (Table, Quantity, Trajectories):
        yield from described(returned.__name__, returned)
    for command, (module, _) in COMMANDS.items():
        module.add_arguments(parser := argparse.ArgumentParser(add_help=False))
        for action in parser._actions:
            yield f"scheibe {command} {' '.join(action.option_strings) or action.metavar}"
    yield from plot_options()
    yield from classical_fields()


def python(*words, folder):
    environment = os.environ | {"PYTHONPATH": str(Path(sb.__file__).parents[1])}
    return subprocess.run([sys.executable, *words], cwd=folder, env=environment, capture_output=True, text=True)


def extends(new, old):
    """Whether a signature is an older one with more keywords, all of them optional. An old one may gain a default."""
    new_head, _, new_keywords = new.removesuffix(")").partition("*, ")
    old_head, _, old_keywords = old.removesuffix(")").partition("*, ")
    new_head = new_head.rstrip(", ")
    if not new_keywords or old_head.rstrip(", ") not in (new_head, new_head.replace("=None", "")):
        return False
    kept = set(re.split(r", (?=[a-zA-Z_*])", old_keywords)) - {""}
    offered = set(re.split(r", (?=[a-zA-Z_*])", new_keywords))
    made_optional = {keyword.partition("=")[0] for keyword in offered}
    return kept <= offered | made_optional and all("=" in keyword for keyword in offered - kept)


def test_only_optional_keywords_extend_a_signature():
    assert extends("f(a, *, b=1)", "f(a)") and extends("f(*, a, c='', b=(1, 2))", "f(*, a, b=(1, 2))")
    for changed in ("f(a, *, b=1, c)", "f(a, *, b=2, c=1)", "f(a, *, c=1)", "f(z, *, b=1, c=1)", "g(a, *, b=1)"):
        assert not extends(changed, "f(a, *, b=1)")


def test_the_interface_is_that_of_the_snapshot():
    stored, present = set(SNAPSHOT.read_text("utf-8").splitlines()), set(interface())
    lost = [old for old in stored - present if not any(extends(new, old) for new in present)]
    assert sorted(lost) == [], "users rely on these"
    assert sorted(present - stored) == [], "if these are meant to be public, run tests/api/test_api.py"


def test_the_package_offers_what_its_parts_offer():
    assert set(sb.__all__) <= set(dir(sb))
    for part in ("walls", "slabs", "shallow", "shells", "beams", "files", "report", "studies"):
        package = import_module(f"scheibe.{part}")
        for name in package.__all__:
            assert getattr(sb, name) is getattr(package, name)


@pytest.mark.parametrize("module", MODULES, ids=lambda module: module.__name__)
def test_every_public_name_is_explained(module):
    docs = {name: inspect.getdoc(getattr(module, name)) for name in module.__all__}
    assert [name for name, text in docs.items() if not text or text.startswith(f"{name}(")] == []


@pytest.mark.parametrize("kind", ["wall", "slab", "shallow-shell", "shell", "beam"])
def test_extremes_and_envelopes_read_alike_in_every_kind(kind):
    result = sb.read(STORED / f"{kind}.toml").solve()
    name = result.quantities[0].name
    found = result.extremes(name)
    for side in ("min", "max"):
        place = found[f"{side}_at"][:2] if kind == "shell" else found[f"{side}_at"]
        assert result.at(place)[name] == pytest.approx(found[side], abs=1e-4 * np.max(found.max - found.min))
    for ask in (result.extremes, partial(result.envelope, place)):
        with pytest.raises(sb.InputError, match=f"quantity: 'strain' is not known.*{name}"):
            ask("strain")


def test_help_does_not_wait_for_numpy(tmp_path):
    done = python("-X", "importtime", "-m", "scheibe", "run", "--help", folder=tmp_path)
    assert done.returncode == 0 and "scheibe.cli" in done.stderr and "numpy" not in done.stderr


def test_a_users_own_grids_is_named_and_not_run(tmp_path):
    (tmp_path / "grids.py").write_text("print('run')", encoding="utf-8")
    done = python("-m", "scheibe", "example", folder=tmp_path)
    assert (done.stdout, len(done.stderr.splitlines())) == ("", 1)
    assert "grids.py hides scheibe's own package 'grids'" in done.stderr


if __name__ == "__main__":
    lines = dict.fromkeys([*SNAPSHOT.read_text("utf-8").splitlines(), *interface()])  # it only gains lines
    SNAPSHOT.write_text("\n".join(lines) + "\n", encoding="utf-8")
