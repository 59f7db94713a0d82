"""What a plan is for: a few named sets of weights. All but the published one read as euros."""

from dataclasses import dataclass

from engine.model.settings import Weights


@dataclass(frozen=True)
class Aim:
    name: str
    description: str
    weights: Weights


# All figures are our own choice. A carrier pays its drivers whether or not they drive, so a charter counts
# for twice its price. Leaving a request out must weigh more than the latest start that a category allows.
_MONEY = Weights(
    euros=1,
    truck=0,
    total_km=0,
    empty_km=0,
    carried_km=0,
    charter=1,
    transfer=10,
    windows=2.5,
    unserved=50_000,
)

LOWEST_COST = Aim("Lowest cost", "Km, hours, tolls, cleanings, trucks and charters, in euros.", _MONEY)
PUBLISHED_WEIGHTS = Aim("Published weights", "The thesis's score, in which hours do not count.", Weights())
# An aim that makes our own work dearer does the same to charters, or it would be met by giving loads away.
AIMS = (
    LOWEST_COST,
    Aim(
        "Fewest empty km",
        "Pay more to drive less without a load.",
        _MONEY.changed({"empty_km": 3, "carried_km": 1, "charter": 2}),
    ),
    Aim(
        "Fewest trucks",
        "Pay more to keep trucks off the road.",
        _MONEY.changed({"truck": 4000, "charter": 3}),
    ),
    Aim("On time", "Pay more to start inside the windows.", _MONEY.changed({"windows": 25, "charter": 2})),
    PUBLISHED_WEIGHTS,
)


def aim_of(weights: Weights) -> Aim | None:
    """None for weights of the planner's own."""
    return next((aim for aim in AIMS if aim.weights == weights), None)
