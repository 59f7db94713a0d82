"""The docs' examples run, each page's in order from an empty folder, and their links lead somewhere."""

import re
import shlex
import tomllib
from pathlib import Path

import pytest
from typer.testing import CliRunner

from engine.cli.app import app
from engine.model import Settings
from engine.model.rule_sets import PRACTICE
from tests.promises.surface import MODULES, pinned

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def blocks(page):
    return re.findall(r"^```(\w+)\n(.*?)^```", page.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE)


def run(command):
    result = CliRunner().invoke(app, shlex.split(command, comments=True)[1:], catch_exceptions=False)
    assert result.exit_code == 0, f"{command}\n{result.output}"


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page)], ids=lambda page: page.name)
def test_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for language, text in blocks(page):
        if language == "python":
            exec(compile(text, page.name, "exec"), {"__name__": "example"})
        elif language == "toml":
            assert tomllib.loads(text)
        elif language == "csv":
            Path("orders.csv").write_text(text, encoding="utf-8")
            run("bulkplan import orders.csv --out imported")
        elif language == "sh":
            for command in re.findall(r"^bulkplan \w.*", text.replace("\\\n", " "), re.MULTILINE):
                run(command)


@each_page
def test_pages_name_only_what_is_public(page):
    text = page.read_text(encoding="utf-8")
    imports = re.findall(r"^from (engine\S*) import (.*)", text, re.MULTILINE)
    names = {f"{module}.{name}" for module, listed in imports for name in listed.split(", ")}
    names |= set(re.findall(r"`(engine(?:\.\w+)+)", text))
    assert names - pinned() - set(MODULES) == set()


@pytest.mark.parametrize(
    "page", sorted((ROOT / "docs" / "planners").glob("*.md")), ids=lambda page: page.name
)
def test_planners_pages_have_no_flags_or_code(page):
    assert re.findall(r"```|--\w+|\b\w+_\w+|`bulkplan", page.read_text(encoding="utf-8")) == []


def test_the_listed_settings_are_those_of_the_two_sets_of_rules():
    page = blocks(ROOT / "docs" / "files.md")
    published, practice = (tomllib.loads(text) for language, text in page if language == "toml")
    defaults = Settings().model_dump(exclude={"week", "categories", "rates"}, exclude_none=True)
    assert published == defaults | {"week": published["week"]}
    assert Settings().changed(practice) == Settings().changed(PRACTICE.changes)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@each_page
def test_links(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)
    for link in re.findall(r"\]\((?!https?:)([^)]+)\)", prose):
        file, _, anchor = link.partition("#")
        target = page.parent / file if file else page
        assert target.exists(), link
        assert not anchor or anchor in anchors(target), link


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"({page.relative_to(ROOT).as_posix()})" not in readme] == []
