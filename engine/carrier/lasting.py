"""The settings of one of the carrier's weeks, against those that its next import will get."""

from dataclasses import replace

from engine.carrier.carrier import Carrier
from engine.model import Week
from engine.model.settings import flattened


def with_settings_of(carrier: Carrier, week: Week) -> Carrier:
    """All but the dates and what-ifs. Categories that only the carrier has stay, for its sites and rules."""
    settings = week.settings.model_dump(exclude={"week": {"start", "end"}, "handling": {"strict_percent"}})
    return replace(carrier, fleet=carrier.fleet.with_settings(settings))


def passing_settings(carrier: Carrier, week: Week) -> list[str]:
    """The dotted keys of those that hold for this week only."""
    own = flattened(carrier.fleet.settings.model_dump())
    kept = flattened(with_settings_of(carrier, week).fleet.settings.model_dump())
    return [key for key, value in kept.items() if key not in own or own[key] != value]
