"""How `delays.margin` becomes room in the plan: the delay to allow for, and what going without it costs."""

import math
from typing import NamedTuple

from engine.model import Week
from engine.rules.tariff import tariff_of

# A minute of a usual shift is this much driving in stints of this length, and this much of stops likewise.
_DRIVING, _STOPS = (0.65, 200), (0.3, 75)
_USUAL_SHIFT = 360  # minutes worked before a stop, by which the delay from earlier shifts is reckoned

# Set by replaying plans of several synthetic weeks, for about one stop in forty late at margin 1.
_DEVIATIONS = 1.9
_RISK_SHARE = 0.24  # of what a truck and its empty kilometres cost, for a stop that is surely late
_EMPTY_KM_OF_A_TRUCK = 1000


class Margin(NamedTuple):
    """These are fields of the kernels' rules."""

    delay_per_root_minute: float = 0.0
    carried_delay: int = 0
    risk_span: int = 0
    risk_cost: float = 0.0


def margin_of(week: Week, empty_km_cost: float) -> Margin:
    delays = week.settings.delays
    variance = math.prod(_DRIVING) * delays.drive_spread**2 + math.prod(_STOPS) * delays.stop_spread**2
    per_root_minute = _DEVIATIONS * delays.margin * math.sqrt(variance)
    usual = round(per_root_minute * math.sqrt(_USUAL_SHIFT))
    if usual == 0:
        return Margin()
    scale = tariff_of(week).truck + _EMPTY_KM_OF_A_TRUCK * empty_km_cost or 1
    return Margin(per_root_minute, usual, 2 * usual, _RISK_SHARE * scale * delays.margin / (2 * usual))
