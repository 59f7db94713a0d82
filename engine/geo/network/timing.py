"""How long a truck takes. The network has no road classes, so a trip's speed follows from its length."""

from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from engine.geo.network.graph import Ferry, ferries
from engine.geo.network.land import Floats

LOCAL_KM, LOCAL_SHARE = 10, 0.6  # the yards, streets and junctions at a trip's two ends
REGIONAL_KM = 40  # at the set speed
MOTORWAY_SHARE = 1.1  # for the remainder


def driving_minutes(km: ArrayLike, speed_kmh: float) -> Floats:
    local = np.minimum(km, LOCAL_KM)
    regional = np.minimum(np.subtract(km, local), REGIONAL_KM)
    motorway = km - local - regional
    return np.asarray((local / LOCAL_SHARE + regional + motorway / MOTORWAY_SHARE) / speed_kmh * 60)


def route_minutes(km: ArrayLike, ferry_bits: int, speed_kmh: float) -> Floats:
    """For routes that take these ferries, whose km at sea are among `km`."""
    taken = ferries_of(ferry_bits)
    on_land = np.maximum(np.subtract(km, sum(ferry.metres for ferry in taken) / 1000), 0)
    return driving_minutes(on_land, speed_kmh) + sum(ferry.minutes for ferry in taken)


@lru_cache(maxsize=1000)
def ferries_of(bits: int) -> tuple[Ferry, ...]:
    return tuple(ferry for bit, ferry in enumerate(ferries()) if bits >> bit & 1)


def speeds(speed_kmh: float) -> str:
    """The model in words."""
    return (
        f"{speed_kmh * LOCAL_SHARE:.0f} km/h for a trip's first {LOCAL_KM} km, {speed_kmh:.0f} for the next "
        f"{REGIONAL_KM}, and {speed_kmh * MOTORWAY_SHARE:.0f} beyond"
    )
