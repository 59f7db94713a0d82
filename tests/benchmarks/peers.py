"""PyVRP, OR-Tools and VROOM on a plain week: `pip install -e ".[peers]"`.

This module never imports the engine: OR-Tools brings a HiGHS of its own, which cannot share a process with
highspy's. Each solver returns its routes, as visit numbers by truck number, and its iterations if known.
"""

import time
from collections import defaultdict
from dataclasses import dataclass, replace
from datetime import timedelta

import numpy as np


@dataclass(frozen=True)
class Duty:
    """Where and when a truck starts and ends. The places are rows of the matrices."""

    depot: int
    home: int
    start: int
    end: int


@dataclass(frozen=True)
class RoutingProblem:
    """Vehicle routing with hard time windows. The matrices have the visits first, and then the depots."""

    cost: np.ndarray
    minutes: np.ndarray
    first: np.ndarray  # the earliest start of each visit
    last: np.ndarray
    service: np.ndarray
    unserved_cost: np.ndarray
    trucks: tuple[Duty, ...]
    truck_cost: float
    km_cost: float

    @property
    def visits(self):
        return len(self.first)

    def scaled(self, km_cost):
        """In whole numbers, a kilometre costing about this much."""
        factor = km_cost / (self.km_cost or 1)
        cost, unserved = (
            np.rint(factor * costs).astype(np.int64) for costs in (self.cost, self.unserved_cost)
        )
        return replace(self, cost=cost, unserved_cost=unserved, truck_cost=round(factor * self.truck_cost))

    def reordered(self, order):
        rows = np.concatenate([order, np.arange(self.visits, len(self.cost))])
        matrices = {name: getattr(self, name)[np.ix_(rows, rows)] for name in ("cost", "minutes")}
        vectors = {name: getattr(self, name)[order] for name in ("first", "last", "service", "unserved_cost")}
        return replace(self, **matrices, **vectors)


def run_peer(name, problem, seconds, seed, threads):
    """OR-Tools and VROOM take no seed, so the seed also shuffles the visits."""
    order = np.random.default_rng(seed).permutation(problem.visits)
    began = time.perf_counter()
    routes, iterations = PEERS[name](problem.reordered(order), seconds, seed, threads)
    routes = {truck: [int(order[visit]) for visit in route] for truck, route in routes.items() if route}
    return routes, iterations, time.perf_counter() - began


def _pyvrp(problem, seconds, seed, _threads):
    import pyvrp
    from pyvrp.stop import MaxRuntime

    problem = problem.scaled(0.9)  # its penalties are bounded, and with larger costs it does far worse
    count, alike = problem.visits, defaultdict(list)
    for truck, duty in enumerate(problem.trucks):
        alike[duty].append(truck)
    clients = [
        pyvrp.Client(visit, service_duration=int(service), tw_early=int(first), tw_late=int(last))
        for visit, (first, last, service) in enumerate(
            zip(problem.first, problem.last, problem.service, strict=True)
        )
    ]
    vehicle_types = [
        pyvrp.VehicleType(
            len(trucks),
            start_depot=duty.depot - count,
            end_depot=duty.home - count,
            fixed_cost=problem.truck_cost,
            tw_early=duty.start,
            tw_late=duty.end,
        )
        for duty, trucks in alike.items()
    ]
    locations = [pyvrp.Location(0, 0) for _ in problem.cost]
    depots = [pyvrp.Depot(row) for row in range(count, len(locations))]
    data = pyvrp.ProblemData(locations, clients, depots, vehicle_types, [problem.cost], [problem.minutes])
    result = pyvrp.solve(data, MaxRuntime(seconds), seed=seed, collect_stats=False)
    free = list(alike.values())
    routes = {
        free[route.vehicle_type()].pop(): [stop.idx for stop in route if stop.is_client()]
        for route in result.best.routes()
    }
    return routes, result.num_iterations


def _ortools(problem, seconds, _seed, _threads):
    from ortools.constraint_solver import pywrapcp, routing_enums_pb2

    problem, trucks = problem.scaled(30), problem.trucks
    starts, ends = [duty.depot for duty in trucks], [duty.home for duty in trucks]
    indices = pywrapcp.RoutingIndexManager(len(problem.cost), len(trucks), starts, ends)
    model = pywrapcp.RoutingModel(indices)
    model.SetArcCostEvaluatorOfAllVehicles(model.RegisterTransitMatrix(problem.cost.tolist()))
    model.SetFixedCostOfAllVehicles(problem.truck_cost)
    elapsed = problem.minutes.copy()
    elapsed[: problem.visits] += problem.service[:, None]
    horizon = max(duty.end for duty in trucks)
    model.AddDimension(model.RegisterTransitMatrix(elapsed.tolist()), horizon, horizon, False, "time")
    clock = model.GetDimensionOrDie("time")
    for visit in range(problem.visits):
        index = indices.NodeToIndex(visit)
        clock.CumulVar(index).SetRange(int(problem.first[visit]), int(problem.last[visit]))
        model.AddDisjunction([index], int(problem.unserved_cost[visit]))
    for truck, duty in enumerate(trucks):
        for index in (model.Start(truck), model.End(truck)):
            clock.CumulVar(index).SetRange(duty.start, duty.end)
    search = pywrapcp.DefaultRoutingSearchParameters()
    search.first_solution_strategy = routing_enums_pb2.FirstSolutionStrategy.PARALLEL_CHEAPEST_INSERTION
    search.local_search_metaheuristic = routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    search.time_limit.FromMilliseconds(round(1000 * seconds))
    solution, routes = model.SolveWithParameters(search), defaultdict(list)
    for truck in range(len(trucks)) if solution else ():
        index = model.Start(truck)
        while not model.IsEnd(index := solution.Value(model.NextVar(index))):
            routes[truck].append(indices.IndexToNode(index))
    return routes, None


def _vroom(problem, seconds, _seed, threads):
    import vroom

    problem, model = problem.scaled(30), vroom.Input()
    model.set_durations_matrix("car", problem.minutes.astype(np.uint32))
    model.set_costs_matrix("car", problem.cost.astype(np.uint32))
    costs = vroom.VehicleCosts(fixed=problem.truck_cost)
    for truck, duty in enumerate(problem.trucks):
        window = vroom.TimeWindow(duty.start, duty.end)
        model.add_vehicle(vroom.Vehicle(truck, duty.depot, duty.home, time_window=window, costs=costs))
    for visit in range(problem.visits):
        window = vroom.TimeWindow(int(problem.first[visit]), int(problem.last[visit]))
        model.add_job(
            vroom.Job(visit, visit, default_service=int(problem.service[visit]), time_windows=[window])
        )
    level = _vroom_level(problem.visits, seconds * threads)
    steps = model.solve(level, nb_threads=threads, timeout=timedelta(seconds=seconds), depth=5).routes
    jobs = steps[steps["type"] == "job"]
    return {int(truck): route["id"].tolist() for truck, route in jobs.groupby("vehicle_id")}, None


def _vroom_level(visits, core_seconds):
    """VROOM shares its time among 4 to 32 searches, by level. A few that finish beat many cut short."""
    affordable = core_seconds / (1.7 * (visits / 350) ** 2)
    return max(
        (level for level, count in enumerate((4, 8, 12, 16, 24, 32)) if count <= affordable), default=0
    )


PEERS = {"pyvrp": _pyvrp, "ortools": _ortools, "vroom": _vroom}
USES_THREADS = {"vroom"}
