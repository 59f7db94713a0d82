"""Random numbers from a state that the caller owns (SplitMix64)."""

import numpy as np

from engine.search.kernels.jit import kernel
from engine.search.kernels.records import NONE, Floats, Indices, Record


@kernel
def uniform(state: Record) -> float:
    """From 0 up to, but not including, 1."""
    # Overflow is meant. Run as plain Python, only numpy's functions keep quiet about it.
    bits = state.random = np.add(state.random, np.uint64(0x9E3779B97F4A7C15))
    bits = np.multiply(bits ^ (bits >> np.uint64(30)), np.uint64(0xBF58476D1CE4E5B9))
    bits = np.multiply(bits ^ (bits >> np.uint64(27)), np.uint64(0x94D049BB133111EB))
    return np.int64(bits >> np.uint64(11)) * 2.0**-53


@kernel
def below(state: Record, bound: int) -> int:
    return int(uniform(state) * bound)


@kernel
def shuffle(state: Record, items: Indices, count: int) -> None:
    for last in range(count - 1, 0, -1):
        other = below(state, last + 1)
        items[last], items[other] = items[other], items[last]


@kernel
def roulette(state: Record, weights: Floats, count: int) -> int:
    """One of the first `count` indices, in proportion to its weight; NONE if all are zero."""
    total, drawn = 0.0, NONE
    for index in range(count):
        total += weights[index]
    left = uniform(state) * total
    for index in range(count):
        if weights[index] > 0:
            drawn = index
            left -= weights[index]
            if left < 0:
                break
    return drawn
