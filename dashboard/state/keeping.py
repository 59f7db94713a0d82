"""Keeps a tab's work on disk without being asked."""

from contextlib import suppress
from dataclasses import replace

from dashboard.state.workspace import KeptDraft, Label, ShownPlan, Workspace, with_news_for
from engine.model import InputError
from engine.store import RunStore
from engine.store.drafts import Bookmark, Draft, DraftStore


def keep(space: Workspace, page: str) -> None:
    """Write what has changed. It runs as a page ends, however that ends, and so never calls Streamlit."""
    if space.history is None:
        return
    working, extras, store = space.history.current, space.extras, DraftStore()
    label, is_edited = extras.label or Label(""), extras.edited or working.is_under_way
    draft = Draft(working.latest_week, extras.left_out, is_edited, working, label.name, label.run_id)
    kept = earlier = space.drafts.get(working.id)
    is_changed = kept is None or not _is_same(kept.draft, draft)
    space.known.add(working)
    try:
        if kept is None or is_changed or not store.has(kept.id):
            kept = KeptDraft(store.save(draft), draft)
            in_reach = {step.working.id for step in space.history.steps}
            space.drafts = {id_: each for id_, each in space.drafts.items() if id_ in in_reach} | {
                working.id: kept
            }
        bookmark = Bookmark(space.id, kept.id, page)
        if bookmark != space.bookmark:
            _mark(store, bookmark, is_behind=not is_changed and bool(with_news_for(space)))
            space.bookmark = bookmark
        if earlier and earlier is not kept:
            store.delete(earlier.id)
        space.not_kept = ""
    except (OSError, InputError) as error:
        space.not_kept = str(error)


def kept_as_run(shown: ShownPlan, previous: Label | None) -> ShownPlan:
    """A plan that was changed by hand becomes a run, in place of the run of the change before."""
    if not shown.label.interim:
        return shown
    store = RunStore()
    with suppress(InputError):
        if shown.run_id and store.info(shown.run_id):  # undo has led back to a run that is still there
            return shown
    shown = replace(shown, label=replace(shown.label, run_id=None)).saved_if_possible(store)
    if shown.run_id and previous and previous.interim and previous.run_id:
        with suppress(InputError, OSError):
            replaced = store.info(previous.run_id)
            if replaced.name == shown.name and not replaced.note:  # else the planner has made it their own
                store.delete(replaced.id)
    return shown


def _mark(store: DraftStore, bookmark: Bookmark, *, is_behind: bool) -> None:
    """A new tab starts from the first bookmark, so a look at a tab that is behind must not put that first."""
    first = next(iter(store.bookmarks()), None) if is_behind else None
    store.mark(bookmark)
    if first and first.tab != bookmark.tab:
        store.mark(first)


def _is_same(kept: Draft, draft: Draft) -> bool:
    return (
        kept.working is draft.working
        and kept.left_out is draft.left_out
        and (kept.edited, kept.plan_name, kept.run_id) == (draft.edited, draft.plan_name, draft.run_id)
    )
