"""The master against HiGHS, and the pricing against trying every short route."""

from itertools import permutations

import numpy as np
import pytest
from scipy.optimize import linprog

from engine import sample_week
from engine.search.budget import Clock, Effort
from engine.search.column_generation import recombine
from engine.search.column_generation.generation import Generator
from engine.search.column_generation.pricing import Guide, pricers
from engine.search.column_generation.start import begin, saved_root
from engine.search.column_generation.tasks import candidate_tasks, is_half, transfer_identities
from engine.search.column_generation.transfers import drawn_transfers
from engine.search.kernels.columns import master
from engine.search.kernels.columns.graph import KIND
from engine.search.kernels.records import NONE, TO_DEPOT, WHOLE
from engine.search.worker import make_legs
from engine.synthetic import generate_week
from tests.builders import line_week, request
from tests.search.workers import inserted, worker_for

REQUESTS, TRUCKS, ABSENT = 20, 6, 400.0


def random_master(seed):
    """Row 0 is the fleet. The last two tasks are the halves of a transfer of the first request."""
    random = np.random.default_rng(seed)
    rows = np.zeros(REQUESTS + 2, master.ROW)
    rows["demand"] = [TRUCKS, *[1] * REQUESTS, 0]
    rows["slack_cost"] = [0, *[ABSENT] * REQUESTS, np.inf]
    whole = [(1 + task, 0, 1, 0) for task in range(REQUESTS)]
    shares = np.array([*whole, (1, REQUESTS + 1, 0.5, 0.5), (1, REQUESTS + 1, 0.5, -0.5)], master.SHARE)
    columns = np.zeros(120, master.COLUMN)
    for key, column in enumerate(columns):
        length = random.integers(1, 5)
        column["tasks"][:length] = random.choice(len(shares), length, replace=False)
        column["length"], column["cost"], column["key"] = length, random.uniform(100, 200) + 30 * length, key
    return rows, shares, columns


@pytest.mark.parametrize("seed", range(5))
def test_the_master_finds_the_optimum_that_highs_finds(seed):
    rows, shares, columns = random_master(seed)
    matrix = np.zeros((len(rows), len(columns)))
    for index, column in enumerate(columns):
        matrix[0, index] = 1
        for share in shares[column["tasks"][: column["length"]]]:
            matrix[share["request_row"], index] += share["request"]
            matrix[share["pair_row"], index] += share["pair"]
    matrix = np.hstack([matrix, np.eye(len(rows))[:, :-1]])
    costs = np.concatenate([columns["cost"], rows["slack_cost"][:-1]])
    optimum = linprog(costs, A_eq=matrix, b_eq=rows["demand"]).fun

    master.descend(rows, shares, columns, 20.0, 0.05, 30_000)
    values = np.concatenate([columns["value"], rows["slack"][:-1]])
    assert matrix @ values == pytest.approx(rows["demand"], abs=1e-2)
    assert costs @ values == pytest.approx(optimum, rel=2e-3)
    assert rows["price"] @ rows["demand"] == pytest.approx(optimum, rel=2e-3)


def test_the_master_keeps_the_columns_in_use_and_admits_none_twice():
    _, _, columns = random_master(0)
    columns["reduced_cost"], columns["value"][99] = np.arange(120), 0.5
    fresh = columns[[0, 60, 60, 110]]
    count = master.admit(columns, 100, 11, fresh, np.zeros(241, np.int64))
    keys = sorted(columns["key"][:count])
    assert keys in ([*range(kept), 60, 99, 110] for kept in (10, 11))


@pytest.mark.parametrize("seed", range(6))
def test_pricing_comes_near_the_best_route_and_states_each_cost_truly(seed):
    random = np.random.default_rng(seed)
    loads = [
        request(f"R{n}", *(30 * random.integers(1, 8, 2)), load=(hour, hour + 2), unload=(hour, hour + 20))
        for n, hour in enumerate(range(6, 100, 20))
    ]
    worker = worker_for(line_week(*loads))
    tasks = make_legs(worker.instance, [(NONE, index, WHOLE, NONE, 0) for index in range(len(loads))])
    duals = random.uniform(200, 900, len(tasks))

    def cost(route):
        legs = tasks[list(route)]
        legs["truck"] = 0
        worker.open(legs)
        return worker.routes["cost"][0]

    routes = [each for length in range(1, 6) for each in permutations(range(5), length)]
    least = min(cost(route) - duals[list(route)].sum() for route in routes)
    (pricer,) = pricers([worker], tasks, np.array([(0, 1, 0, 0)], KIND), overhead=1600)
    columns = pricer.price(Guide(duals, np.ones(len(tasks)), np.zeros(1), np.zeros(0, master.COLUMN)))
    assert least - 1e-6 <= columns["reduced_cost"].min() <= 0.96 * least < 0
    for column in columns:
        assert column["cost"] == pytest.approx(cost(column["tasks"][: column["length"]]))


def solved(worker, steps):
    start = begin(worker)
    generator = Generator(worker, start, [], Effort(Clock(None, None), None))
    start.master.descend(0.5)
    for _ in range(steps):
        generator.step(start.master, 0.5)
    return start


@pytest.mark.parametrize("name", ["average", "everyday"])
def test_routes_made_with_known_tails_cost_what_they_state_and_serve_nothing_twice(name):
    worker = inserted(sample_week(name))
    master, kinds, *_ = solved(worker, 30)
    assert len(master.columns) > 200
    for column in master.columns[::5]:
        legs = master.tasks[column["tasks"][: column["length"]]]
        legs["truck"] = truck = kinds["truck"][column["kind"]]
        worker.open(legs)
        assert worker.routes["cost"][truck] == pytest.approx(column["cost"])
        assert np.bincount(legs["request"], np.where(is_half(legs), 0.5, 1)).max() <= 1


def test_a_round_goes_on_where_the_last_master_stood(monkeypatch):
    # New tasks would unsettle it at first.
    for draw in ("transfers._FOR_ABSENT", "tasks._LATER_TRANSFERS", "tasks._FURTHER_DEPOT_CHANCE"):
        monkeypatch.setattr(f"engine.search.column_generation.{draw}", 0)
    worker = inserted(generate_week(100, seed=3))
    first = solved(worker, 150).master
    assert solved(worker, 3).master.value > 1.05 * first.value
    worker.roots.appendleft(saved_root(first, worker.solution.fleet))
    assert solved(worker, 3).master.value == pytest.approx(first.value, rel=0.01)


def test_a_plan_that_was_taken_back_still_offers_its_whole_transfers():
    worker = inserted(generate_week(100, seed=3))
    root, legs = saved_root(begin(worker).master, worker.solution.fleet), worker.legs()
    whole, lone, *_ = np.unique(legs["request"][is_half(legs)])
    worker.reset(legs[~np.isin(legs["request"], [whole, lone])])
    worker.tried = legs[(legs["request"] != lone) | (legs["part"] == TO_DEPOT)]
    tasks = candidate_tasks(worker, root._replace(is_kept=np.zeros_like(root.is_kept)))
    offered = transfer_identities(tasks[is_half(tasks)])
    assert np.isin(transfer_identities(legs[legs["request"] == whole]), offered).all()
    assert not np.isin(transfer_identities(legs[legs["request"] == lone]), offered).any()
    assert set(np.unique(offered, return_counts=True)[1]) == {2}


def test_a_request_that_the_plan_leaves_out_is_offered_transfers_all_the_same():
    load = request("R1", 10, 200, load=(8, 9), unload=(80, 82), charter_cost=1)
    worker = inserted(line_week(load, trucks=2))
    assert len(worker.absent()) == 1
    assert is_half(candidate_tasks(worker, None)).any()


def test_transfers_are_drawn_at_depots_on_the_way_for_loads_that_can_stand():
    patient = request("R1", 10, 200, load=(8, 9), unload=(80, 82))
    hurried = request("R2", 10, 200, load=(8, 9), unload=(13, 14))
    worker = inserted(line_week(patient, hurried, trucks=2, locations=["D100", "D900"]))
    assert len(worker.absent()) == 0
    legs = drawn_transfers(worker, worker.solution.scope, count=6)
    drops = legs[legs["part"] == TO_DEPOT]
    assert len(legs) == 2 * len(drops) >= 5
    assert {worker.packed.request_ids[each] for each in drops["request"]} == {"R1"}
    assert {worker.packed.place_ids[each] for each in drops["last"]["place"]} == {"D0", "D100"}
    assert ((drops["handover"] > 11 * 60) & (drops["handover"] < 78 * 60)).all()


@pytest.mark.parametrize("helpers", [0, 1])
def test_recombination_saves_trucks_that_insertion_opened(helpers):
    week = generate_week(100, seed=3)
    worker = inserted(week)
    cost, trucks, *_ = worker.figures()
    worker.helpers = [worker_for(week, seed=1)] * helpers
    assert worker.take_up(recombine(worker, Effort(Clock(None, None), iterations=3000).until(1)))
    assert worker.figures()[0] < 0.93 * cost and worker.figures()[1] <= trucks - 2


def test_a_new_route_that_does_not_hold_sheds_a_request_to_another_truck():
    loads = [request(name, 10, 250, load=(8, 9)) for name in ("R1", "R2")]
    hard = {"A": {"max_early_hours": 0, "max_late_hours": 0}}
    worker = worker_for(line_week(*loads, trucks=2, categories=hard))
    assert worker.take_up(make_legs(worker.instance, [(0, index, WHOLE, NONE, 0) for index in (0, 1)]))
    assert worker.routes["length"].tolist() == [1, 1] and np.isfinite(worker.cost)
