"""A working plan on disk: `decisions.json`, which travels inside a week's zip."""

import io
import json
import zipfile
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime
from pathlib import Path

from pydantic import TypeAdapter

from engine.files import week_to_zip
from engine.files.disk.limits import MAX_FILE_BYTES, open_zip, read_limited, unzip
from engine.model import InputError, Plan, Week
from engine.model.plan import Holdup
from engine.planning.working import Decisions, WorkingPlan
from engine.review.idle import fill_idle
from engine.store.formats import FORMAT, check_format, damaged

FILE = "decisions.json"


@dataclass(frozen=True)
class UnderWay:
    """All of a working plan that neither the week's tables nor plan.csv can hold."""

    decisions: Decisions = field(default_factory=Decisions)
    clock: datetime | None = None
    held_until: Mapping[str, datetime] = field(default_factory=dict)
    holdups: tuple[Holdup, ...] = ()

    def working_plan(self, week: Week, plan: Plan) -> WorkingPlan:
        plan = replace(plan, driven_until=self.clock, held_until=self.held_until, holdups=self.holdups)
        plan = fill_idle(week, plan) if self.holdups else plan
        return WorkingPlan(week, plan, self.decisions.within(week.requests, week.trucks))

    def without_plan(self, week: Week) -> WorkingPlan:
        """What holds even if the week is planned anew: not the past, the delays or the locks."""
        return UnderWay(replace(self.decisions, locked=frozenset())).working_plan(week, Plan())


_UNDER_WAY = TypeAdapter(UnderWay)


def working_week_to_zip(working: WorkingPlan) -> bytes:
    """A week like any other, with a further file that a reader of weeks passes over."""
    plan = working.plan
    state = UnderWay(working.decisions, working.clock, dict(plan.held_until), plan.holdups)
    content = {"format": FORMAT, **_UNDER_WAY.dump_python(state, mode="json")}
    for key in ("taken_out", "locked"):
        content["decisions"][key].sort()  # so that the same plan gives the same bytes
    out = io.BytesIO(week_to_zip(working.week))
    if state != UnderWay():
        with zipfile.ZipFile(out, "a") as archive:
            member = zipfile.ZipInfo(FILE)
            member.external_attr = 0o644 << 16
            archive.writestr(member, json.dumps(content, indent=1, ensure_ascii=False))
    return out.getvalue()


def read_under_way(source: str | Path) -> UnderWay:
    """Of a week's zip or folder. Any other week has not begun, and nothing is decided in it."""
    path = Path(source)
    if (path / FILE).is_file():
        return _parsed(read_limited(path / FILE))
    if path.suffix.lower() == ".zip" and zipfile.is_zipfile(path):
        with zipfile.ZipFile(path) as archive:
            return _in_archive(archive)
    return UnderWay()


def under_way_in(uploads: Mapping[str, bytes]) -> UnderWay:
    """The same for files by name."""
    if FILE in uploads:
        return _parsed(uploads[FILE])
    zips = [name for name in uploads if name.lower().endswith(".zip")]
    return _in_archive(open_zip(zips[0], uploads[zips[0]])) if len(zips) == 1 else UnderWay()


def _in_archive(archive: zipfile.ZipFile) -> UnderWay:
    for member in archive.infolist():
        if Path(member.filename).name == FILE:
            return _parsed(unzip(FILE, archive, member, MAX_FILE_BYTES))
    return UnderWay()


def _parsed(data: bytes) -> UnderWay:
    try:
        content = dict(json.loads(data))
        check_format(content.get("format"), FILE)
        state = _UNDER_WAY.validate_python(content)
        moments = [state.clock, *state.held_until.values(), *state.decisions.withdrawn.values()]
        moments += [moment for each in state.holdups for moment in (each.start, each.end)]
        if any(moment and moment.tzinfo for moment in moments) or not all(state.decisions.moved.values()):
            raise ValueError("it has a time with a zone, or a move without a truck")
    except (ValueError, TypeError, RecursionError, InputError) as error:
        raise damaged(FILE, error) from None
    return state
