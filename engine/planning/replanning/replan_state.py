"""What each truck is committed to at the moment of a replan, given what changed."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from datetime import datetime
from operator import attrgetter

from engine.model import Activity, InputError, Plan, Problem, Week
from engine.model.plan import Holdup
from engine.model.week import MINUTE
from engine.planning.answers import Delay
from engine.planning.core.committed_work import begun_rows, committed_rows, load_on_board
from engine.planning.core.remainder import Remainder, remainder_after, work_of
from engine.planning.replanning.delays import brought_forward, free_at, overruns, pushed_back, split_at
from engine.planning.replanning.finishing import Rows, deliver_on_board, go_home, go_home_late
from engine.planning.replanning.retiming import hooking_too_soon, retimed, without_requests
from engine.planning.replanning.revision import revised_week
from engine.review import check
from engine.rules import availability
from engine.search.docks.bookings import waits_for_a_dock
from engine.words.work import place

_stops_of = attrgetter("pickup", "delivery", "cleaning_station", "chartered_to")


class ReplanState:
    def __init__(
        self,
        week: Week,
        plan: Plan,
        now: datetime,
        changed: Week,
        withdrawn: Collection[str],
        locked: Collection[str],
        delays: Mapping[str, Delay],
        keep_loads: Collection[str] = (),
    ) -> None:
        work = work_of(week, plan)
        week, longer_stops = overruns(week, changed, work, now)
        self._now, self._locked, self._before = now, set(locked), week
        self._withdrawn = {*withdrawn, *(week.trucks.keys() - changed.trucks.keys())}
        self._begun = {id_: rows[: begun_rows(rows, now)] for id_, rows in work.items()}
        self._week, self.notices = revised_week(
            week, changed, (row for rows in self._begun.values() for row in rows)
        )
        counts = {id_: committed_rows(week, rows, len(self._begun[id_])) for id_, rows in work.items()}
        self._kept = {id_: rows[: counts[id_]] for id_, rows in work.items()}
        self._to_come = {id_: rows[counts[id_] :] for id_, rows in work.items()}
        loads = {id_: load_on_board(rows) for id_, rows in self._begun.items()}
        self._on_board = {load: id_ for id_, load in loads.items() if load}
        self._held = {id_: until for id_, until in plan.held_until.items() if until > now}
        self._holdups, self._keep_loads = list(plan.holdups), set(keep_loads)
        self.delayed = {*delays, *longer_stops}

        as_it_stands = replace(plan, recorded=False, driven_until=now)
        # At a dock another truck may give way, so that is no fault of one route.
        violations = check(self._week, as_it_stands).violations
        faults = [each for each in violations if each.rule not in ("must_serve", "docks")]
        self._at_fault = {each.truck_id: each for each in faults if each.truck_id}
        # The trucks whose earlier times no longer suit the week, but for those that broke a rule already.
        self._upset = {
            id_ for id_, rows in work.items() if any(self._is_moved(row.request_id) for row in rows)
        }
        known = check(week, as_it_stands).violations if faults else ()
        self._upset |= {each.truck_id for each in faults if each.truck_id and each not in known} & work.keys()
        self._upset |= self._withdrawn | self.delayed
        self._require_locks_to_hold()
        for id_ in sorted(self.delayed):
            self._hold_up(id_, delays.get(id_), longer_stops.get(id_))
        self._undo_transfers(self._loads_to_come(self._withdrawn))
        self._follow_moved_deliveries()
        self._take_turns_at_docks()

    @property
    def disturbed(self) -> set[str]:
        """The trucks that cannot be put back as they were."""
        return self._upset | (self._at_fault.keys() & self._kept.keys())

    def deliver_directly(self, request_ids: Iterable[str]) -> bool:
        """Have these loads stay on board to their delivery in place of a drop. True if any of them can."""
        loads = [
            id_ for id_ in request_ids if id_ in self._on_board and self._on_board[id_] not in self._locked
        ]
        redirected = [id_ for id_ in loads if self._redirect(id_)]
        self._undo_transfers(redirected)
        self._take_turns_at_docks()
        return bool(redirected)

    def remainder(self) -> Remainder:
        """Its locked trucks include the withdrawn ones, and those that can only go on as they were."""
        kept, to_come, trucks = dict(self._kept), dict(self._to_come), dict(self._week.trucks)
        for id_ in sorted(self._withdrawn):
            kept[id_], to_come[id_] = self._to_the_end(id_, self._fixed_work(kept, but=id_)), ()
            leaves, back_by = availability(self._week, trucks[id_])
            home_at = max(self._now, leaves, *(row.end for row in kept[id_][-1:]))
            trucks[id_] = replace(trucks[id_], available_until=min(home_at, back_by))
        week, locked = replace(self._week, trucks=trucks), self._locked | self._withdrawn
        found = remainder_after(week, self._now, kept, to_come, locked, self._held)
        found = self._with_loads_kept(replace(found, holdups=tuple(self._holdups)))
        return self._with_stuck_trucks_settled(found)

    def _with_loads_kept(self, found: Remainder) -> Remainder:
        """Without the requests that are gone, and with new times for trucks that must keep their loads."""
        keeping = self._keep_loads - found.locked
        gone = {row.request_id for rows in found.work.values() for row in rows} - found.week.requests.keys()
        unsure = self._withdrawn | (self.delayed - keeping)
        shared = self._loads_to_come(unsure) & self._loads_to_come(keeping)
        losing = {id_ for id_, rows in found.work.items() if any(row.request_id in shared for row in rows)}
        upset = {id_: rows for id_, rows in found.work.items() if id_ in self._upset | losing}
        self._upset |= losing
        found = replace(found, work={**found.work, **without_requests(upset, gone | shared)})
        waiting = sorted(keeping & self._upset)
        for _ in range(2):  # a later drop holds up the truck that hooks
            for id_ in waiting:
                found = replace(found, work=retimed(found, id_))
            held_up = hooking_too_soon(found.work) if waiting else set()
            self._upset |= held_up
            waiting = sorted(held_up & keeping)
        return replace(found, locked=found.locked | keeping)

    def _with_stuck_trucks_settled(self, found: Remainder) -> Remainder:
        """The search mends a route by shedding loads, which is no help if the way home itself fails."""
        trials = found.trials()
        untimeable = found.week.trucks.keys() - trials.timeable - found.locked
        stuck = (untimeable & self.disturbed) - set(trials.on({}).timeable)
        refused = sorted(filter(self._has_less_time, stuck))
        if refused:
            raise InputError(map(self._cannot_get_home, refused))
        for id_ in sorted(stuck & self._upset):
            found = replace(found, work=retimed(found, id_, may_shed=True))
        return replace(found, locked=found.locked | stuck | (untimeable - self.disturbed))

    def _loads_to_come(self, truck_ids: Iterable[str]) -> set[str | None]:
        return {row.request_id for id_ in truck_ids for row in self._to_come.get(id_, ()) if row.request_id}

    def _hold_up(self, truck_id: str, delay: Delay | None, longer_stop: Activity | None) -> None:
        """Told both ways of one truck, it goes on at the later of the two moments."""
        kept, since = self._kept.get(truck_id, ()), (delay and delay.since) or self._now
        done, to_do = split_at(kept, since)
        moments = [self._note_holdup(truck_id, delay, since)] if delay else []
        if longer_stop and longer_stop.start < since:
            count = max(number for number, row in enumerate(done, 1) if row.kind != "drive")
            done, to_do = (*kept[: count - 1], longer_stop), kept[count:]
            moments.append(longer_stop.end)
        elif longer_stop:
            to_do = tuple(longer_stop if row.start == longer_stop.start else row for row in to_do)
        until = max(moments)
        if delay and until < self._held.get(truck_id, until):
            to_do = brought_forward(self._week, to_do, until)
        self._held[truck_id] = until
        rows = pushed_back(self._week, done, to_do, until)
        if since < self._now:
            rows = self._still_committed(truck_id, rows)
        if rows:
            self._kept[truck_id] = rows
            self._begun[truck_id] = rows[
                : begun_rows(rows, max([self._now, *(row.end for row in done[-1:])]))
            ]
        is_out_of_time = until >= availability(self._week, self._week.trucks[truck_id])[1]
        if is_out_of_time or (rows and go_home(self._week, rows, self._goes_on(truck_id)) is None):
            self._withdrawn.add(truck_id)
        self._undo_transfers([row.request_id for row in rows[len(done) :] if self._is_dropped_too_late(row)])

    def _take_turns_at_docks(self) -> None:
        """A truck with a load on board waits for a dock that is taken. One that is on time keeps its turn."""
        week, waiting = self._week, self._kept.keys() - self._locked
        if not week.settings.handling.heed_docks:
            return
        turns = {
            id_: split_at(rows, self._now)[0] if id_ in waiting else rows for id_, rows in self._kept.items()
        }
        for id_ in sorted(waiting, key=lambda id_: (id_ in self._upset, id_)):
            rows, others = self._kept[id_], self._fixed_work(turns, but=id_)
            blocked = [row for row in rows if row.start >= self._now and waits_for_a_dock(week, row, others)]
            if blocked:
                first = rows.index(blocked[0])
                self._kept[id_] = pushed_back(week, rows[:first], rows[first:], self._now, others)
                self.delayed.add(id_)
                self._upset.add(id_)
                if go_home(week, self._kept[id_], self._goes_on(id_)) is None:
                    self._withdrawn.add(id_)
                    self._undo_transfers(self._loads_to_come([id_]))
            turns[id_] = self._kept[id_]

    def _fixed_work(self, kept: Mapping[str, Rows], but: str) -> Rows:
        """That of the other trucks: what they have kept, and all of the locked ones'."""
        parts = [*kept.items(), *((id_, self._to_come.get(id_, ())) for id_ in sorted(self._locked))]
        return tuple(row for id_, rows in parts if id_ != but for row in rows)

    def _note_holdup(self, truck_id: str, delay: Delay, since: datetime) -> datetime:
        """Returns when the truck goes on. A moment for that replaces what was expected before."""
        work = (*self._kept.get(truck_id, ()), *self._to_come.get(truck_id, ()))
        until = free_at(work, since, delay.length)
        start = since if isinstance(delay.length, datetime) else until - delay.length * MINUTE
        if not isinstance(delay.length, datetime):
            until = max(until, self._held.get(truck_id, until))
        cut_short = (
            replace(each, end=min(each.end, until)) if each.truck_id == truck_id else each
            for each in self._holdups
        )
        holdups = (*cut_short, Holdup(truck_id, delay.kind, start, until))
        self._holdups = [each for each in holdups if each.start < each.end]
        return until

    def _still_committed(self, truck_id: str, rows: Rows) -> Rows:
        """Work that a late report of a delay has pushed past the clock has not begun, and is open again."""
        count = committed_rows(self._week, rows, begun_rows(rows, self._now))
        others = {row.request_id for id_, own in self._kept.items() if id_ != truck_id for row in own}
        if any(row.kind == "drop" and row.request_id in others for row in rows[count:]):
            return rows
        self._to_come[truck_id] = (*rows[count:], *self._to_come.get(truck_id, ()))
        self._kept[truck_id], self._begun[truck_id] = rows[:count], ()
        on_board = load_on_board(rows[: begun_rows(rows, self._now)])
        self._on_board = {load: id_ for load, id_ in self._on_board.items() if id_ != truck_id}
        if on_board:
            self._on_board[on_board] = truck_id
        return rows[:count]

    def _is_dropped_too_late(self, row: Activity) -> bool:
        return row.kind == "drop" and any(
            other.kind == "hook" and other.request_id == row.request_id and other.start < row.end
            for rows in self._to_come.values()
            for other in rows
        )

    def _goes_on(self, truck_id: str) -> datetime:
        return max(self._now, self._held.get(truck_id, self._now))

    def _is_moved(self, request_id: str | None) -> bool:
        """Or cancelled, or changed in another way that bears on its timing."""
        if request_id is None:
            return False
        old, new = self._before.requests[request_id], self._week.requests.get(request_id)
        return new is None or _stops_of(old) != _stops_of(new)

    def _require_locks_to_hold(self) -> None:
        problems = [
            Problem(f"Truck {id_} is both locked and {what}.", "Unlock it.")
            for what, truck_ids in (("withdrawn", self._withdrawn), ("delayed", self.delayed))
            for id_ in sorted(self._locked & truck_ids)
        ]
        problems += [
            Problem(f"A locked route no longer holds. {self._at_fault[id_].message}", f"Unlock truck {id_}.")
            for id_ in sorted(self._locked & self._at_fault.keys())
        ]
        if problems:
            raise InputError(problems)

    def _undo_transfers(self, request_ids: Collection[str | None]) -> None:
        """One truck's part in these requests falls away, and so the other truck's part cannot stand."""
        for truck_id, rows in self._to_come.items():
            if shared := [row.request_id for row in rows if row.request_id and row.request_id in request_ids]:
                self._upset.add(truck_id)
                if truck_id in self._locked:
                    other = "a withdrawn truck or a delayed one"
                    message = f"Truck {truck_id} is locked, but shares request {shared[0]} with {other}."
                    raise InputError(Problem(message, f"Unlock truck {truck_id}."))

    def _follow_moved_deliveries(self) -> None:
        problems = []
        for load, truck_id in self._on_board.items():
            request = self._week.requests[load]
            site = request.delivery.location
            is_moved = self._is_moved(load) or self._week.locations[site] != self._before.locations.get(site)
            delivers = any(row.kind == "unload" and row.request_id == load for row in self._kept[truck_id])
            if is_moved and delivers and truck_id not in self._locked and not self._redirect(load):
                message = (
                    f"Request {load} is on board truck {truck_id}, which cannot make its new delivery at "
                    f"{place(self._week, site)} and get home within the rules."
                )
                problems.append(Problem(message, "Widen that window, or give it a milder category."))
        if problems:
            raise InputError(problems)

    def _redirect(self, load: str) -> bool:
        truck_id = self._on_board[load]
        rows = deliver_on_board(
            self._week, self._begun[truck_id], self._week.requests[load], self._goes_on(truck_id)
        )
        if rows is None:
            return False
        self._kept[truck_id] = rows
        self._upset.add(truck_id)
        return True

    def _to_the_end(self, truck_id: str, other_work: Rows) -> Rows:
        """All the work of a withdrawn truck."""
        done, to_come = self._kept.get(truck_id, ()), self._to_come.get(truck_id, ())
        if not done:
            return ()
        is_home = self._week.trucks[truck_id].home in (done[-1].location, None)
        now = self._goes_on(truck_id)
        rows = done if is_home and not to_come else go_home(self._week, done, now, other_work)
        if rows is None and not self._has_less_time(truck_id):
            rows = go_home_late(self._week, done, now, other_work)
        if rows is None:
            raise InputError(self._cannot_get_home(truck_id))
        return rows

    def _has_less_time(self, truck_id: str) -> bool:
        """Or another home. The planner is told if that cannot be met, while a late truck just comes late."""
        old, new = self._before.trucks.get(truck_id), self._week.trucks[truck_id]
        if old is None or truck_id in self.delayed:
            return False
        return old.home != new.home or availability(self._week, new)[1] < availability(self._before, old)[1]

    @staticmethod
    def _cannot_get_home(truck_id: str) -> Problem:
        message = f"Truck {truck_id} cannot finish what it has begun and be home in time."
        return Problem(message, "Make it available for longer.")
