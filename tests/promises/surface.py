"""The public names, their arguments and the command-line flags, one fact a line.

After adding to them, run `python -m tests.promises.surface` to add the new lines to surface.txt.
"""

import dataclasses
import inspect
import re
import sys
import typing
from importlib import import_module
from pathlib import Path

import typer
from pydantic import BaseModel

from engine import Settings
from engine.cli.app import app
from engine.model.settings import flattened
from engine.studies import KINDS

PINNED = Path(__file__).with_name("surface.txt")
API_PAGE = Path(__file__).parents[2] / "docs" / "api.md"
MODULES = ("engine", "engine.orders", "engine.planning", "engine.studies")
BUILT_BY_USERS = ("Activity", "Ban", "Defaults", "Location", "Plan", "Request", "Truck", "Visit", "Week")
HOMES_OF_TYPES = (
    *MODULES,
    "engine.model",
    "engine.model.limits",
    "engine.planning.answers",
    "engine.review.comparison.sides",
    "engine.review.comparison.difference",
    "engine.review.history.rebuild",
    "engine.review.replay",
    "engine.studies.statistics",
)


def arguments(name, function):
    yield name
    parameters = [each for each in inspect.signature(function).parameters.values() if each.name != "self"]
    for position, each in enumerate(parameters):
        place = "by name" if each.kind is each.KEYWORD_ONLY else f"at {position}"
        yield f"{name}({each.name}) {place}"
        yield f"{name}({each.name}) is {'required' if each.default is each.empty else 'optional'}"


def options(name, model):
    for field, info in model.model_fields.items():
        yield f"{name}.{field}"
        if typing.get_origin(info.annotation) is typing.Literal:
            yield from (f"{name}.{field} takes {value}" for value in typing.get_args(info.annotation))
        for kind in (info.annotation, *typing.get_args(info.annotation)):
            if inspect.isclass(kind) and issubclass(kind, BaseModel):
                yield from options(f"{name}.{field}", kind)


def exported():
    for module in map(import_module, MODULES):
        for name in module.__all__:
            value, path = getattr(module, name), f"{module.__name__}.{name}"
            yield path
            if inspect.isclass(value) and issubclass(value, BaseModel):
                yield from options(path, value)
            elif name in BUILT_BY_USERS or (callable(value) and not inspect.isclass(value)):
                yield from arguments(path, value)


def fields_of(kind):
    if dataclasses.is_dataclass(kind):
        return [field.name for field in dataclasses.fields(kind)]
    return list(getattr(kind, "_fields", ()))


def members():
    """Those that the docs' table names, as far as they exist."""
    types = {name: value for home in HOMES_OF_TYPES for name, value in vars(import_module(home)).items()}
    table = API_PAGE.read_text(encoding="utf-8").partition("## Attributes and methods")[2].partition("##")[0]
    for name, cell in re.findall(r"^\| `(\w+)` \| (.*) \|$", table, re.MULTILINE):
        kind, fields = types[name], fields_of(types[name])
        for member in re.findall(r"`(\w+)`", cell) + (fields if "every field" in cell else []):
            value = None if member in fields else getattr(kind, member)
            path = f"{name}.{member}"
            yield from arguments(path, value) if inspect.isfunction(value) else [path]


def defaults():
    """A file that leaves a setting out must keep its meaning."""
    for key, value in flattened(Settings().model_dump(exclude_none=True)).items():
        yield f"setting {key} defaults to {float(value) if type(value) is int else value}"


def studies():
    for kind, definition in KINDS.items():
        yield f"study {kind}"
        yield from options(f"study {kind}", definition)


def command_line():
    root = typer.main.get_command(app)
    for name, command in {"": root, **root.commands}.items():
        path = f"bulkplan {name}".strip()
        yield path
        for position, each in enumerate(each for each in command.params if not is_flag(each)):
            yield f"{path}(argument {position}) is {'required' if each.required else 'optional'}"
        for each in filter(is_flag, command.params):
            for flag in each.opts + each.secondary_opts:
                yield f"{path}({flag}) is {'required' if each.required else 'optional'}"


def is_flag(parameter):
    return parameter.opts[0].startswith("-")


def surface():
    return {*exported(), *members(), *defaults(), *studies(), *command_line()}


def pinned():
    return set(PINNED.read_text(encoding="utf-8").splitlines())


def broken(before, now):
    """What is gone or has moved, and what an old call would now lack."""
    relaxed = {line.replace("is optional", "is required") for line in now}
    demanded = {
        line for line in now - before if line.endswith("is required") and line.split("(")[0] in before
    }
    return sorted((before - now - relaxed) | demanded)


if __name__ == "__main__":
    if faults := broken(pinned(), surface()):
        sys.exit("These promises are broken:\n" + "\n".join(faults))
    lines = sorted(surface() | pinned())
    PINNED.write_text("".join(f"{line}\n" for line in lines), encoding="utf-8", newline="\n")
