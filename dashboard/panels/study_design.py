"""Choosing a study's question, weeks and effort, and starting it."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from dashboard import state
from dashboard.page import problems_shown
from dashboard.panels import study_job
from dashboard.panels.study_forms import parameter_form
from dashboard.text import count, escape
from engine.files.samples import sample_names, sample_week
from engine.model import Week
from engine.store import WeekStore
from engine.studies import KINDS, Study, define, design_study, expected_seconds, save_study
from engine.studies.statistics import FEWEST_PAIRS
from engine.studies.wording import roughly
from engine.studies.workers import core_count

_SECONDS = {"Glance": 1, "Quick": 5, "Normal": 20, "Thorough": 60}


def render(week: Week) -> None:
    titles = {kind: definition.title for kind, definition in KINDS.items()}
    kind = st.pills(
        "What do you want to know?",
        titles,
        default="transfers",
        required=True,
        format_func=titles.__getitem__,
    )
    assert kind is not None
    question, effort = st.columns([3, 2], border=True)
    with question:
        st.subheader(titles[kind], anchor=False)
        st.markdown(KINDS[kind].question())
        parameters = parameter_form(kind, week)
    with effort:
        weeks = _weeks(week)
        pace = st.segmented_control(
            "Effort for each run",
            _SECONDS,
            default="Quick",
            required=True,
            help=", ".join(f"{name}: {seconds} s" for name, seconds in _SECONDS.items()),
        )
        left, right = st.columns([1, 2])
        seeds = left.number_input(
            "Seeds",
            1,
            100,
            KINDS[kind].default_seeds,
            help="Each variant is planned this often, as the search is random.",
        )
        name = right.text_input("Name", placeholder=titles[kind], max_chars=120)
        if parameters is None:
            st.button("Start study", disabled=True, icon=":material/play_arrow:")
            return
        options = state.workspace().options.changed(
            {"method": "default", "seconds": _SECONDS[pace or "Quick"], "iterations": None, "threads": 1}
        )
        with problems_shown():
            _offer(design_study(define(kind, parameters), weeks(), options, seeds=seeds, name=name))


def _weeks(week: Week) -> Callable[[], list[Week]]:
    """Draws the choice of weeks, and gives the function that reads them."""
    others = {
        f"{saved.name} (saved)": partial(_saved, saved.name, str(saved.saved)) for saved in WeekStore().list()
    }
    others |= {f"{name} (synthetic sample)": partial(_sample, name) for name in sample_names()}
    chosen = st.multiselect("Weeks", ["The open week", *others], "The open week")
    alike = set(chosen) - {"The open week"} and st.checkbox("All under the open week’s settings", True)
    settings = week.settings.model_dump(exclude={"week"}) if alike else {}
    return lambda: [others[name]().with_settings(settings) if name in others else week for name in chosen]


@st.cache_resource(max_entries=64, show_spinner=False)
def _saved(name: str, saved_at: str) -> Week:
    """`saved_at` keeps the cache from serving a week that has since been saved anew."""
    return WeekStore().open(name)


@st.cache_resource(show_spinner=False)
def _sample(name: str) -> Week:
    return sample_week(name)


def _offer(study: Study) -> None:
    cores = core_count()
    time = roughly(expected_seconds(study, cores))
    st.markdown(f"Takes **{time}**: {count(len(study.runs), 'run')} on {count(cores, 'core')}.")
    st.caption(f"{count(len(study.variant_names), 'variant')}: {escape('; '.join(study.variant_names))}")
    if len(study.weeks) * len(study.seeds) < FEWEST_PAIRS:
        st.caption(f"With fewer than {FEWEST_PAIRS} seeds, no difference can be told from noise.")
    busy = study_job.is_busy()
    if st.button("Start study", type="primary", disabled=busy, icon=":material/play_arrow:") and not busy:
        study_job.start(save_study(study))
        st.rerun()
    if busy:
        st.caption("A study is running. Wait for it, or stop it under Results.")
