"""One run of one solver on one week, scored by the checker."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace

from engine.model import SearchOptions
from engine.review import check
from tests.benchmarks.peers import PEERS, USES_THREADS, run_peer
from tests.benchmarks.plain import plan_from_routes, routing_problem
from tests.benchmarks.processes import in_own_process


@dataclass(frozen=True)
class Measurement:
    week: str
    solver: str
    limit: float  # in seconds
    seed: int
    threads: int
    legal: bool
    cost: float
    trucks: int
    empty_km: float
    unserved: int
    transfers: int
    seconds: float
    iterations: int | None
    megabytes: float = 0.0
    first_plan_seconds: float | None = None
    trace: tuple[tuple[float, float, int, float], ...] = ()  # seconds, cost, trucks, empty km


def measure(week, solver, seconds, seed, threads):
    if solver in PEERS:
        return _measure_peer(week, solver, seconds, seed, threads)
    measurement, megabytes = in_own_process(measure_here, week, solver, seconds, seed, threads)
    return replace(measurement, megabytes=megabytes)


def measure_here(week, method, seconds, seed, threads):
    from engine.search import compile_kernels, solve

    compile_kernels()
    result = solve(week, SearchOptions(method=method, seconds=seconds, seed=seed, threads=threads))
    trace = tuple((p.seconds, p.cost, p.trucks, p.empty_km) for p in result.trace if p.trucks)
    run = week.name, method, seconds, seed, threads
    return Measurement(
        *run,
        *_score(week, result.plan),
        result.seconds,
        result.iterations,
        first_plan_seconds=trace[0][0] if trace else None,
        trace=trace,
    )


def _measure_peer(week, peer, seconds, seed, threads):
    """A peer without threads runs one seed on each core, and keeps the best."""
    problem = routing_problem(week)
    seeds = [seed] if peer in USES_THREADS else range(seed * threads, (seed + 1) * threads)
    with ThreadPoolExecutor(threads) as pool:
        runs = pool.map(lambda each: in_own_process(run_peer, peer, problem, seconds, each, threads), seeds)
        outcomes, megabytes = zip(*runs, strict=True)
    routes, iterations, taken = zip(*outcomes, strict=True)
    scores = [_score(week, plan_from_routes(week, each)) for each in routes]
    best = min(scores, key=lambda score: (not score[0], score[1]))
    counted = None if None in iterations else sum(iterations)
    return Measurement(week.name, peer, seconds, seed, threads, *best, max(taken), counted, sum(megabytes))


def _score(week, plan):
    verdict = check(week, plan)
    return verdict.legal, verdict.cost, verdict.trucks, verdict.empty_km, verdict.unserved, verdict.transfers
