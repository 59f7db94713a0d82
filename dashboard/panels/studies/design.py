"""Choosing a study's question, weeks and effort, and starting it."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from dashboard import state, typed
from dashboard.page import problems_shown
from dashboard.panels.studies import study_job
from dashboard.panels.studies.forms import open_plan_of, parameter_form
from dashboard.state.cache import sample_named, saved_week
from dashboard.text import escape
from engine.cores import core_count
from engine.files.week.samples import sample_names
from engine.model import SearchOptions, Week
from engine.store import WeekStore
from engine.studies import KINDS, Study, define, design_study, expected_seconds, save_study
from engine.studies.definition import Definition
from engine.studies.kinds.tuning import ConstructionTuning, SearchTuning
from engine.studies.statistics import FEWEST_PAIRS
from engine.studies.wording import assumptions, roughly
from engine.words.counting import counted

_LISTED_VARIANTS = 20
_ADVANCED = ConstructionTuning.kind, SearchTuning.kind
_SECONDS = {"Glance": 1, "Quick": 5, "Normal": 20, "Thorough": 60}


def render(week: Week) -> None:
    questions = st.container()
    advanced = st.toggle("Advanced: tune the search itself", key="study-advanced", persist_state="session")
    kind = questions.pills(
        "What do you want to know?",
        [kind for kind in KINDS if advanced or kind not in _ADVANCED],
        default="transfers",
        required=True,
        format_func=lambda kind: KINDS[kind].title,
        key="study-kind",
        persist_state="session",
    )
    assert kind is not None
    typed.begin_form()
    question, running = st.columns([3, 2], border=True)
    with running:
        weeks = _weeks(week)
        options, seeds, name = _effort(KINDS[kind])
    study = None
    with question, problems_shown():
        st.subheader(KINDS[kind].title, anchor=False)
        st.markdown(KINDS[kind].question())
        parameters = parameter_form(kind, week)
        if parameters is not None and not typed.unreadable():
            definition, chosen = define(kind, parameters), weeks()
            plan = open_plan_of(chosen) if definition.takes_a_plan else None
            study = design_study(definition, chosen, options, seeds=seeds, name=name, plan=plan)
            show_assumptions(study)
            _variants(study)
    with running:
        _offer(study)


def _effort(kind: type[Definition]) -> tuple[SearchOptions, int, str]:
    pace = st.segmented_control(
        "Effort for each run",
        _SECONDS,
        default="Quick",
        required=True,
        help=", ".join(f"{name}: {seconds} s" for name, seconds in _SECONDS.items()),
        wrap=True,
        key="study-effort",
        persist_state="session",
    )
    left, right = st.columns([1, 2])
    why = "Runs differ by chance, so each variant is planned this often. More repeats show finer effects."
    with left:
        key = f"study-seeds-{kind.kind}"
        seeds = typed.number(
            "Repeats", kind.default_seeds, 1, 100, help=why, key=key, persist_state="session"
        )
    name = right.text_input("Name", placeholder=kind.title, max_chars=120)
    effort = {"method": "default", "seconds": _SECONDS[pace or "Quick"], "iterations": None, "threads": 1}
    return state.current_workspace().options.changed(effort), seeds, name


def show_assumptions(study: Study) -> None:
    st.caption("  \n".join(map(escape, assumptions(study))))


def _variants(study: Study) -> None:
    baseline, names = study.baseline().name, study.variant_names
    labels = [f"**{escape(name)}**" if name == baseline else escape(name) for name in names]
    badges = [f":gray-badge[{label}]" for label in labels]
    with st.container(gap="xxsmall"):
        st.caption(f"Compares {counted(len(names), 'variant')}. The baseline is {escape(baseline)}.")
        st.markdown(" ".join(badges[:_LISTED_VARIANTS]) + (" …" if len(badges) > _LISTED_VARIANTS else ""))


def _weeks(week: Week) -> Callable[[], list[Week]]:
    """Draws the choice of weeks, and gives the function that reads them."""
    others = {f"{saved.name} (saved)": partial(saved_week, saved) for saved in WeekStore().list()}
    others |= {f"{name} (synthetic sample)": partial(sample_named, name) for name in sample_names()}
    chosen = st.multiselect("Weeks", ["The open week", *others], "The open week")
    alike = set(chosen) - {"The open week"} and st.checkbox("All under the open week’s settings", True)
    settings = week.settings.model_dump(exclude={"week"}) if alike else {}
    return lambda: [others[name]().with_settings(settings) if name in others else week for name in chosen]


def _offer(study: Study | None) -> None:
    if study:
        cores = core_count()
        time = roughly(expected_seconds(study, cores))
        st.markdown(f"Takes **{time}**: {counted(len(study.runs), 'run')} on {counted(cores, 'core')}.")
        if len(study.seeds) < FEWEST_PAIRS:
            st.caption(f"Take {FEWEST_PAIRS} repeats or more to tell a difference from chance.")
    busy = study_job.is_busy()
    pressed = st.button(
        "Start study", type="primary", disabled=busy or not study, icon=":material/play_arrow:"
    )
    if busy:
        st.caption("A study is running. Wait for it, or stop it under Results.")
    elif pressed and study:
        study_job.start(save_study(study))
        st.rerun()
