"""How much searching is left, by the clock or by the count of iterations."""

import math
import threading
import time
from dataclasses import dataclass


class Clock:
    """The time limit and the cancel flag of one run."""

    def __init__(self, seconds: float | None, cancel: threading.Event | None) -> None:
        self.limit = math.inf if seconds is None else seconds
        self.reserve = 0.0  # kept back for polishing and checking
        self.cancel = cancel or threading.Event()
        self.aborted = False
        self._began = time.monotonic()

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._began

    @property
    def fraction(self) -> float:
        return self.elapsed / (self.limit - self.reserve)

    @property
    def stopped(self) -> bool:
        return self.aborted or self.cancel.is_set() or self.fraction >= 1


@dataclass
class Effort:
    """One thread's way through a run, from 0 to 1. Without a time limit, the time has no say in it."""

    clock: Clock
    iterations: int | None
    spent: float = 0  # iterations, and other work at its worth in iterations

    @property
    def fraction(self) -> float:
        if self.clock.stopped or self.iterations == 0:
            return 1.0
        return min(1.0, max(self.clock.fraction, self.spent / (self.iterations or math.inf)))

    def next_batch(self, most: int) -> int:
        return most if self.iterations is None else max(1, min(most, math.ceil(self.iterations - self.spent)))

    def until(self, end: float, most: float = math.inf) -> "Budget":
        """Up to this fraction of the run, and for at most so many iterations."""
        return Budget(self, self.fraction, min(1.0, end), self.spent, most)


@dataclass(frozen=True)
class Budget:
    """A part of a thread's effort, which one job may use up."""

    effort: Effort
    begin: float
    end: float
    spent_before: float
    most: float

    @property
    def progress(self) -> float:
        """From 0 to 1."""
        fraction, spent = self.effort.fraction, self.effort.spent - self.spent_before
        if fraction >= self.end or spent >= self.most:
            return 1.0
        return max((fraction - self.begin) / (self.end - self.begin), spent / self.most)

    def next(self, share: float) -> "Budget":
        """This share of what is left."""
        fraction, left = self.effort.fraction, self.most - (self.effort.spent - self.spent_before)
        return self.effort.until(
            self.end if share >= 1 else fraction + share * (self.end - fraction), share * left
        )
