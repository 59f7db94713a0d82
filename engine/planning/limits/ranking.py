"""Which of several plans serves the limits best."""

from collections.abc import Iterable, Sequence

from engine.model import Plan, Result, SearchOptions, Week
from engine.model.limits import Limits
from engine.review import check


def best(limits: Limits, results: Sequence[Result]) -> Result:
    """The nearest of those that serve as many requests as was asked, or as can be.

    Any other limit can be met by doing less, and the wrong one would then be blamed.
    """

    def shortfall(result: Result) -> tuple[int, int]:
        too_many = 0 if limits.unserved is None else max(0, result.verdict.unserved - limits.unserved)
        return len(result.verdict.violations), too_many

    least = min(map(shortfall, results))
    return nearest(limits, [result for result in results if shortfall(result) == least])


def nearest(limits: Limits, results: Sequence[Result]) -> Result:
    """By the sum of its excesses, each as a share of its limit, and then by its score."""

    def rank(result: Result) -> tuple[float, ...]:
        over = sum(each.amount / max(each.limit, 1) for each in limits.exceeded_by(result.verdict))
        return len(result.verdict.violations), over, result.verdict.cost

    return min(results, key=rank)


def legal_results(week: Week, plans: Iterable[Plan | None], options: SearchOptions) -> list[Result]:
    """Those of these plans that could be driven as they stand: history is judged as any plan is."""
    given = [Plan(each.activities) for each in plans if each]
    results = [Result(plan, check(week, plan), options) for plan in given]
    return [result for result in results if result.verdict.legal]
