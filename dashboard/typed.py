"""Fields for numbers and moments. The browser's own read 0,35 or 4-3-2025 by its language, so these are text.

A field that cannot be read says why and gives its first value. So a form calls `begin_form` before its
fields, and asks `unreadable` or `require_readable` before it acts.
"""

from collections.abc import Callable
from datetime import datetime
from functools import partial
from typing import Any, TypeVar

import streamlit as st

from dashboard.text import escape
from engine.files.week.typed import outside_of, read_typed, typed_text
from engine.model import InputError, Problem, Week
from engine.model.schema import Allowed, Column, Quantity

N = TypeVar("N", int, float)

MOMENT_HELP = "Such as 2025-03-04 08:00, 4-3-2025 8:00, Tue 8:00, or 8:00 for the same day."
_UNREADABLE = "unreadable_fields"


def number(label: str, value: N, low: N, high: N, holds: Quantity | None = None, **widget: Any) -> N:
    """Whole if `value` is. It `holds` "minutes" or "hours" to take 1:30 and 2h too."""
    column = number_column(label, low, high, holds or ("count" if isinstance(value, int) else "number"))
    return type(value)(_field(column, value, widget))


def optional_price(label: str, **widget: Any) -> float | None:
    """It asks what 1,250 means, as a price for each km may well have three decimals."""
    column = number_column(label, 0, 1e9, "number", required=False)
    price: float | None = _field(column, None, widget)
    return price


def optional_minutes(label: str, most: int, **widget: Any) -> int | None:
    minutes: int | None = _field(number_column(label, 0, most, "minutes", required=False), None, widget)
    return minutes


def moment(
    label: str,
    value: datetime,
    week: Week,
    start: datetime | None = None,
    day: datetime | None = None,
    **widget: Any,
) -> datetime:
    """It warns of one outside the week. A bare time follows `start`, or is on `day` or on `value`'s."""
    column = Column("value", "moment", label, required=True, after="start" if start else "")
    read = partial(read_typed, column, week=week, start=start, shown=day or value)
    typed: datetime = _field(column, value, {"help": MOMENT_HELP} | widget, read, partial(outside_of, week))
    return typed


def begin_form() -> None:
    st.session_state.pop(_UNREADABLE, None)


def unreadable() -> list[str]:
    """The labels of the fields since `begin_form` that cannot be read."""
    return sorted(st.session_state.get(_UNREADABLE, ()))


def require_readable() -> None:
    if labels := unreadable():
        raise InputError(Problem(f'"{label}" cannot be read.', "Correct it first.") for label in labels)


def number_column(label: str, low: float, high: float, holds: Quantity, required: bool = True) -> Column:
    allowed = Allowed(low, high, "This is out of range.", f"Give {low:.16g} to {high:.16g}.")
    return Column("value", holds, label, required=required, allowed=allowed)


def _field(
    column: Column,
    value: Any,
    widget: dict[str, Any],
    read: Callable[[str], Any] | None = None,
    warning_for: Callable[[Any], str] = lambda _: "",
) -> Any:
    with st.container(width=widget.pop("width", "stretch"), gap="xxsmall"):
        text = st.text_input(column.label, typed_text(column, value), autocomplete="off", **widget)
        try:
            value = read(text) if read else read_typed(column, text)
        except InputError as error:
            st.session_state.setdefault(_UNREADABLE, set()).add(column.label)
            st.caption(f":red[{escape(error.problems[0].message)} {escape(error.problems[0].remedy)}]")
        else:
            if warning := warning_for(value):
                st.caption(f":orange[{warning}]")
    return value
