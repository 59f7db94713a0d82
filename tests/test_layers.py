"""Imports run one way, and no folder grows beyond what a newcomer can take in."""

import ast
from collections import Counter, defaultdict
from functools import cache
from graphlib import TopologicalSorter
from itertools import takewhile
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
LAYERS = [
    "engine.model",
    "engine.words",
    "engine.rules",
    "engine.folders",
    "engine.cores",
    "engine.highs",
    "engine.linear_program",
    "engine.geo",
    "engine.files",
    "engine.review",
    "engine.sites",
    "engine.carrier",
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
        # The clock, the checker and the kernels count hours apart, so that each can test the others.
        ("engine.search", "engine.rules.driver"),
        ("engine.review.checker", "engine.rules.driver"),
        ("engine.review.reading", "engine.rules.driver"),
        ("engine.review.verdict", "engine.rules.driver"),
        ("engine.rules.__init__", "engine.rules.driver"),
        ("engine.planning", "engine.search.kernels"),
        ("engine.planning", "engine.search.worker"),
        ("engine.planning", "engine.search.packing.instance"),
    ],
)
def test_what_a_package_must_not_know(package, barred):
    paths = [path for path in SOURCES if within(name_of(path), package)]
    assert paths
    assert [name_of(path) for path in paths if any(within(name, barred) for name in imports_of(path))] == []


def module_of(name):
    """The module that `name` is, or that it is imported from."""
    path = ROOT.joinpath(*name.split("."))
    return name if path.is_dir() or path.with_suffix(".py").exists() else name.rpartition(".")[0]


@cache
def imports_among_neighbours():
    """For each folder, which of its files and folders import which."""
    graphs = defaultdict(lambda: defaultdict(set))
    for path in SOURCES:
        source = name_of(path).split(".")
        for name in imports_of(path):
            target = [*module_of(name).split("."), "__init__"]
            shared = sum(takewhile(bool, map(str.__eq__, source, target)))
            if 0 < shared < len(source) and target != ["engine", "__init__"]:
                graphs[".".join(source[:shared])][source[shared]].add(target[shared])
    return graphs


@pytest.mark.parametrize("folder", sorted(imports_among_neighbours()))
def test_no_files_or_folders_import_each_other_in_a_circle(folder):
    TopologicalSorter(imports_among_neighbours()[folder]).prepare()  # raises, and names the circle


def test_no_folder_has_more_than_25_files():
    sizes = Counter(path.parent for path in SOURCES)
    assert {name_of(folder): size for folder, size in sizes.items() if size > 25} == {}
