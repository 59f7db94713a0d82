"""Keeps a tab's work on disk without being asked."""

from contextlib import suppress
from dataclasses import replace

from dashboard.state.workspace import KeptDraft, ShownPlan, Workspace
from engine.model import InputError
from engine.store import RunStore
from engine.store.drafts import Bookmark, Draft, DraftStore


def keep(space: Workspace, page: str) -> None:
    """Write what has changed. It runs as a page ends, however that ends, and so never calls Streamlit."""
    if space.week is None:
        return
    store, draft, earlier = DraftStore(), Draft(space.week, space.left_out, space.edited), space.draft
    try:
        if earlier is None or not _is_same(earlier.draft, draft) or not store.has(earlier.id):
            space.draft = KeptDraft(store.save(draft), draft)
        assert space.draft
        run_id = space.shown.run_id if space.shown else None
        bookmark = Bookmark(space.id, space.draft.id, page, run_id, tuple(sorted(space.locked_trucks)))
        if bookmark != space.bookmark:
            store.mark(bookmark)
            space.bookmark = bookmark
        if earlier and earlier is not space.draft:
            store.delete(earlier.id)
        space.not_kept = ""
    except (OSError, InputError) as error:
        space.not_kept = str(error)


def kept_as_run(shown: ShownPlan, previous: ShownPlan | None) -> ShownPlan:
    """A plan that was changed by hand becomes a run, in place of the run of the change before."""
    if previous is None or shown.plan is previous.plan or (shown.run_id and not shown.interim):
        return shown
    store = RunStore()
    with suppress(InputError):
        if shown.run_id and store.info(shown.run_id):  # undo has led back to a run that is still there
            return shown
    shown = replace(shown, run_id=None, interim=True).saved_if_possible(store)
    if shown.run_id and previous.interim and previous.run_id:
        with suppress(InputError, OSError):
            replaced = store.info(previous.run_id)
            if replaced.name == shown.name and not replaced.note:  # else the planner has made it their own
                store.delete(replaced.id)
    return shown


def _is_same(kept: Draft, draft: Draft) -> bool:
    return kept.week is draft.week and kept.left_out is draft.left_out and kept.edited == draft.edited
