"""The best times for given routes and rests, by linear programming.

The kernels try two moments for a stop and keep handovers fixed. Here every stop may move by the minute, and a
hook need only follow its drop. Among equally cheap times, shifts are short and trucks are away briefly.
"""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse

from engine.highs import Status, quiet_highs, run_highs
from engine.search.kernels.records import DROP, FAR, HOOK, Record, Records
from engine.search.unpack import Timetable

_TRUCKS_AT_ONCE = 120
_SHIFT_MINUTE, _AWAY_MINUTE, _LATER_MINUTE = 2e-3, 5e-4, 1e-6  # beside 1 for the cheapest window minute


def polish(timetables: Sequence[Timetable], rules: Record, seconds_left: Callable[[], float]) -> None:
    """Improve the timetables in place, for as long as time allows. They stay legal throughout."""
    for first in range(0, len(timetables), _TRUCKS_AT_ONCE):
        group = timetables[first : first + _TRUCKS_AT_ONCE]
        # With rests free to slide along a drive, the optimum may lie between whole minutes.
        for slide in (False,) if rules["driving_limits"] else (True, False):
            if seconds_left() > 0 and _Program(group, rules, slide).solve(seconds_left()):
                break


class _Program:
    """Four columns a row of work: its start, its length, and its minutes early and late."""

    def __init__(self, group: Sequence[Timetable], rules: Record, slide: bool) -> None:
        self.group = group
        self.rows: Records = np.concatenate([each.rows for each in group], dtype=group[0].rows.dtype)
        self.offsets = np.cumsum([0, *(len(each.rows) for each in group)])
        count, stop = len(self.rows), self.rows["stop"]
        self.start, self.length, self.early, self.late = np.arange(4 * count).reshape(4, count)
        self.lower = np.concatenate([stop["earliest"], stop["minutes"], np.zeros(2 * count)])
        self.upper = np.concatenate([stop["latest"], stop["minutes"], np.full(2 * count, np.inf)])
        self.cost = np.zeros(4 * count)
        self.blocks: list[sparse.csr_array] = []
        self.at_least: list[NDArray[np.float64]] = []
        self._add_windows()
        self._add_sequences()
        self._add_shifts(int(rules["max_shift"]))
        self._add_transfers()
        if slide:
            self._let_rests_slide()

    def _require(self, bound: ArrayLike, *terms: tuple[int, NDArray[np.intp]]) -> None:
        """One constraint for each position in the terms' columns: their signed sum is at least `bound`."""
        count = len(terms[0][1])
        signs = np.repeat([float(sign) for sign, _ in terms], count)
        cells = np.tile(np.arange(count), len(terms)), np.concatenate([columns for _, columns in terms])
        self.blocks.append(sparse.csr_array((signs, cells), shape=(count, len(self.cost))))
        self.at_least.append(np.broadcast_to(np.asarray(bound, float), count))

    def _add_windows(self) -> None:
        stop = self.rows["stop"]
        rates = np.concatenate([stop["early_cost"], stop["late_cost"]])
        if rates.any():
            self.cost[self.early[0] :] = rates / max(rates[rates > 0].min(), 1e-6 * rates.max())
        early, late = stop["early_cost"] > 0, stop["late_cost"] > 0
        self._require(stop["open"][early], (1, self.start[early]), (1, self.early[early]))
        self._require(-stop["close"][late], (-1, self.start[late]), (1, self.late[late]))

    def _add_sequences(self) -> None:
        first, last = self.offsets[:-1], self.offsets[1:] - 1
        later = np.setdiff1d(self.start, first)
        self._require(self.rows["pause"][later], (1, later), (-1, later - 1), (-1, self.length[later - 1]))
        self._require([each.not_before for each in self.group], (1, first))
        self._require([-each.home_by for each in self.group], (-1, last), (-1, self.length[last]))
        self.cost[self.start] += _LATER_MINUTE
        self._charge_span(first, last, _AWAY_MINUTE)

    def _add_shifts(self, max_shift: int) -> None:
        shifts = [offset + each.shifts for offset, each in zip(self.offsets, self.group, strict=False)]
        first = np.concatenate([each[:-1] for each in shifts])
        last = np.concatenate([each[1:] - 1 for each in shifts])
        self._require(-max_shift, (1, first), (-1, last), (-1, self.length[last]))
        self._charge_span(first, last, _SHIFT_MINUTE)
        opening = np.array([each[1] - 1 for each in shifts])
        self._require(
            [-each.first_shift_ends for each in self.group], (-1, opening), (-1, self.length[opening])
        )

    def _charge_span(self, first: NDArray[np.intp], last: NDArray[np.intp], rate: float) -> None:
        self.cost[first] -= rate
        self.cost[last] += rate
        self.cost[self.length[last]] += rate

    def _add_transfers(self) -> None:
        """Where both halves are here, order takes the place of the handover."""
        stop = self.rows["stop"]
        drops, hooks = (
            {(stop["request"][row], stop["place"][row]): row for row in np.flatnonzero(stop["kind"] == kind)}
            for kind in (DROP, HOOK)
        )
        hook = np.array([hooks[key] for key in hooks if key in drops], np.intp)
        drop = np.array([drops[key] for key in hooks if key in drops], np.intp)
        self.upper[drop], self.lower[hook] = np.inf, -np.inf
        self._require(stop["minutes"][drop], (1, hook), (-1, drop))

    def _let_rests_slide(self) -> None:
        continues = self.rows["continues"]
        pieces = np.flatnonzero(continues | np.append(continues[1:], False))
        drive = np.cumsum(~continues[pieces]) - 1
        self.lower[self.length[pieces]], self.upper[self.length[pieces]] = 0, np.inf
        shape = drive.max(initial=-1) + 1, len(self.cost)
        together = sparse.csr_array((np.ones(len(pieces)), (drive, self.length[pieces])), shape=shape)
        minutes = np.bincount(drive, self.rows["stop"]["minutes"][pieces]).astype(float)
        self.blocks += [together, -together]
        self.at_least += [minutes, -minutes]

    def solve(self, seconds: float) -> bool:
        matrix, at_least = sparse.vstack(self.blocks, format="csr"), np.concatenate(self.at_least)
        highs = quiet_highs()
        highs.setOptionValue("time_limit", seconds)
        highs.addVars(len(self.cost), self.lower, np.where(self.upper >= FAR // 2, np.inf, self.upper))
        highs.changeColsCost(len(self.cost), np.arange(len(self.cost)), self.cost)
        unbounded = np.full(len(at_least), np.inf)
        highs.addRows(
            len(at_least), at_least, unbounded, matrix.nnz, matrix.indptr, matrix.indices, matrix.data
        )
        if run_highs(highs) != Status.kOptimal:
            return False
        values = np.rint(highs.getSolution().col_value)
        if (matrix @ values < at_least).any():
            return False
        for each, first, stop in zip(self.group, self.offsets, self.offsets[1:], strict=False):
            each.rows["start"] = values[self.start[first:stop]]
            each.rows["stop"]["minutes"] = values[self.length[first:stop]]
        return True
