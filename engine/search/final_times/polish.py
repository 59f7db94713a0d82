"""The best times for given routes and rests, by linear programming.

The kernels try a few moments for a stop and keep handovers fixed. Here every stop may move by the minute, and
a hook need only follow its drop. Trucks take turns at a dock, as far as their rests allow.
"""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from engine.linear_program import Program
from engine.rules.law import SECOND_PART_OF_BREAK
from engine.search.docks.queues import Docks, Queues
from engine.search.final_times.timetables import DAYTIME, ENOUGH_SLACK, Timetable
from engine.search.kernels.records import DAY, DROP, FAR, HOOK, LOAD, NONE, UNLOAD, Record, Records
from engine.search.kernels.timing.hours import MAX_BETWEEN_WEEKLY_RESTS, WEEKLY_REST
from engine.search.kernels.timing.margin import MISS_FACTOR

_TRUCKS_AT_ONCE = 120  # HiGHS takes more than twice as long for twice as many

# What a minute of each costs among equally cheap times, beside 1 for the cheapest minute that has a price.
# Each outweighs the next, and a whole route's worth of them stays below 1.
_LACKING_SLACK, _AT_NIGHT, _IN_SHIFT, _STANDING_LOADED, _AWAY, _LATER = 1e-2, 4e-3, 2e-3, 1e-3, 5e-4, 1e-6
_SHORT_PIECE, _OF_SHORT_PIECE = 45, 3e-3  # the minutes of driving that are not worth a shift of their own
_OVERLAP = 4  # a minute at a dock that is taken, in the dearest minutes that have a price
_FAIR_STAND = 8 * 60  # with a load, beyond the rests and breaks


def polish(
    timetables: Sequence[Timetable],
    rules: Record,
    offset: int,
    docks: Docks,
    seconds_left: Callable[[], float],
) -> None:
    """Improve the timetables in place, for as long as time allows. Each stays legal throughout.

    The week starts `offset` minutes after a midnight.
    """
    for first in range(0, len(timetables), _TRUCKS_AT_ONCE):
        group = timetables[first : first + _TRUCKS_AT_ONCE]
        # With rests free to slide along a drive, the optimum may lie between whole minutes.
        for slide in (False,) if rules["driving_limits"] or rules["work_counters"] else (True, False):
            if seconds_left() > 0 and _Timing(group, rules, offset, slide).solve(docks, seconds_left):
                break
        for each in group if docks.counts else ():
            docks = docks.with_rows(each.rows)


class _Timing:
    """Each row of work has a column for its start, under its own index, and one for its end."""

    def __init__(self, group: Sequence[Timetable], rules: Record, offset: int, slide: bool) -> None:
        self.group, self.rules, self.program = group, rules, Program(far=FAR // 2)
        self.rows: Records = np.concatenate([each.rows for each in group], dtype=group[0].rows.dtype)
        self.firsts = np.cumsum([0, *(len(each.rows) for each in group)])
        self.stop = stop = self.rows["stop"]
        self.services = np.flatnonzero((stop["kind"] == LOAD) | (stop["kind"] == UNLOAD))
        self.later = np.setdiff1d(np.arange(len(stop)), self.firsts)
        self.drops, self.hooks = self._transfers()
        rates = np.concatenate(
            [stop["early_cost"], stop["late_cost"], [rules["risk_cost"], rules["minute_cost"]]]
        )
        self.unit = max(rates[rates > 0].min(), 1e-6 * rates.max()) if rates.any() else 1.0
        self.dearest = max(1.0, rates.max() / self.unit)

        # Where both halves of a transfer are here, their order takes the place of the handover.
        earliest, latest = stop["earliest"].copy(), stop["latest"].copy()
        earliest[self.hooks], latest[self.drops] = -FAR, FAR
        self.start = self.program.variables(np.maximum(earliest, self.rows["not_before"]), latest, _LATER)
        self.end = self.program.variables(np.full(len(stop), -FAR), self.rows["ends_by"])
        self._add_lengths(slide)
        self._add_sequences()
        self._add_shifts(offset)
        if rules["weekly_rests"]:
            self._add_weekly_rests()
        self._add_windows()
        if rules["risk_cost"]:
            self._add_risks()

    def _transfers(self) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
        stop = self.stop
        drops, hooks = (
            {(stop["request"][row], stop["place"][row]): row for row in np.flatnonzero(stop["kind"] == kind)}
            for kind in (DROP, HOOK)
        )
        both = [key for key in hooks if key in drops]
        return np.array([drops[key] for key in both], np.intp), np.array(
            [hooks[key] for key in both], np.intp
        )

    def _add_lengths(self, slide: bool) -> None:
        """With `slide`, the pieces of a drive share its minutes freely."""
        minutes, continues, program = self.stop["minutes"], self.rows["continues"] & slide, self.program
        pieces = np.flatnonzero(continues | np.append(continues[1:], False))
        program.require_sums(np.cumsum(~continues) - 1, minutes, (1, self.end), (-1, self.start))
        program.require(0, (1, self.end[pieces]), (-1, pieces))
        short = pieces[minutes[pieces] < _SHORT_PIECE]
        self._charge_span(short, short, _OF_SHORT_PIECE)

    def _add_sequences(self) -> None:
        first, last, later, program = self.firsts[:-1], self.firsts[1:] - 1, self.later, self.program
        program.require(self.rows["pause"][later], (1, later), (-1, self.end[later - 1]))
        waiting = [
            row + each
            for table, row in zip(self.group, first, strict=True)
            for each in table.within_split_breaks
        ]
        within = np.array(waiting, np.intp)
        program.require(1 - SECOND_PART_OF_BREAK, (-1, within), (1, self.end[within - 1]))
        program.require([-each.home_by for each in self.group], (-1, self.end[last]))
        program.require(0, (1, self.hooks), (-1, self.end[self.drops]))
        program.charge(_AWAY, (1, self.end[last]), (-1, first[[not each.has_left for each in self.group]]))
        taken, left = np.flatnonzero(self.stop["request"] != NONE).reshape(-1, 2).T
        busy = np.cumsum(self.stop["minutes"] + self.rows["pause"])
        fair = busy[left] - busy[taken] + _FAIR_STAND
        program.charge_excess(_STANDING_LOADED, fair, (1, self.end[left]), (-1, self.end[taken]))

    def _add_shifts(self, offset: int) -> None:
        shifts = [row + each.shifts for row, each in zip(self.firsts, self.group, strict=False)]
        first = np.concatenate([each[:-1] for each in shifts])
        last = np.concatenate([each[1:] - 1 for each in shifts])
        longest = np.concatenate([np.full(len(each.shifts) - 1, each.max_shift) for each in self.group])
        self.program.require(-longest, (1, first), (-1, self.end[last]))
        paid = self.rules["minute_cost"] / self.unit
        self._charge_span(first, last, _IN_SHIFT + paid)
        for each, rows in zip(self.group, shifts, strict=True):
            if each.shift_began is not None:
                self.program.require(-each.shift_began - each.max_shift, (-1, self.end[rows[1:2] - 1]))
                self.program.charge(paid, (1, rows[:1]))  # its clock runs already
        middle = (self.rows["start"][first] + self.rows["start"][last] + self.stop["minutes"][last]) // 2
        midnight = middle - (middle + offset) % DAY
        self.program.charge_excess(_AT_NIGHT, -midnight - DAYTIME[0], (-1, first))
        self.program.charge_excess(_AT_NIGHT, midnight + DAYTIME[1], (1, self.end[last]))

    def _add_weekly_rests(self) -> None:
        starts = np.union1d(self.firsts, np.flatnonzero(self.rows["pause"] >= WEEKLY_REST))
        self.program.require(-MAX_BETWEEN_WEEKLY_RESTS, (1, starts[:-1]), (-1, self.end[starts[1:] - 1]))

    def _charge_span(self, first: NDArray[np.intp], last: NDArray[np.intp], rate: float) -> None:
        self.program.charge(rate, (1, self.end[last]), (-1, first))

    def _add_windows(self) -> None:
        rows, program = self.services, self.program
        stop = self.stop[rows]
        program.charge_excess(stop["early_cost"] / self.unit, -stop["open"], (-1, rows))
        program.charge_excess(stop["late_cost"] / self.unit, stop["close"], (1, rows))
        safe = np.maximum(stop["open"], np.minimum(stop["close"], stop["limit"]) - ENOUGH_SLACK)
        program.charge_excess(_LACKING_SLACK, safe, (1, rows))

    def _add_risks(self) -> None:
        """A second column for each row: its start if delays gather, which only longer pauses make up for."""
        rows, rules, later, program = self.rows, self.rules, self.later, self.program
        pause = np.where(
            rows["pause"] >= rules["rest"], rules["rest"], np.minimum(rows["pause"], rules["kept_pause"])
        )
        delayed = program.variables(np.full(len(rows), -FAR), np.full(len(rows), FAR))
        program.require(rows["delay"], (1, delayed), (-1, self.start))
        before = delayed[later - 1]
        program.require(pause[later] + self.stop["minutes"][later - 1], (1, delayed[later]), (-1, before))
        program.require(self.stop["minutes"][self.drops], (1, delayed[self.hooks]), (-1, delayed[self.drops]))
        for deadline, factor in (self.stop["close"], 1), (self.stop["limit"], MISS_FACTOR):
            # As in the kernels, a stop that is surely late is left to its window's rate.
            at_risk = (deadline < FAR) & (rows["start"] + rows["delay"] < deadline + rules["risk_span"])
            program.charge_excess(
                factor * rules["risk_cost"] / self.unit, deadline[at_risk], (1, delayed[at_risk])
            )

    def solve(self, docks: Docks, seconds_left: Callable[[], float]) -> bool:
        values = Queues(self.program, self.rows, docks, _OVERLAP * self.dearest).optimum(seconds_left)
        if values is None:
            return False
        for each, first, stop in zip(self.group, self.firsts, self.firsts[1:], strict=False):
            each.rows["start"] = values[first:stop]
            each.rows["stop"]["minutes"] = values[self.end[first:stop]] - values[first:stop]
        return True
