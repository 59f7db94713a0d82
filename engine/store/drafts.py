"""Open weeks with their working plans, kept without being asked, and where each browser tab left off."""

import json
import secrets
import zipfile
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from pydantic import TypeAdapter

from engine.files.disk.atomic import write_atomically
from engine.files.disk.locking import locked
from engine.folders import home_folder
from engine.model import InputError, Plan, Request, Week
from engine.planning.working import Decisions, WorkingPlan
from engine.planning.working.handing_out import HandedOut
from engine.store.archive import open_archive, write_archive
from engine.store.formats import FORMAT, check_format, read_all
from engine.store.stored_week import read_stored_week, scored_trips, week_members, with_scored_trips
from engine.store.weeks import SavedWeek

KEPT_BOOKMARKS = 20


@dataclass(frozen=True)
class Draft:
    week: Week
    left_out: Mapping[str, Request] = field(default_factory=dict)
    edited: bool = False  # so that it exists nowhere else
    working: WorkingPlan | None = None  # whose latest week is `week`
    plan_name: str = ""  # empty until there is a plan
    run_id: str | None = None  # that holds the same plan


@dataclass(frozen=True)
class DraftInfo(SavedWeek):
    id: str
    edited: bool


@dataclass(frozen=True)
class Bookmark:
    tab: str
    draft_id: str
    page: str = ""
    run_id: str | None = None
    locked_trucks: tuple[str, ...] = ()  # with the run, for a draft of format 2, which has no plan


@dataclass(frozen=True)
class _Planned:
    plan: Plan
    decisions: Decisions
    handed_out: HandedOut | None
    name: str
    run_id: str | None


_INFO, _BOOKMARKS = TypeAdapter(DraftInfo), TypeAdapter(list[Bookmark])
_PLANNED = TypeAdapter(_Planned)
_PLAN, _TRIPS, _OLDER_WEEK = "plan.json", "trips.json", "planned"
_EXTRAS = TypeAdapter(tuple[list[Request], tuple[str, ...]])  # the requests left out, and the week's notices


class DraftStore:
    """A draft is never rewritten, so two tabs that edit one week each keep their own."""

    def __init__(self, folder: str | Path | None = None) -> None:
        self.folder = Path(folder) if folder else home_folder() / "drafts"

    def save(self, draft: Draft) -> str:
        week, saved = draft.week, SavedWeek.of(draft.week)
        id_ = f"{saved.saved:%Y%m%d-%H%M%S}-{secrets.token_hex(4)}"
        info = DraftInfo(**vars(saved), id=id_, edited=draft.edited)
        extras = _EXTRAS.dump_json(([*draft.left_out.values()], week.notices))
        members = week_members(week) | {"extras.json": extras} | _plan_members(draft)
        write_archive(self.path_of(id_), _INFO.dump_python(info, mode="json"), members)
        return id_

    def open(self, draft_id: str) -> Draft:
        with open_archive(self.path_of(draft_id), "week") as (about, archive):
            info = _INFO.validate_python(about)
            week = read_stored_week(zipfile.Path(archive))
            left_out, notices = _EXTRAS.validate_python(json.loads(archive.read("extras.json")))
            week = replace(week, name=info.name, notices=notices)
            draft = Draft(week, {request.id: request for request in left_out}, info.edited)
            return _with_plan(draft, archive) if _PLAN in archive.namelist() else draft

    def has(self, draft_id: str) -> bool:
        return self.path_of(draft_id).exists()

    def delete(self, draft_id: str) -> None:
        self.path_of(draft_id).unlink(missing_ok=True)

    def edited(self) -> list[DraftInfo]:
        """The last edited first."""
        found = [each for each in read_all(self.folder.glob("*.zip"), _info)[0] if each.edited]
        return sorted(found, key=lambda each: each.saved, reverse=True)

    def unreadable(self) -> dict[Path, str]:
        return read_all(self.folder.glob("*.zip"), _info)[1]

    def bookmarks(self) -> list[Bookmark]:
        """The latest first. They only point at work, so a file that cannot be read counts as none."""
        try:
            content = json.loads((self.folder / "tabs.json").read_bytes())
            check_format(content["format"], "list of tabs")
            found = _BOOKMARKS.validate_python(content["tabs"])
        except (OSError, ValueError, LookupError, TypeError, InputError):
            return []
        return [each for each in found if self.has(each.draft_id)]

    def mark(self, bookmark: Bookmark) -> None:
        """A draft that was never edited goes with the last bookmark on it."""
        with locked(self.folder):
            before = self.bookmarks()
            after = [bookmark, *(each for each in before if each.tab != bookmark.tab)][:KEPT_BOOKMARKS]
            content = {"format": FORMAT, "tabs": _BOOKMARKS.dump_python(after, mode="json")}
            write_atomically(self.folder / "tabs.json", json.dumps(content, indent=1).encode())
            unmarked = {each.draft_id for each in before} - {each.draft_id for each in after}
            for info in read_all(map(self.path_of, unmarked), _info)[0]:
                if not info.edited:
                    self.delete(info.id)

    def path_of(self, draft_id: str) -> Path:
        return self.folder / f"{Path(draft_id).name}.zip"


def _plan_members(draft: Draft) -> dict[str, bytes]:
    working = draft.working
    if working is None:
        return {}
    planned = _Planned(working.plan, working.decisions, working.handed_out, draft.plan_name, draft.run_id)
    members = {_PLAN: _PLANNED.dump_json(planned), _TRIPS: scored_trips(working.week, [working.plan])}
    return members | (week_members(working.week, _OLDER_WEEK) if working.revised else {})


def _with_plan(draft: Draft, archive: zipfile.ZipFile) -> Draft:
    planned, week, revised = _PLANNED.validate_json(archive.read(_PLAN)), draft.week, None
    if f"{_OLDER_WEEK}.zip" in archive.namelist():
        week, revised = replace(read_stored_week(zipfile.Path(archive), _OLDER_WEEK), name=week.name), week
    week = with_scored_trips(week, archive.read(_TRIPS))
    working = WorkingPlan(week, planned.plan, planned.decisions, revised, planned.handed_out)
    return replace(
        draft, week=working.latest_week, working=working, plan_name=planned.name, run_id=planned.run_id
    )


def _info(path: Path) -> DraftInfo:
    with open_archive(path, "week") as (about, _):
        return _INFO.validate_python(about | {"id": path.stem})
