"""A study on disk: study.json, its weeks, and two files for each finished run."""

import hashlib
import json
import re
import uuid
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path
from typing import Any
from zipfile import BadZipFile

from pydantic import TypeAdapter

from engine.files import plan_to_csv, read_plan
from engine.files.disk.atomic import PENDING, write_atomically
from engine.files.disk.file_sets import entries, replace_files
from engine.files.disk.output import reason_to_keep
from engine.folders import home_folder
from engine.model import InputError, Plan, Problem, Result, SearchOptions, Week
from engine.review import check
from engine.review.money import ahead_of
from engine.review.reading import Reading
from engine.store.formats import FORMAT, check_format, damaged
from engine.store.stored_week import read_stored_week, scored_trips, week_members, with_scored_trips
from engine.studies.kinds import define
from engine.studies.results import Results
from engine.studies.run import RunSummary
from engine.studies.study import RunKey, Study
from engine.studies.variant import Variant

DESIGN_FILE = "study.json"
_PLAN_FILE = "given-plan.csv"

_OWN_FILE = re.compile(
    r"given-plan\.csv|week\d+(\.zip|-roads\.npz)|runs/week\d+-\w+-seed-?\d+\.(csv|json|trips|failed)"
)
_VARIANTS = TypeAdapter(tuple[tuple[Variant, ...], ...])
_OUTCOME = TypeAdapter(RunSummary)


@dataclass(frozen=True, slots=True)
class Listing:
    """A line in the list of saved studies."""

    folder: Path
    name: str
    created: datetime | None  # none if the study cannot be read


class SavedStudy:
    """Every file is written whole or not at all, so a study may be killed at any moment."""

    def __init__(self, folder: Path, study: Study) -> None:
        self.folder = folder
        self.study = study
        self._outcomes: dict[RunKey, RunSummary] = {}

    def outcomes(self) -> Mapping[RunKey, RunSummary]:
        """Of the finished runs, in the study's order. A damaged run counts as not made."""
        present = {path.name for path in self.folder.glob("runs/*")}
        finished = {}
        for key in self.study.runs:
            if {f"{_stem(key)}.json", f"{_stem(key)}.csv"} <= present:
                with suppress(OSError, ValueError):
                    if key not in self._outcomes:
                        self._outcomes[key] = self._read_outcome(key)
                    finished[key] = self._outcomes[key]
        return finished

    def failures(self) -> Mapping[RunKey, str]:
        """Why runs failed when they were last tried."""
        present = {path.stem for path in self.folder.glob("runs/*.failed")}
        reasons = {}
        for key in self.study.runs:
            if _stem(key) in present:
                with suppress(OSError):
                    reasons[key] = self._path(key, "failed").read_text(encoding="utf-8", errors="replace")
        return reasons

    def results(self) -> Results:
        return Results(self.study, self.outcomes(), self.failures())

    def record(self, key: RunKey, outcome: RunSummary, plan: Plan) -> None:
        write_atomically(self._path(key, "csv"), plan_to_csv(plan))
        week = self.study.week(key)
        if week.settings.travel.network:
            write_atomically(self._path(key, "trips"), scored_trips(week, [plan]))
        write_atomically(self._path(key, "json"), _OUTCOME.dump_json(outcome))
        self._path(key, "failed").unlink(missing_ok=True)
        self._outcomes[key] = outcome

    def record_failure(self, key: RunKey, reason: str) -> None:
        write_atomically(self._path(key, "failed"), reason.encode("utf-8"))

    def week(self, key: RunKey) -> Week:
        """`study.week(key)`, with the trips that a finished run was scored on if the network has changed."""
        week, trips = self.study.week(key), self._path(key, "trips")
        try:
            return with_scored_trips(week, trips.read_bytes()) if trips.is_file() else week
        except (OSError, LookupError, TypeError, ValueError) as error:
            raise damaged("study", error) from None

    def plan_path(self, key: RunKey) -> Path:
        return self._path(key, "csv")

    def plan(self, key: RunKey) -> Plan:
        plan = read_plan(self.plan_path(key), self.study.week(key))
        return replace(plan, recorded=self.study.variant(key).source == "history")

    def result(self, key: RunKey) -> Result:
        """A finished run's plan, checked again against its own week, `week(key)`."""
        plan, outcome = self.plan(key), self.outcomes()[key]
        verdict = check(self.week(key), plan)
        return Result(plan, verdict, self.study.search_options(key), outcome.seconds, outcome.iterations)

    def _read_outcome(self, key: RunKey) -> RunSummary:
        """Earlier releases did not store next week's share, so it is worked out from the plan."""
        outcome = _OUTCOME.validate_json(self._path(key, "json").read_bytes())
        if "km_ahead" in outcome.measures or not outcome.measures.get("carried_over"):
            return outcome
        reading = Reading(self.week(key), self.plan(key))
        ahead = ahead_of(reading, reading.carried_over)
        return replace(
            outcome, measures=outcome.measures | {"km_ahead": ahead.km, "hours_ahead": ahead.hours}
        )

    def _path(self, key: RunKey, suffix: str) -> Path:
        return self.folder / "runs" / f"{_stem(key)}.{suffix}"


def save_study(study: Study, folder: str | Path | None = None) -> SavedStudy:
    """Save in `folder`, or else among the dashboard's studies. The same study resumes there."""
    now = datetime.now().replace(microsecond=0)
    folder = Path(folder or _studies_folder() / f"{now:%Y%m%d-%H%M%S}-{uuid.uuid4().hex[:6]}")
    present = entries(folder) if folder.is_dir() else {}
    if DESIGN_FILE in present:
        earlier = open_study(folder)
        if _is_same(earlier.study, study):
            return earlier
        raise InputError(Problem("This folder holds another study.", "Name a new folder.", str(folder)))
    if folder.is_file() or present.keys() - {"lost+found"}:
        raise InputError(Problem("This is in use.", "Name a new or an empty folder.", str(folder)))
    content = {"format": FORMAT, "name": study.name, "created": now.isoformat(), **_design(study)}
    weeks: dict[str, bytes] = {}
    for number, week in enumerate(study.weeks, start=1):
        weeks |= week_members(week, f"week{number}")
    if study.plan is not None:
        weeks[_PLAN_FILE] = plan_to_csv(study.plan)
    replace_files(folder, weeks | {DESIGN_FILE: json.dumps(content, ensure_ascii=False).encode("utf-8")})
    return SavedStudy(folder, study)


def open_study(folder: str | Path) -> SavedStudy:
    folder = Path(folder)
    content = _read_design(folder)
    try:
        variants = _VARIANTS.validate_python(content["variants"])
        weeks = tuple(read_stored_week(folder, f"week{number + 1}") for number in range(len(variants)))
        study = Study(
            define(content["kind"], content["parameters"]),
            weeks,
            variants,
            tuple(map(int, content["seeds"])),
            SearchOptions.model_validate(content["options"]),
            bool(content["from_baseline"]),
            str(content["name"]),
            read_plan(folder / _PLAN_FILE, weeks[0]) if content.get("plan") else None,
        )
    except (KeyError, TypeError, ValueError, OSError, BadZipFile, EOFError) as error:
        raise damaged("study", error) from None
    return SavedStudy(folder, study)


def list_studies() -> list[Listing]:
    """The dashboard's studies, newest first. One that cannot be read is listed under its folder's name."""
    listings = []
    for path in sorted(_studies_folder().glob(f"[!.]*/{DESIGN_FILE}"), reverse=True):
        try:
            content = _read_design(path.parent)
            listing = Listing(path.parent, str(content["name"]), datetime.fromisoformat(content["created"]))
        except (KeyError, TypeError, ValueError):
            listing = Listing(path.parent, path.parent.name, None)
        listings.append(listing)
    return listings


def delete_study(folder: Path) -> None:
    """Files that the planner has put or changed there stay, and so then does the folder."""
    (folder / DESIGN_FILE).unlink()  # fails on any folder that is not a study's
    for path in [*folder.glob("runs/*"), *entries(folder).values()]:
        is_ours = _OWN_FILE.fullmatch(path.relative_to(folder).as_posix()) or not reason_to_keep(path)
        if path.is_file() and is_ours:
            path.unlink()
    for emptied in (folder / "runs", folder):
        with suppress(OSError):
            (emptied / PENDING).unlink(missing_ok=True)
            emptied.rmdir()


def _studies_folder() -> Path:
    return home_folder() / "studies"


def _stem(key: RunKey) -> str:
    variant = "start" if key.variant is None else f"variant{key.variant + 1}"
    return f"week{key.week + 1}-{variant}-seed{key.seed}"


def _is_same(earlier: Study, study: Study) -> bool:
    """A review is finished in the steps that it was begun with, which another release may have set."""
    if study.definition.is_waterfall:
        study = replace(study, variants=earlier.variants)
    return _design(earlier) == _design(study) and earlier.weeks == study.weeks


def _design(study: Study) -> dict[str, Any]:
    return {
        "kind": study.definition.kind,
        "parameters": study.definition.model_dump(mode="json"),
        "seeds": list(study.seeds),
        "options": study.options.model_dump(mode="json"),
        "from_baseline": study.from_baseline,
        "variants": _VARIANTS.dump_python(study.variants, mode="json", exclude_defaults=True),
        "plan": None if study.plan is None else hashlib.sha256(plan_to_csv(study.plan)).hexdigest(),
    }


def _read_design(folder: Path) -> dict[str, Any]:
    if not folder.is_dir() or DESIGN_FILE not in entries(folder):
        remedy = f"Name the folder that holds {DESIGN_FILE}."
        raise InputError(Problem("There is no saved study here.", remedy, str(folder)))
    try:
        content = dict(json.loads((folder / DESIGN_FILE).read_bytes()))
        check_format(content.get("format"), "study")
    except (OSError, TypeError, ValueError) as error:
        raise damaged("study", error) from None
    return content
