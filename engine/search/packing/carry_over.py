"""What keeps the search from leaving a load where next week cannot deliver it in time."""

from collections.abc import Sequence

from engine.geo.distances import Distances
from engine.model import Request, Week
from engine.review.carry_over import next_week_outlook
from engine.rules.tariff import cost_of_leaving_out

# Of the cost of leaving a request out. With no charter to turn to, a late load is better than none.
_STRANDED_SHARE = 0.5


class CarrySurcharges:
    def __init__(self, week: Week, distances: Distances) -> None:
        self._week, self._outlook = week, next_week_outlook(week, distances)

    def at(self, request: Request, depots: Sequence[str]) -> list[float]:
        """For each depot: the lateness that it forces, or much more if that is beyond the window's limit."""
        outlooks = [self._outlook(request, depot) for depot in depots]
        left_out = cost_of_leaving_out(self._week, request)
        has_charter = request.charter_cost is not None and not request.required
        stranded = (
            left_out if has_charter else _STRANDED_SHARE * max(left_out, self._week.settings.weights.unserved)
        )
        lateness = [min(stranded, self._week.settings.weights.windows * each.penalty) for each in outlooks]
        if not has_charter and not any(each.deliverable for each in outlooks):
            return [each - min(lateness) for each in lateness]  # only the choice of a depot is left
        return [late if each.deliverable else stranded for late, each in zip(lateness, outlooks, strict=True)]
