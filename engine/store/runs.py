"""Saved runs: one zip each, with the plan, its week and settings, and how it was found."""

import re
import secrets
import threading
import zipfile
from dataclasses import dataclass, field, replace
from datetime import datetime
from pathlib import Path
from typing import Any

from pydantic import TypeAdapter

from engine.folders import home_folder
from engine.model import (
    InputError,
    OperatorStats,
    Plan,
    Problem,
    Progress,
    Result,
    SearchOptions,
    Settings,
    Week,
)
from engine.model.limits import Limits
from engine.planning.working import Decisions
from engine.review import check
from engine.review.money import money
from engine.review.replay import replay
from engine.review.what_if import Outcome, outcome_of
from engine.store.archive import ABOUT, open_archive, write_archive
from engine.store.differences import fingerprint, work_fingerprint
from engine.store.formats import clean_name, read_all
from engine.store.stored_week import read_stored_week, scored_trips, week_members, with_scored_trips

_TRIPS, _DECISIONS = "trips.json", "decided.json"
_editing = threading.Lock()  # two tabs may rename and annotate one run at once


@dataclass(frozen=True)
class RunInfo:
    """What the list of runs shows."""

    id: str
    name: str
    note: str
    created: datetime  # in local time
    week_name: str
    week_start: datetime
    synthetic: bool
    fingerprint: str  # of the week with its settings
    settings: Settings
    options: SearchOptions
    seconds: float
    requests: int
    cost: float
    trucks: int
    empty_km: float
    total_km: float
    late_hours: float
    unserved: int
    legal: bool
    driven_until: datetime | None = field(default=None, kw_only=True)  # in a week under way
    # Under everyday delays. A run from before the replay has none.
    expected_late_stops: float | None = field(default=None, kw_only=True)
    euros: float | None = field(default=None, kw_only=True)  # none for a run from before the rates
    # What sets it beside the week's other tries. An older run has neither.
    work: str = field(default="", kw_only=True)
    outcome: Outcome | None = field(default=None, kw_only=True)


@dataclass(frozen=True)
class Run(RunInfo):
    week: Week
    result: Result
    decisions: Decisions = field(default_factory=Decisions)


@dataclass(frozen=True)
class UnreadableRun:
    id: str
    reason: str


@dataclass(frozen=True)
class _Search:
    """The part of a `Result` that is neither in `RunInfo` nor the checker's to say."""

    plan: Plan
    iterations: int
    cancelled: bool
    construction: Plan | None
    trace: tuple[Progress, ...]
    operators: tuple[OperatorStats, ...]
    lower_bound: float | None
    limits: Limits | None = None


_INFO, _SEARCH, _DECIDED = TypeAdapter(RunInfo), TypeAdapter(_Search), TypeAdapter(Decisions)


class RunStore:
    def __init__(self, folder: str | Path | None = None) -> None:
        self.folder = Path(folder) if folder else home_folder() / "runs"

    def save(
        self,
        week: Week,
        result: Result,
        name: str = "",
        note: str = "",
        *,
        driven_until: datetime | None = None,
        decisions: Decisions | None = None,
    ) -> RunInfo:
        created, verdict = datetime.now(), result.verdict
        info = RunInfo(
            id=f"{created:%Y%m%d-%H%M%S}-{secrets.token_hex(4)}",
            name=name.strip() or f"Run of {created:%Y-%m-%d %H:%M}",
            note=note,
            created=created,
            week_name=week.name,
            week_start=week.start,
            synthetic=week.synthetic,
            fingerprint=fingerprint(week),
            settings=week.settings,
            options=result.options,
            seconds=result.seconds,
            requests=len(week.requests),
            cost=verdict.cost,
            trucks=verdict.trucks,
            empty_km=verdict.empty_km,
            total_km=verdict.total_km,
            late_hours=verdict.late_hours,
            unserved=verdict.unserved,
            legal=verdict.legal,
            driven_until=driven_until,
            expected_late_stops=replay(week, result.plan).late_stops,
            euros=money(week, result.plan).total,
            work=work_fingerprint(week),
            outcome=outcome_of(week, result.plan),
        )
        search = _Search(**{part: getattr(result, part) for part in _Search.__dataclass_fields__})
        trips = scored_trips(week, filter(None, (result.plan, result.construction)))
        members = week_members(week) | {"result.json": _SEARCH.dump_json(search), _TRIPS: trips}
        members[_DECISIONS] = _DECIDED.dump_json(decisions or Decisions())
        write_archive(self.path_of(info.id), _INFO.dump_python(info, mode="json"), members)
        return info

    def open(self, run_id: str) -> Run:
        """The run, with its plan checked afresh."""
        with open_archive(self.path_of(run_id), "run") as (about, archive):
            info = _INFO.validate_python(about | {"id": run_id})
            week = read_stored_week(zipfile.Path(archive))
            if _TRIPS in archive.namelist():
                week = with_scored_trips(week, archive.read(_TRIPS))
            search = _SEARCH.validate_json(archive.read("result.json"))
            decided = archive.read(_DECISIONS) if _DECISIONS in archive.namelist() else b"{}"
            decisions = _DECIDED.validate_json(decided)
        if search.plan.driven_until is None:  # format 1 has it only in the run's header
            search = replace(search, plan=replace(search.plan, driven_until=info.driven_until))
        result = Result(
            verdict=check(week, search.plan), options=info.options, seconds=info.seconds, **vars(search)
        )
        return Run(**vars(info), week=replace(week, name=info.week_name), result=result, decisions=decisions)

    def info(self, run_id: str) -> RunInfo:
        with open_archive(self.path_of(run_id), "run") as (about, _):
            return _INFO.validate_python(about | {"id": run_id})

    def rename(self, run_id: str, name: str) -> None:
        self._edit(run_id, {"name": clean_name(name)})

    def annotate(self, run_id: str, note: str) -> None:
        self._edit(run_id, {"note": note})

    def delete(self, run_id: str) -> None:
        with _editing:
            self.path_of(run_id).unlink(missing_ok=True)

    def unreadable(self) -> list[UnreadableRun]:
        """The runs that `list` leaves out: damaged ones, and those of a newer format."""
        return [UnreadableRun(path.stem, reason) for path, reason in self._entries()[1].items()]

    def _entries(self) -> tuple[list[RunInfo], dict[Path, str]]:
        return read_all(self.folder.glob("*.zip"), lambda path: self.info(path.stem))

    def list(self) -> list[RunInfo]:
        """The newest first."""
        return sorted(self._entries()[0], key=lambda run: run.created, reverse=True)

    def _edit(self, run_id: str, changes: dict[str, Any]) -> None:
        with _editing:
            with open_archive(self.path_of(run_id), "run") as (about, archive):
                members = {name: archive.read(name) for name in archive.namelist() if name != ABOUT}
            write_archive(self.path_of(run_id), about | changes, members)

    def path_of(self, run_id: str) -> Path:
        if re.search(r"[/\\:\x00]", run_id):
            raise InputError(Problem("There is no such run.", "Choose one from the list.", value=run_id))
        return self.folder / f"{run_id}.zip"
