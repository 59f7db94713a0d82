"""The stored carrier, and what it learns from edits to its weeks."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import streamlit as st

from dashboard.state.cache import remembered
from dashboard.state.workspace import Workspace
from dashboard.text import escape
from engine.carrier.carrier import Carrier
from engine.carrier.stop_rules import StopRule
from engine.model import InputError, Week
from engine.model.records import End
from engine.model.settings import Weights
from engine.store import CarrierStore


def stored() -> Carrier | None:
    """The same object until its file changes, so that what is worked out from it can be kept too."""
    path = CarrierStore().path
    if not path.exists():
        return None
    status = path.stat()
    return _opened(path.parent, (status.st_ino, status.st_mtime_ns, status.st_size))


def learns_from(week: Week) -> bool:
    try:
        carrier = stored()
    except InputError:  # its own tab says what is wrong with it
        return False
    return carrier is not None and carrier.plans(week)


def own_weights(week: Week) -> Weights | None:
    """From which presets start."""
    carrier = stored() if learns_from(week) else None
    return carrier.fleet.settings.weights if carrier else None


def learn_sites(space: Workspace, before: Week, after: Week) -> None:
    """Sites that the planner has added or corrected are known from now on."""
    if after.locations is not before.locations:
        sites = (after.locations[id_] for id_ in after.places("site"))
        if changed := [site for site in sites if site != before.locations.get(site.id)]:
            _teach(space, lambda carrier: carrier.with_sites(changed, after.settings))


def learn_category(
    space: Workspace, category: str, customers: Collection[str], ends: Collection[End]
) -> None:
    if customers and (week := space.week):
        rules = [StopRule(end, customer, category=category) for customer in customers for end in ends]
        _teach(space, lambda carrier: carrier.with_rules(rules, week.settings))


def learn_rates(space: Workspace, changes: Mapping[str, Any]) -> None:
    _teach(space, lambda carrier: replace(carrier, fleet=carrier.fleet.with_settings(changes)))


def unlearn(space: Workspace, carrier_change: tuple[Carrier, Carrier]) -> None:
    """Unless the carrier has changed again since."""
    before, after = carrier_change
    _change(space, lambda carrier: before if carrier == after else carrier)


def _teach(space: Workspace, edit: Callable[[Carrier], Carrier]) -> None:
    """It is a part of the last change to the open week, and is undone with that."""
    before = stored() if space.week and learns_from(space.week) else None
    if before and _change(space, edit):
        space.amend(carrier_change=(before, stored() or before))


def _change(space: Workspace, edit: Callable[[Carrier], Carrier]) -> bool:
    """A refusing disk must not stop the edit of the week itself."""
    try:
        CarrierStore().change(edit)
    except (OSError, InputError) as error:
        st.toast(escape(f"This holds for this week only, as your carrier cannot be saved. {error}"))
        return False
    return True


@remembered
def _opened(folder: Path, version: object) -> Carrier | None:
    return CarrierStore(folder).open()
