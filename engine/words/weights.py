"""What each weight means: in euros where the plan aims at them, and else beside an empty km."""

from engine.model import Settings
from engine.model.settings import DEFAULT_CATEGORY


def euros_per_point(settings: Settings, name: str) -> float:
    """What a weight of 1 is worth. For `windows` that is an hour late. Zero if the aim is not money."""
    if not settings.weights.euros:
        return 0.0
    return (_late_points(settings) if name == "windows" else 1) / settings.weights.euros


def meanings(settings: Settings) -> dict[str, str]:
    """A sentence for each weight."""
    return _in_euros(settings) if settings.weights.euros else _as_a_score(settings)


def _in_euros(settings: Settings) -> dict[str, str]:
    def worth(name: str) -> str:
        return f"€{_round(getattr(settings.weights, name) * euros_per_point(settings, name))}"

    return {
        "windows": f"An hour late is worth {worth('windows')} to you, in category {DEFAULT_CATEGORY}.",
        "transfer": f"A transfer less is worth {worth('transfer')} to you, on top of its minutes.",
        "truck": f"A truck less is worth {worth('truck')} to you, on top of its rate.",
        "empty_km": f"An empty km less is worth {worth('empty_km')} to you, on top of its cost.",
        "total_km": f"Any km less is worth {worth('total_km')} to you, on top of its cost.",
        "charter": f"Keeping a load is worth {worth('charter')} to you for each euro that its charter asks.",
        "unserved": f"Serving a request without a charter price is worth {worth('unserved')} to you.",
        "carried_km": f"A km left for next week counts for {worth('carried_km')}, on top of its cost.",
    }


def _as_a_score(settings: Settings) -> dict[str, str]:
    """An empty km is the yardstick. It has its own weight and that of any km."""
    weights = settings.weights
    empty_km = weights.empty_km + weights.total_km

    def weighs(subject: str, cost: float) -> str:
        if not cost:
            return f"{subject} does not count."
        if not empty_km:
            return f"{subject} adds {_round(cost)} to the score."
        return f"{subject} weighs as much as {_round(cost / empty_km)} empty km."

    return {
        "windows": weighs(
            f"An hour late in category {DEFAULT_CATEGORY}", weights.windows * _late_points(settings)
        ),
        "transfer": weighs("Handing a trailer over at a depot", weights.transfer),
        "truck": weighs("One truck", weights.truck),
        "empty_km": f"On top of the weight for any km, so that an empty km adds {_round(empty_km)} in all.",
        "total_km": weighs("Driving 100 km loaded", 100 * weights.total_km),
        "charter": weighs("A charter at a price of 1,000", 1000 * weights.charter),
        "unserved": weighs("A request without a charter price", weights.unserved),
        "carried_km": weighs("Leaving a load 100 km short of its delivery", 100 * weights.carried_km),
    }


def _late_points(settings: Settings) -> float:
    return settings.categories[DEFAULT_CATEGORY].late_per_hour


def _round(number: float) -> str:
    """To three digits, without an exponent."""
    return f"{float(f'{number:.3g}'):,.10f}".rstrip("0").rstrip(".")
