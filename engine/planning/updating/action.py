"""An update in two steps, so that a planner sees what it holds before it acts."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any

from engine.geo.same_place import places_of
from engine.model import Plan, RecordedStop, Request, SearchOptions, Week
from engine.model.errors import some
from engine.model.validation import validate_week
from engine.planning import working as actions
from engine.planning.answers import NEWS_CHANGE_WEIGHT, Delay
from engine.planning.updating.export import Export
from engine.planning.updating.merging import Choices, Difference, Kind, Merge, Stage
from engine.planning.working import WorkingPlan
from engine.words.counting import counted, listed

SECONDS = 1.0


@dataclass(frozen=True)
class Update:
    """What `update` would do. Nothing has been searched yet."""

    before: WorkingPlan
    driven: WorkingPlan  # `before` with the actual times
    now: datetime | None
    week: Week  # with the export's changes
    differences: tuple[Difference, ...]
    choices: Choices
    moved_trucks: tuple[str, ...]  # by the actual times
    behind: Mapping[str, Delay]
    of_actuals: tuple[str, ...]  # what was found in them, and what was assumed

    def of_kind(self, *kinds: Kind) -> list[Difference]:
        return [each for each in self.differences if each.kind in kinds]

    def orders(self, *kinds: Kind) -> list[str]:
        return list(dict.fromkeys(each.request_id for each in self.of_kind(*kinds)))

    @property
    def clashes_kept(self) -> list[Difference]:
        """The values that both changed, and that stay the planner's."""
        clashes = self.of_kind("both changed")
        return [each for each in clashes if not self.choices.file_wins(each.request_id, each.value)]

    @property
    def headline(self) -> str:
        """Such as "2 new, 5 changed and 1 cancelled"."""
        taken = set(self.of_kind("both changed")).difference(self.clashes_kept)
        orders = {
            "new": self.orders("new"),
            "changed": {*self.orders("changed"), *(each.request_id for each in taken)},
            "cancelled": self.orders("cancelled"),
        }
        parts = [f"{len(ids):,} {word}" for word, ids in orders.items() if ids]
        if others := self.orders("other columns"):  # such as a status, which changes with every export
            parts.append(f"other columns of {counted(len(others), 'order')}")
        if self.moved_trucks:
            parts.append(f"new times for {counted(len(self.moved_trucks), 'truck')}")
        return listed(parts) or "nothing new"

    @property
    def remarks(self) -> list[str]:
        """On the orders that stay as they are, although the file says otherwise."""
        groups = {
            "Gone from the file, but begun and so not cancelled": self.orders("begun"),
            "Still in the file, but cancelled or left out by hand, and so not planned": self.orders(
                "stays out"
            ),
            "Changed in the file after that work had begun, and so left as they were": self.orders(
                "too late"
            ),
        }
        return [f"{text}: {some(ids)}." for text, ids in groups.items() if ids]

    @property
    def notices(self) -> tuple[str, ...]:
        return (*self.of_actuals, *self.remarks, *map(_kept_in_words, self.clashes_kept))

    @property
    def needs_a_search(self) -> bool:
        planned, new = (
            {id_: _as_searched(each) for id_, each in week.requests.items()}
            for week in (self.before.week, self.week)
        )
        return bool(self.moved_trucks or self.before.revised or self.before.plan.recorded or planned != new)


def with_all_orders(week: Week, export: Export) -> Week:
    """The week that actual times are read against: a new order may have been driven already."""
    locations = {**week.locations, **export.locations}
    return replace(week.with_requests({**week.requests, **export.orders}.values()), locations=locations)


def prepare(
    working: WorkingPlan,
    export: Export,
    now: datetime | None,
    actuals: Sequence[RecordedStop] = (),
    choices: Choices | None = None,
) -> Update:
    """Set the export and the `actuals` against the working plan. `now` is none if it has no plan yet."""
    latest, choices = working.latest_week, choices or Choices()
    clock = now and max(now, working.clock or now)
    driven, notices = working, list[str]()
    moved: tuple[str, ...] = ()
    behind: Mapping[str, Delay] = {}
    if actuals and clock:
        from engine.planning.replanning.actuals import as_driven  # loads the search

        news = Merge(latest, export, choices, {}, working.decisions.moved).week
        versions = {**latest.last_export(), **export.orders, **latest.requests, **news.requests}
        week = _with_driven_orders(working.week, with_all_orders(latest, export), versions, actuals, clock)
        found = as_driven(week, working.plan, actuals, clock)
        driven = _as_driven(working, week, found.plan) if found.moved else working
        moved, behind, notices = found.moved, found.behind, [*found.notices, *_freed(working, driven)]
    stages = _stages(driven, clock)
    merge = Merge(latest, export, choices, stages, driven.decisions.moved)
    validate_week(merge.week)
    return Update(
        working, driven, clock, merge.week, tuple(merge.differences), choices, moved, behind, tuple(notices)
    )


def update(
    prepared: Update,
    options: SearchOptions | None = None,
    *,
    change_weight: float = NEWS_CHANGE_WEIGHT,
    always_search: bool = False,
    **news: Any,
) -> WorkingPlan:
    """The next version of the working plan. `news` is what else `working.replan` takes by name.

    If nothing has changed that a plan rests on, the plan stays as it is, and only the clock goes on.
    """
    before, now, week = prepared.before, prepared.now, prepared.week
    notices = prepared.notices
    if now is None:
        return before.next(week=week, revised=None, notices=notices)
    if not (prepared.needs_a_search or always_search):
        return actions.set_clock(before.changed(week=week, notices=notices), now)
    week, unmet = _with_deliveries_that_can_be_met(prepared.driven, week, now)
    news["delays"] = {**prepared.behind, **(news.get("delays") or {})}
    options = options or SearchOptions(seconds=SECONDS)
    after = actions.replan(prepared.driven, now, week, options, change_weight=change_weight, **news)
    if unmet:
        notices += (
            f"On board, and cannot make the new delivery within the rules: {some(unmet)}. "
            "They keep the old one until the file or you give another.",
        )
    return replace(after, notices=(*notices, *after.notices))


def _kept_in_words(clash: Difference) -> str:
    return (
        f"{clash.value} of {clash.request_id} stays as you have it: {clash.in_the_week}. "
        f"The file has {clash.in_the_file}."
    )


def _as_searched(request: Request) -> Request:
    return replace(request.as_planned, received_at=None, customer="")


def _with_driven_orders(
    planned: Week,
    larger: Week,
    versions: Mapping[str, Request],
    actuals: Collection[RecordedStop],
    now: datetime,
) -> Week:
    """The plan's week, in which each stop that was made is that of the order's newest version."""
    requests, trucks = dict(planned.requests), dict(planned.trucks)
    for stop in (stop for stop in actuals if stop.start < now):
        if stop.truck_id in larger.trucks:
            trucks.setdefault(stop.truck_id, larger.trucks[stop.truck_id])
        if newest := versions.get(stop.request_id or ""):
            own = requests.setdefault(newest.id, newest)
            if stop.activity in ("load", "unload"):
                side = "pickup" if stop.activity == "load" else "delivery"
                requests[own.id] = replace(own, **{side: getattr(newest, side)})
    if requests == planned.requests and trucks == planned.trucks:
        return planned
    used = {id_ for each in requests.values() for id_ in places_of(each)}
    used |= {*(stop.location for stop in actuals if stop.location), *larger.places("depot", "parking")}
    added = {id_: each for id_, each in larger.locations.items() if id_ in used}
    week = planned.with_requests(requests.values())
    return replace(week, trucks=trucks, locations={**added, **planned.locations})


def _as_driven(working: WorkingPlan, week: Week, plan: Plan) -> WorkingPlan:
    """What was really driven overrules a move by hand."""
    driven = working.changed(week=week, revised=working.latest_week, plan=plan, search=None)
    overruled = [
        id_
        for id_, trucks in working.decisions.moved.items()
        if driven.has_begun(id_) and not set(driven.reading.journeys[id_].truck_ids) <= set(trucks)
    ]
    return replace(driven, decisions=driven.decisions.freeing(overruled))


def _freed(before: WorkingPlan, driven: WorkingPlan) -> Iterator[str]:
    if freed := [id_ for id_ in before.decisions.moved if id_ not in driven.decisions.moved]:
        yield f"Moved by hand, but driven by another truck, and so freed: {some(freed)}."


def _stages(working: WorkingPlan, now: datetime | None) -> dict[str, Stage]:
    stops = [row for row in working.reading.stops if now and row.request_id and row.start < now]
    stages: dict[str, Stage] = {row.request_id or "": "loaded" for row in stops}
    return stages | {row.request_id or "": "delivered" for row in stops if row.kind == "unload"}


def _with_deliveries_that_can_be_met(
    driven: WorkingPlan, week: Week, now: datetime
) -> tuple[Week, list[str]]:
    """A replan refuses any other for a load on board, and one order must not hold up a whole update."""
    from engine.planning.core.committed_work import begun_rows, load_on_board  # loads the search
    from engine.planning.replanning.finishing import deliver_on_board

    requests, exported, unmet = dict(week.requests), dict(week.last_export()), []
    for id_, route in driven.reading.routes.items():
        begun = route.work[: begun_rows(route.work, now)]
        load = load_on_board(begun) or ""
        old, new = driven.week.requests.get(load), requests.get(load)
        if not (old and new) or (old.delivery, old.cleaning_station) == (new.delivery, new.cleaning_station):
            continue
        whole = replace(
            week,
            requests={**driven.week.requests, **requests},
            trucks={**driven.week.trucks, **week.trucks},
            locations={**driven.week.locations, **week.locations},
        )
        if deliver_on_board(whole, begun, new, max(now, driven.plan.held_until.get(id_, now))) is None:
            far_end: dict[str, Any] = {"delivery": old.delivery, "cleaning_station": old.cleaning_station}
            requests[load] = replace(new, **far_end)
            if load in exported:  # so that the next update tries it again
                exported[load] = replace(exported[load], **far_end)
            unmet.append(load)
    return replace(week, requests=requests, exported=exported) if unmet else week, unmet
