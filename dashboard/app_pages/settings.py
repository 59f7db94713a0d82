"""Rates, window categories and rules. Every change takes effect at once."""

from dashboard import state
from dashboard.page import header, optimise_button, show_tabs, undo_button
from dashboard.panels.settings import (
    hours,
    lasting,
    presets,
    rates,
    rules,
    search_options,
    window_categories,
)

PARTS = {
    "Rates": rates.render,
    "Window categories": window_categories.render,
    "Hours and delays": hours.drivers,
    "Dates and bans": hours.calendar,
    "Cleaning and transfers": rules.handling,
    "Travel": rules.travel,
    "Advanced": search_options.render,
}

buttons = header("Settings")
week = state.need_week()
with buttons:
    undo_button()
    optimise_button()
presets.render(week)
lasting.render(week)
show_tabs(PARTS, "settings_tab", week)
