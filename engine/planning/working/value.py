"""The working plan: one frozen value, from which every action makes the next."""

import secrets
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cached_property
from typing import Any

from engine.model import Plan, Result, SearchOptions, Verdict, Week
from engine.planning.working.decisions import Decisions
from engine.planning.working.handing_out import HandedOut, StopToTell
from engine.review.reading import Reading
from engine.review.verdict import verdict_of


def _token() -> str:
    return secrets.token_hex(6)


@dataclass(frozen=True, eq=False)
class WorkingPlan:
    """A week, its plan with the clock and the delays, and the planner's decisions."""

    week: Week  # that the plan is for
    plan: Plan = field(default_factory=Plan)
    decisions: Decisions = field(default_factory=Decisions)
    revised: Week | None = None  # the week with edits that the next replan or search takes in
    handed_out: HandedOut | None = None  # none until a plan is handed out or changed
    search: Result | None = None  # that found the plan, unless it was changed by hand since
    notices: tuple[str, ...] = ()  # of the action that led here
    id: str = field(default_factory=_token)  # the same in all its versions
    version: str = field(default_factory=_token)

    @staticmethod
    def found(week: Week, result: Result, decisions: Decisions | None = None) -> "WorkingPlan":
        return WorkingPlan(week, result.plan, decisions or Decisions(), search=result)

    @property
    def clock(self) -> datetime | None:
        """What has begun by then is no longer changed."""
        return self.plan.driven_until

    @property
    def latest_week(self) -> Week:
        return self.revised or self.week

    @property
    def is_under_way(self) -> bool:
        """Whether it holds anything that no search could find again."""
        return bool(self.clock or self.handed_out or self.decisions != Decisions())

    @property
    def closed_trucks(self) -> frozenset[str]:
        """Those that no load may be put on: the locked and the withdrawn."""
        return frozenset(self.decisions.locked.union(self.decisions.withdrawn).intersection(self.week.trucks))

    @cached_property
    def reading(self) -> Reading:
        return Reading(self.week, self.plan)

    @cached_property
    def verdict(self) -> Verdict:
        return verdict_of(self.reading)

    @cached_property
    def result(self) -> Result:
        if self.search is None:
            return Result(self.plan, self.verdict, SearchOptions())
        return replace(self.search, plan=self.plan, verdict=self.verdict)

    @cached_property
    def changed_sheets(self) -> list[str]:
        """The trucks whose work to come has changed since their sheets were last handed out."""
        return self.handed_out.changed_trucks(self.reading) if self.handed_out else []

    @cached_property
    def stops_to_tell(self) -> list[StopToTell]:
        return self.handed_out.stops_to_tell(self.reading) if self.handed_out else []

    def has_begun(self, request_id: str, moment: datetime | None = None) -> bool:
        """By this moment, or else by the clock."""
        moment, journey = moment or self.clock, self.reading.journeys.get(request_id)
        return bool(moment and journey and journey.stops and journey.stops[0].start < moment)

    def next(self, **changes: Any) -> "WorkingPlan":
        """The next version, with these fields changed. A decision goes with its request or truck."""
        after = replace(self, **{"notices": (), **changes}, version=_token())
        old, new = self.latest_week, after.latest_week
        if new.exported is None and (old.exported is not None or new.requests != old.requests):
            new = replace(new, exported=old.last_export())  # so that an update can tell what was edited
            after = replace(after, revised=new) if after.revised else replace(after, week=new)
        weeks = after.week, after.latest_week
        requests = {id_ for week in weeks for id_ in week.requests}
        trucks = {id_ for week in weeks for id_ in week.trucks}
        return replace(after, decisions=after.decisions.within(requests, trucks))

    def changed(self, **changes: Any) -> "WorkingPlan":
        """As `next`, for a change to a plan that people may be working to already."""
        after = self.next(**changes)
        before = self.handed_out or HandedOut.of(self.reading)
        new_orders = after.week.requests.keys() - before.promises.keys()
        return replace(after, handed_out=before.with_promises(after.reading, new_orders))
