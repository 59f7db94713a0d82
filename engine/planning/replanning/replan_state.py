"""What each truck is committed to at the moment of a replan, given what changed."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from datetime import datetime

from engine.model import InputError, Plan, Problem, Week
from engine.model.rules import availability
from engine.planning.edit.trials import Trials
from engine.planning.replanning.committed_work import begun_rows, committed_rows, load_on_board
from engine.planning.replanning.finishing import Rows, deliver_on_board, go_home
from engine.planning.replanning.remainder import Remainder, remainder_after, work_of
from engine.planning.replanning.revision import revised_week
from engine.review import check
from engine.review.wording import place


class ReplanState:
    def __init__(
        self,
        week: Week,
        plan: Plan,
        now: datetime,
        changed: Week,
        withdrawn: Collection[str],
        locked: Collection[str],
    ) -> None:
        self._now, self._locked, self._before = now, set(locked), week
        self._withdrawn = {*withdrawn, *(week.trucks.keys() - changed.trucks.keys())}
        work = work_of(week, plan)
        self._begun = {id_: rows[: begun_rows(rows, now)] for id_, rows in work.items()}
        self._week, self.notices = revised_week(
            week, changed, (row for rows in self._begun.values() for row in rows)
        )
        counts = {id_: committed_rows(week, rows, len(self._begun[id_])) for id_, rows in work.items()}
        self._kept = {id_: rows[: counts[id_]] for id_, rows in work.items()}
        self._rest = {id_: rows[counts[id_] :] for id_, rows in work.items()}
        self._on_board = {load: id_ for id_, rows in self._begun.items() if (load := load_on_board(rows))}

        faults = check(self._week, replace(plan, recorded=False)).violations
        self._at_fault = {
            each.truck_id: each for each in faults if each.truck_id and each.rule != "must_serve"
        }
        # The trucks whose earlier times no longer suit the week.
        self.disturbed = {
            id_ for id_, rows in work.items() if any(self._is_moved(row.request_id) for row in rows)
        }
        self.disturbed |= self._withdrawn | (self._at_fault.keys() & work.keys())
        self._require_locks_to_hold()
        self._undo_transfers({row.request_id for id_ in self._withdrawn for row in self._rest.get(id_, ())})
        self._follow_moved_deliveries()

    def deliver_directly(self, request_ids: Iterable[str]) -> bool:
        """Have these loads stay on board to their delivery in place of a drop. True if any of them can."""
        loads = [
            id_ for id_ in request_ids if id_ in self._on_board and self._on_board[id_] not in self._locked
        ]
        redirected = [id_ for id_ in loads if self._redirect(id_)]
        self._undo_transfers(redirected)
        return bool(redirected)

    def remainder(self) -> Remainder:
        """Its locked trucks include the withdrawn ones, and those that can only go on as they were."""
        kept, remainder, trucks = dict(self._kept), dict(self._rest), dict(self._week.trucks)
        for id_ in sorted(self._withdrawn):
            kept[id_], remainder[id_] = self._to_the_end(id_), ()
            leaves, back_by = availability(self._week, trucks[id_])
            home_at = max(self._now, leaves, *(row.end for row in kept[id_][-1:]))
            trucks[id_] = replace(trucks[id_], available_until=min(home_at, back_by))
        found = remainder_after(
            replace(self._week, trucks=trucks), self._now, kept, remainder, self._locked | self._withdrawn
        )
        trials = Trials(found.week, found.initial_state, remainder)
        untimeable = found.week.trucks.keys() - trials.timeable - found.locked
        if late := sorted((untimeable & self.disturbed) - set(trials.on({}).timeable)):
            raise InputError(map(self._cannot_get_home, late))
        return replace(found, locked=found.locked | (untimeable - self.disturbed))

    def _is_moved(self, request_id: str | None) -> bool:
        """Or cancelled, or changed in another way that bears on its timing."""
        if request_id is None:
            return False
        old, new = self._before.requests[request_id], self._week.requests.get(request_id)
        return new is None or (old.pickup, old.delivery, old.cleaning_station) != (
            new.pickup,
            new.delivery,
            new.cleaning_station,
        )

    def _require_locks_to_hold(self) -> None:
        problems = [
            Problem(f"Truck {id_} is both locked and withdrawn.", "Unlock it.")
            for id_ in sorted(self._locked & self._withdrawn)
        ]
        problems += [
            Problem(f"A locked route no longer holds. {self._at_fault[id_].message}", f"Unlock truck {id_}.")
            for id_ in sorted(self._locked & self._at_fault.keys())
        ]
        if problems:
            raise InputError(problems)

    def _undo_transfers(self, request_ids: Collection[str | None]) -> None:
        """One truck's part in these requests falls away, and so the other truck's part cannot stand."""
        for truck_id, rows in self._rest.items():
            if shared := next(
                (row.request_id for row in rows if row.request_id and row.request_id in request_ids), None
            ):
                self.disturbed.add(truck_id)
                if truck_id in self._locked:
                    message = (
                        f"Truck {truck_id} is locked, but shares request {shared} with a withdrawn truck."
                    )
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
        rows = deliver_on_board(self._week, self._begun[truck_id], self._week.requests[load], self._now)
        if rows is None:
            return False
        self._kept[truck_id] = rows
        self.disturbed.add(truck_id)
        return True

    def _to_the_end(self, truck_id: str) -> Rows:
        """All the work of a withdrawn truck."""
        done, remainder = self._kept.get(truck_id, ()), self._rest.get(truck_id, ())
        if not done:
            return ()
        is_home = self._week.trucks[truck_id].home in (done[-1].location, None)
        rows = done if is_home and not remainder else go_home(self._week, done, self._now)
        if rows is None:
            raise InputError(self._cannot_get_home(truck_id))
        return rows

    @staticmethod
    def _cannot_get_home(truck_id: str) -> Problem:
        message = f"Truck {truck_id} cannot finish what it has begun and be home in time."
        return Problem(message, "Make it available for longer.")
