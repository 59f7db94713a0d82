"""Deleting and replacing what the planner keeps, by way of the trash.

Each function gives the `Deletion` that undoes it, or None if it took nothing.
"""

from collections.abc import Callable, Sequence
from functools import partial

from engine.carrier.carrier import Carrier
from engine.model import InputError, Settings, Week
from engine.model.errors import some
from engine.store.carrier import CarrierStore
from engine.store.drafts import DraftInfo, DraftStore
from engine.store.presets import PresetStore
from engine.store.runs import RunStore
from engine.store.trash import Deletion, Trash
from engine.store.weeks import WeekStore


def runs_in_words(run_ids: Sequence[str]) -> str:
    """Such as "the runs “Plan 1” of Week 10, “Plan 2” of Week 10". A damaged run goes by its id."""

    def name(run_id: str) -> str:
        try:
            run = RunStore().info(run_id)
        except InputError:
            return run_id
        return f"“{run.name}” of {run.week_name}" if run.week_name else f"“{run.name}”"

    return f"the {'run' if len(run_ids) == 1 else 'runs'} {some(map(name, run_ids))}"


def delete_runs(run_ids: Sequence[str]) -> Deletion | None:
    store = RunStore()

    def delete() -> None:
        for run_id in run_ids:
            store.delete(run_id)

    return Trash().keep_before(f"Deleted {runs_in_words(run_ids)}", map(store.path_of, run_ids), delete)


def delete_week(name: str) -> Deletion | None:
    store = WeekStore()
    action = f"Deleted the saved week “{name}”"
    return Trash().keep_before(action, [store.path_of(name)], partial(store.delete, name))


def save_week(week: Week, name: str) -> Deletion | None:
    store = WeekStore()

    def stored() -> object:
        try:
            return store.open(name)
        except InputError:
            return None

    former = store.named(name)
    action = f"Replaced the saved week “{former.name if former else name}”"
    return Trash().keep_before(action, [store.path_of(name)], partial(store.save, week, name), stored)


def delete_draft(draft: DraftInfo) -> Deletion | None:
    store = DraftStore()
    action = f"Deleted your edits to “{draft.name}”"
    return Trash().keep_before(action, [store.path_of(draft.id)], partial(store.delete, draft.id))


def delete_preset(name: str) -> Deletion | None:
    store = PresetStore()
    action = f"Deleted the preset “{name}”"
    return Trash().keep_before(action, [store.path_of(name)], partial(store.delete, name))


def save_preset(name: str, settings: Settings) -> Deletion | None:
    store = PresetStore()
    action = f"Replaced the preset “{store.own_name(name) or name}”"
    return Trash().keep_before(action, [store.path_of(name)], partial(store.save, name, settings))


def change_carrier(action: str, edit: Callable[[Carrier], Carrier]) -> Deletion | None:
    """`action` says what the edit takes, such as "Removed the rule for Acme"."""
    store = CarrierStore()
    return Trash().keep_before(action, [store.path], partial(store.change, edit), store.open)
