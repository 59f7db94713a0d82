"""Weeks whose best plans can be worked out by hand, and a quick way to study them."""

from engine.model import SearchOptions, Truck
from engine.studies import define, design_study, local_workers, run_study, save_study
from tests.builders import line_week, request

QUICK = SearchOptions(iterations=150)
TWO_DEPOTS = [Truck("T1", "D0"), Truck("T2", "D300")]


def two_towns(**settings):
    """A short job near each depot. One truck does both in 560 empty km, and two do them in 60."""
    jobs = request("R1", 10, 20), request("R2", 290, 280)
    return line_week(*jobs, trucks=TWO_DEPOTS, handling={"transfers": False}, **settings)


def appointments(count, *, category="C", **options):
    """Jobs of five hours there and back, all to be loaded at 08:00."""
    jobs = [request(f"R{n + 1}", 10, 100, load=(8, 8), category=category) for n in range(count)]
    return line_week(*jobs, **{"trucks": count, "handling": {"transfers": False}} | options)


def saved_study(kind, *weeks, seeds=1, options=QUICK, folder=None, **parameters):
    return save_study(design_study(define(kind, parameters), weeks, options, seeds=seeds), folder)


def finished(saved):
    with local_workers(1) as workers:
        run_study(saved, workers)
    assert not saved.failures(), saved.failures()
    return saved.results()


def studied(kind, *weeks, **arguments):
    return finished(saved_study(kind, *weeks, **arguments))


def means(results, measure):
    return results.means[measure].round(6).to_dict()
