"""Widgets that show one setting and write it back, since a widget that is not drawn forgets its value."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from datetime import datetime
from functools import reduce
from typing import Any, get_args

import streamlit as st

from dashboard import state
from dashboard.page import problems_shown
from dashboard.setting_words import CHOICES, LABELS, label_of
from engine.model import InputError
from engine.model.settings import Section
from engine.model.validation import validate_week

LARGEST_IN_A_BROWSER = 2**53 - 1


@dataclass(frozen=True)
class Fields:
    """Widgets for `values`, by paths such as "weights.truck". A change goes to `apply` in nested form."""

    values: Section
    apply: Callable[[Mapping[str, Any]], None]

    def number(self, path: str, step: float, help: str | None = None, **widget: Any) -> None:
        """A whole `step` asks for whole numbers. The limits are those of the setting itself."""
        kind, (value, low, high) = type(step), self._value_and_limits(path)
        if "placeholder" in widget:
            widget["value"] = None  # lets the field be emptied
        st.number_input(
            min_value=kind(low),
            max_value=kind(high),
            step=step,
            format="%d" if kind is int else "%g",
            **self._bound(path, None if value is None else kind(value), help),
            **widget,
        )

    def switch(self, path: str, help: str | None = None) -> None:
        section, name = self._owner(path)
        st.toggle(**self._bound(path, getattr(section, name), help))

    def choice(self, path: str, captions: list[str] | None = None) -> None:
        section, name = self._owner(path)
        options = get_args(type(section).model_fields[name].annotation)
        bound = self._bound(path, getattr(section, name), None)
        st.radio(options=options, format_func=CHOICES.__getitem__, captions=captions, **bound)

    def moment(self, path: str, value: datetime, help: str | None = None) -> None:
        st.datetime_input(
            min_value=datetime(1970, 1, 1), format="YYYY-MM-DD", **self._bound(path, value, help)
        )

    def _owner(self, path: str) -> tuple[Section, str]:
        *parents, name = _parts(path)
        owner: Any = self.values
        for part in parents:
            owner = owner[part] if isinstance(owner, dict) else getattr(owner, part)
        return owner, name

    def _value_and_limits(self, path: str) -> tuple[float | None, float, float]:
        section, name = self._owner(path)
        rules = type(section).model_fields[name].metadata
        lows = [getattr(rule, side) for rule in rules for side in ("ge", "gt") if hasattr(rule, side)]
        highs = [getattr(rule, side) for rule in rules for side in ("le", "lt") if hasattr(rule, side)]
        return getattr(section, name), max([0, *lows]), min([LARGEST_IN_A_BROWSER, *highs])

    def _bound(self, path: str, value: object, help: str | None) -> dict[str, Any]:
        key = f"field:{path}"
        if key not in st.session_state or st.session_state[key] != value:
            st.session_state[key] = value
        label = LABELS.get(path) or LABELS[_parts(path)[-1]]
        return {"label": label, "key": key, "help": help, "on_change": self._write, "args": (path, key)}

    def _write(self, path: str, key: str) -> None:
        changes = reduce(lambda inner, part: {part: inner}, reversed(_parts(path)), st.session_state[key])
        with problems_shown():
            try:
                self.apply(changes)
            except InputError as error:
                raise InputError(
                    replace(problem, message=problem.message.replace(path, label_of(path)))
                    for problem in error.problems
                ) from None


def settings_fields() -> Fields:
    return Fields(state.need_week().settings, change_settings)


def option_fields() -> Fields:
    def apply(changes: Mapping[str, Any]) -> None:
        state.current_workspace().options = state.current_workspace().options.changed(changes)

    return Fields(state.current_workspace().options, apply)


def change_settings(changes: Mapping[str, Any]) -> None:
    week = state.need_week().with_settings(changes)
    validate_week(week)
    state.set_week(week)


def _parts(path: str) -> list[str]:
    """A category's name may hold dots."""
    section, _, rest = path.partition(".")
    return [part for part in (section, *rest.rsplit(".", 1)) if part]
