"""Widgets that show one setting and write it back, since a widget that is not drawn forgets its value."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import datetime
from functools import partial, reduce
from typing import Any, get_args

import streamlit as st

from dashboard import state
from dashboard.page import problems_shown
from dashboard.setting_words import CHOICES, LABELS, label_of
from dashboard.typed import number_column
from engine.files.week.typed import read_typed, typed_text
from engine.model.schema import Column, Quantity
from engine.model.settings import Section
from engine.model.validation import validate_week

Reader = Callable[[Any], Any]

_LARGEST = 2**53 - 1  # that a float holds exactly


@dataclass(frozen=True)
class Fields:
    """Widgets for `values`, by paths such as "weights.truck". A change goes to `apply` in nested form."""

    values: Section
    apply: Callable[[Mapping[str, Any]], None]

    def number(self, path: str, help: str | None = None, **widget: Any) -> None:
        """The limits are those of the setting itself. With a placeholder, it may be left empty."""
        section, name = self._owner(path)
        info = type(section).model_fields[name]
        lows = [getattr(rule, side) for rule in info.metadata for side in ("ge", "gt") if hasattr(rule, side)]
        highs = [
            getattr(rule, side) for rule in info.metadata for side in ("le", "lt") if hasattr(rule, side)
        ]
        holds: Quantity = "count" if int in (info.annotation, *get_args(info.annotation)) else "number"
        holds = "minutes" if name.endswith("minutes") else "hours" if name.endswith("hours") else holds
        limits = max([0, *lows]), min([_LARGEST, *highs])
        column = number_column(
            widget.get("label", label_of(path)), *limits, holds, required="placeholder" not in widget
        )
        self._text(
            path, typed_text(column, getattr(section, name)), partial(read_typed, column), help, widget
        )

    def switch(self, path: str, help: str | None = None) -> None:
        section, name = self._owner(path)
        st.toggle(**self._bound(path, getattr(section, name), help))

    def choice(self, path: str, captions: list[str] | None = None) -> None:
        section, name = self._owner(path)
        options = get_args(type(section).model_fields[name].annotation)
        bound = self._bound(path, getattr(section, name), None)
        st.radio(options=options, format_func=CHOICES.__getitem__, captions=captions, **bound)

    def moment(self, path: str, value: datetime, help: str) -> None:
        """A date alone begins a span at the start of that day, and ends one at its end."""
        column = Column("value", "moment", label_of(path), required=True, whole_day=path.endswith(".end"))
        read = partial(read_typed, column, week=state.need_week(), shown=value)
        self._text(path, typed_text(column, value), read, help, {})

    def time_of_day(self, path: str) -> None:
        column = Column("value", "time of day", label_of(path), required=True)
        self._text(
            path,
            getattr(*self._owner(path)),
            lambda text: typed_text(column, read_typed(column, text)),
            None,
            {},
        )

    def _text(self, path: str, text: str, read: Reader, help: str | None, widget: Mapping[str, Any]) -> None:
        st.text_input(autocomplete="off", **{**self._bound(path, text, help, read), **widget})

    def _owner(self, path: str) -> tuple[Section, str]:
        *parents, name = _parts(path)
        owner: Any = self.values
        for part in parents:
            owner = owner[part] if isinstance(owner, dict) else getattr(owner, part)
        return owner, name

    def _bound(
        self, path: str, value: object, help: str | None, read: Reader = lambda value: value
    ) -> dict[str, Any]:
        key = f"field:{path}"
        if key not in st.session_state or st.session_state[key] != value:
            st.session_state[key] = value
        label = LABELS.get(path) or LABELS[_parts(path)[-1]]
        return {"label": label, "key": key, "help": help, "on_change": self._write, "args": (path, key, read)}

    def _write(self, path: str, key: str, read: Reader) -> None:
        with problems_shown():
            value = read(st.session_state[key])
            self.apply(reduce(lambda inner, part: {part: inner}, reversed(_parts(path)), value))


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
