"""A comparison's options, and its verdict in a few words and figures."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Literal

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard.panels.compare.plan_choice import Choice
from dashboard.panels.shared import downloads
from dashboard.setting_words import side_by_side
from dashboard.state.cache import remembered
from dashboard.text import escape
from engine.charts.listings import in_sentence, meaning_of
from engine.review import Comparison, Difference, compare
from engine.review.comparison.settings_used import MadeWith, settings_sentences
from engine.review.comparison.sides import Side
from engine.words.counting import counted

_compare = remembered(compare)


@dataclass(frozen=True)
class Compared:
    comparison: Comparison
    names: tuple[str, str]
    origins: tuple[str, ...]  # notices of how the plans came to be scored under one week
    settings: str  # those that differ, and whose score the plans; empty if all are the same

    @property
    def sides(self) -> tuple[Side, Side]:
        return self.comparison.first, self.comparison.second


def prepare(first: Choice, second: Choice, owner: str, bar: DeltaGenerator) -> Compared:
    """Compare the two, and add the downloads to `bar`, which holds the choice of plans.

    `owner` is the plan or week whose settings score both.
    """
    names = (f"{first.name} (baseline)" if first.name == second.name else first.name, second.name)
    brief = brief_names(names)
    spoken = in_sentence(brief[0]), in_sentence(brief[1])
    scored = partial(_compare, second.week, first.plan, second.plan, names=spoken)
    comparison = scored()
    if not comparison.same_coverage and st.toggle(
        "In every figure and view, only the requests that both plans serve",
        key="common_only",
        help="Trucks skip the other requests, on both sides. Nothing is planned again.",
    ):
        comparison = scored(common_only=True)
    made = MadeWith(spoken[0], first.plan, first.settings), MadeWith(spoken[1], second.plan, second.settings)
    settings = " ".join(settings_sentences(second.week, owner, *made, side_by_side))
    compared = Compared(comparison, names, tuple(dict.fromkeys(first.notices + second.notices)), settings)
    with bar:
        downloads.menu(second.week, second.plan, report=partial(_report, compared))
    return compared


def brief_names(names: Sequence[str]) -> list[str]:
    """Such as "Plan 3", without what its brackets say, if that still tells them apart."""
    brief = [re.sub(r"^(Plan \d+) \(.*\)", r"\1", name) for name in names]
    return brief if len(set(brief)) == len(names) else list(names)


def summary(compared: Compared) -> None:
    """What makes the two unlike stands above the figures. All else to bear in mind is folded below them."""
    comparison, notes = compared.comparison, [*compared.comparison.notices, *compared.origins]
    st.markdown(escape(comparison.headline))
    if compared.settings:
        st.info(escape(compared.settings), icon=":material/tune:")
    alarms = [notes.pop(0)] if comparison.left_out else []
    alarms += [
        f"See Broken rules: {in_sentence(name)} breaks {counted(len(side.verdict.violations), 'rule')}."
        for name, side in zip(compared.names, compared.sides, strict=True)
        if side.verdict.violations
    ]
    if alarms:
        st.warning(escape(" ".join(alarms)), icon=":material/warning:")
    _tiles(comparison)
    if notes:
        with st.expander(
            f"{counted(len(notes), 'note')} to read before you quote this", icon=":material/info:"
        ):
            st.markdown("\n".join(f"- {escape(note)}" for note in notes))


def _tiles(comparison: Comparison) -> None:
    tiles = comparison.tiles
    for column, each in zip(st.columns([5, *[4] * (len(tiles) - 1)], gap="xsmall"), tiles, strict=True):
        label, _, value, change = each.texts
        arrow: Literal["auto", "off"] = "auto" if change else "off"
        colour, meaning = _colour(each), meaning_of(comparison.week, each.measure.key)
        column.metric(
            label, value, change or "no change", colour, help=meaning, delta_arrow=arrow, border=True
        )


def _colour(difference: Difference) -> Literal["green", "red", "off"]:
    return "green" if difference.outcome == "better" else "red" if difference.outcome == "worse" else "off"


def _report(compared: Compared) -> str:
    from dashboard.panels.shared.saved_studies import report_sections
    from engine.exports.report import plan_report

    comparison, (baseline_name, name) = compared.comparison, compared.names
    notes = [*compared.origins, *(comparison.notices[:1] if comparison.left_out else ())]
    notes += [compared.settings] if compared.settings else []
    plans = comparison.second.plan, comparison.first.plan
    steps = report_sections(comparison.week) if comparison.first.plan.recorded else []
    return plan_report(
        comparison.week, *plans, name=name, baseline_name=baseline_name, notes=notes, after_summary=steps
    )
