"""Three versions of each order: as the last export had it, as the planner has it, and as the new one does."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from engine.geo.bans import usual_bans
from engine.geo.same_place import places_of
from engine.model import Request, Week
from engine.model.details import packed, unpacked
from engine.model.records import SIDES
from engine.model.week import monday_of
from engine.planning.updating.export import Export, monday_in
from engine.planning.updating.values import VALUES, Value
from engine.review.carry_over import heeds_bans
from engine.words.times import when
from engine.words.work import place

Kind = Literal[
    "new", "changed", "cancelled", "both changed", "other columns", "too late", "begun", "stays out"
]
Stage = Literal["loaded", "delivered"]

WHOLE_ORDER = "Order"  # in place of a value's label
NOT_LISTED = "not listed"


class Difference(NamedTuple):
    """The last three kinds leave the week as it is, and so does "both changed" unless the file wins."""

    request_id: str
    kind: Kind
    value: str  # its label
    in_the_week: str
    in_the_file: str


@dataclass(frozen=True)
class Choices:
    changes_only: bool = False  # so that an order is not cancelled for being absent
    # Where both changed a value, the planner's stays, but for these: a request, with a value's label or all.
    from_the_file: Collection[tuple[str, str | None]] = ()

    def file_wins(self, request_id: str, label: str) -> bool:
        return (request_id, label) in self.from_the_file or (request_id, None) in self.from_the_file


class Merge:
    """`week` is the result. `moved` are the trucks of the loads that were moved by hand."""

    def __init__(
        self,
        week: Week,
        export: Export,
        choices: Choices,
        stages: Mapping[str, Stage],
        moved: Mapping[str, tuple[str, ...]],
    ) -> None:
        self._week = replace(week, locations={**week.locations, **export.locations})
        self._export, self._choices, self._stages, self._moved = export, choices, stages, moved
        self._last, self._requests = dict(week.last_export()), dict(week.requests)
        self.differences: list[Difference] = []
        for order in export.orders.values():
            self._listed(order)
        for id_ in {**self._last, **week.requests}:
            if id_ not in export.orders:
                self._unlisted(id_)
        self.week = self._merged(week)

    def _listed(self, order: Request) -> None:
        id_, last, own = order.id, self._last.get(order.id), self._requests.get(order.id)
        self._last[id_] = self._completed(order, last) if last else order
        if own:
            known = last or own.as_ordered
            said = self._completed(order, known)
            for value in VALUES if said != known else ():
                self._merge(value, known, said)
        elif last is None:
            self._requests[id_] = order
            self._note(id_, "new", WHOLE_ORDER, "", self._story(order))
        elif id_ in self._stages:  # cancelled by hand, and driven all the same
            self._requests[id_] = self._last[id_]
        elif self._last[id_].as_planned == last.as_planned:
            self._note(id_, "stays out", WHOLE_ORDER, "cancelled or left out by hand", self._story(order))
        else:
            self._note(id_, "both changed", WHOLE_ORDER, "cancelled or left out", self._story(order))
            if self._choices.file_wins(id_, WHOLE_ORDER):
                self._requests[id_] = self._last[id_]

    def _completed(self, order: Request, last: Request) -> Request:
        """What the export does not say is as it was, but a new delivery has its own nearest station."""
        unsaid = self._export.unsaid.get(order.id, frozenset())
        if (
            last.cleaning_station
            and order.cleaning_station
            and last.delivery.location != order.delivery.location
        ):
            unsaid -= {"cleaning_station"}
        titles = self._export.detail_titles.union(unpacked(order.details))
        if others := {title: cell for title, cell in unpacked(last.details).items() if title not in titles}:
            order = replace(
                order, details=packed({**unpacked(last.details), **others, **unpacked(order.details)})
            )
        for value in VALUES:
            if value.name in unsaid and value.of(order) != value.of(last):
                order = value.taken_from(last, order)
        return order

    def _merge(self, value: Value, last: Request, said: Request) -> None:
        own = self._requests[said.id]
        if value.of(said) == value.of(last) or self._agree(value, own, said):
            return
        ours, theirs = value.text(self._week, own), value.text(self._week, said)
        is_edited = value.of(own) != value.of(last)
        if value.name == "truck_id" and said.truck_id and said.id in self._moved:
            is_edited = self._moved[said.id] != (said.truck_id,)
            ours = f"moved to {' → '.join(self._moved[said.id])}"
        stage = self._stages.get(said.id)
        if stage and not value.is_carried and (stage == "delivered" or value.is_settled_by_loading):
            if value.name != "truck_id":  # which then only says who drives it
                self._note(said.id, "too late", value.label, ours, theirs)
            return
        kind: Kind = "other columns" if value.name == "details" else "changed"
        self._note(said.id, "both changed" if is_edited else kind, value.label, ours, theirs)
        if not is_edited or self._choices.file_wins(said.id, value.label):
            self._requests[said.id] = value.taken_from(said, own)

    def _agree(self, value: Value, own: Request, said: Request) -> bool:
        """Naming a site's own category is no change."""
        for side in SIDES:
            if value.name == f"{side}_category":
                visit = getattr(own, side)
                other = replace(visit, category=getattr(said, side).category)
                return self._week.category_name(visit) == self._week.category_name(other)
        return value.of(own) == value.of(said)

    def _unlisted(self, id_: str) -> None:
        own, why = self._requests.get(id_), self._why_gone(id_)
        if not why:
            return
        if own and (id_ in self._stages or own.staged_at):
            self._note(id_, "begun", WHOLE_ORDER, self._stages.get(id_, "loaded"), why)
            return
        self._last.pop(id_, None)
        if own:
            del self._requests[id_]
            charter = f", given to {own.chartered_to}" if own.chartered_to else ""
            self._note(id_, "cancelled", WHOLE_ORDER, self._story(own) + charter, why)

    def _why_gone(self, id_: str) -> str:
        """Empty if the file says nothing of it. Trailers and orders that no export listed are not missed."""
        export, last, own = self._export, self._last.get(id_), self._requests.get(id_)
        if id_ in export.cancelled:
            return "cancelled"
        if last is None or id_ in export.unread or (own and own.staged_at):
            return ""
        if monday_of(last.pickup.open).date() != monday_in(self._week):  # this week's export need not have it
            return ""
        if id_ in export.of_other_weeks:
            return "in another week"
        return "" if self._choices.changes_only else NOT_LISTED

    def _merged(self, before: Week) -> Week:
        used = {id_ for each in self._requests.values() for id_ in places_of(each)}
        added = {id_: each for id_, each in self._export.locations.items() if id_ in used}
        week = before if self._requests == before.requests else before.with_requests(self._requests.values())
        week = replace(week, locations={**before.locations, **added}, exported=self._last)
        if added and heeds_bans(before):  # for a country that the week did not touch before
            known = {*before.bans, *usual_bans(before)}
            week = replace(week, bans=(*before.bans, *(ban for ban in usual_bans(week) if ban not in known)))
        return week

    def _story(self, request: Request) -> str:
        visits = request.pickup, request.delivery
        return " → ".join(f"{place(self._week, each.location)} {when(each.open)}" for each in visits)

    def _note(self, id_: str, kind: Kind, value: str, ours: str, theirs: str) -> None:
        self.differences.append(Difference(id_, kind, value, ours, theirs))
