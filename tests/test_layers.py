"""Imports run one way."""

import ast
from functools import cache
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
LAYERS = [
    "engine.model",
    "engine.folders",
    "engine.cores",
    "engine.highs",
    "engine.geo",
    "engine.files",
    "engine.review",
    "engine.orders",
    "engine.exact",
    "engine.search.kernels",
    "engine.search",
    "engine.synthetic",
    "engine.planning",
    "engine.store",
    "engine.charts",
    "engine.exports",
    "engine.studies",
    "engine.cli",
    "dashboard",
]
SOURCES = sorted(path for package in ("engine", "dashboard") for path in (ROOT / package).rglob("*.py"))
SOURCES.remove(ROOT / "engine" / "__init__.py")


def name_of(path):
    return ".".join(path.relative_to(ROOT).with_suffix("").parts)


@cache
def imports_of(path):
    return list(imported_names(path))


def imported_names(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{path} has a relative import"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def within(name, package):
    return f"{name}.".startswith(f"{package}.")


def layer(name):
    return next((index for index, package in enumerate(LAYERS) if within(name, package)), len(LAYERS))


def test_every_module_has_a_layer_and_imports_only_from_it_or_below():
    assert [name_of(path) for path in SOURCES if layer(name_of(path)) == len(LAYERS)] == []
    upward = [
        (name_of(path), name)
        for path in SOURCES
        for name in imports_of(path)
        if name.split(".")[0] in ("engine", "dashboard") and layer(name) > layer(name_of(path))
    ]
    assert upward == []


@pytest.mark.parametrize(
    ("package", "barred"),
    [
        ("engine", "streamlit"),
        ("dashboard.charts", "streamlit"),
        ("engine.review", "numba"),
        ("engine.search.kernels", "engine.review"),
        ("engine.search.kernels", "engine.model"),
        ("dashboard", "engine.search.kernels"),
    ],
)
def test_what_a_package_must_not_know(package, barred):
    paths = [path for path in SOURCES if within(name_of(path), package)]
    assert paths
    assert [name_of(path) for path in paths if any(within(name, barred) for name in imports_of(path))] == []
