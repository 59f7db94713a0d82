"""Each study's first sentence says what its chart shows, on a week whose answer is known by construction."""

from dataclasses import replace
from typing import NamedTuple

import pytest

from engine.charts.palette import LIGHT
from engine.model import InputError, Truck
from engine.review import stops_of
from engine.studies import KINDS, Results, define, design_study, open_study, save_study, tables, wording
from engine.studies.charts import difference_figures, trade_off_figures
from engine.studies.measures import LEADING, NOTATIONS
from engine.studies.savings.chart import waterfall_figure
from tests.builders import Driver, at, line_week, location, plan_of, request
from tests.studies.cases import QUICK, TWO_DEPOTS, appointments, finished, saved_study, studied, two_towns

BY_KM = {"per_km": 2, "per_hour": 0, "per_truck": 900}
CO2_A_KM = 0.285 * 3.256
EUROS = {"euros": 1, "truck": 0, "total_km": 0, "empty_km": 0, "charter": 0, "carried_km": 0}


class Bar(NamedTuple):
    mean: float
    margin: float
    is_filled: bool


def bar(results, variant, measure):
    """As it is drawn."""
    for figure in difference_figures(results):
        for title, diamonds in zip(figure.layout.annotations, figure.data[::2], strict=True):
            if title.text == f"<b>{NOTATIONS[measure].label}</b>":
                row = results.alternatives.index(variant)
                is_filled = diamonds.marker.color[row] != LIGHT.surface
                return Bar(diamonds.x[row], diamonds.error_x.array[row], is_filled)
    raise LookupError(measure)


def lead(results):
    return wording.findings(results)[0]


def priced(week):
    return week.with_settings({"rates": BY_KM})


def tells(sentence, km):
    """Whether it begins its figures with what these km come to."""
    way = "up" if km > 0 else "down"
    facts = (
        f"costs {way} €{2 * abs(km):,}",
        f"km {way} {abs(km):,}",
        f"CO2 {way} {abs(km) * CO2_A_KM:,.0f} kg",
    )
    return ", all ".join(facts[:2]) in sentence and facts[2] in sentence


def blocked_by_a_slow_load():
    """With a transfer, one truck drives 100 km. Without, two drive 80."""
    slow = request("R1", 10, 20, load=(8, 8), unload=(80, 80), category="C")
    return line_week(slow, request("R2", 10, 20, load=(32, 32), unload=(34, 34), category="C"), trucks=2)


def strict_site():
    """Two trucks drive 400 km for two appointments. One drives 380, if it may be late."""
    jobs = appointments(2, category=None).requests.values()
    return line_week(*jobs, trucks=2, locations=[location(10, category="C")], handling={"transfers": False})


def with_history(week, *drivers):
    return replace(week, history=stops_of(plan_of(*drivers)))


def driven_apart():
    """History drives 600 km with two trucks, where one needs 400."""
    week = line_week(request("R1", 0, 100), request("R2", 100, 200), trucks=2)
    return with_history(week, Driver(week).serve("R1").home(), Driver(week, "T2").serve("R2").home())


def one_customer():
    return line_week(request("R1", 0, 200, customer="Out"), request("R2", 0, 0))


LANE = {"pickup": "S200", "delivery": "S250", "loads": 1}
# The week, the parameters, the variant that the sentence is about, its km, and the km that are told.
KNOWN = {
    "transfers": (blocked_by_a_slow_load(), {}, "With transfers", 20, 20),
    "depots": (
        line_week(request("R1", 290, 280), trucks=TWO_DEPOTS),
        {"close": ["D300"]},
        "Close D300",
        540,
        540,
    ),
    "tender": (
        line_week(request("R1", 0, 200), locations=[250]),
        {"lanes": [LANE]},
        "Whole tender",
        100,
        100,
    ),
    "customers": (one_customer(), {}, "Without Out", -400, 400),
    "slots": (strict_site(), {}, "S10", -20, -20),
    "categories": (strict_site(), {"mix": {"A": 1}}, "All A", -20, -20),
    "empty-km-weight": (two_towns(weights={"truck": 200}), {"values": [0.8]}, "Weight 0.8", -500, -500),
    "truck-weight": (two_towns(), {"values": [100]}, "Weight 100", -500, -500),
    "sweep": (two_towns(), {"setting": "weights.truck", "values": [1], "label": "W"}, "W: 1", -500, -500),
    "review": (driven_apart(), {}, "Optimised", -200, -200),
}
TESTED_BELOW = {
    "fleet-size",
    "outsourcing",
    "late-requests",
    "trade-offs",
    "construction-tuning",
    "search-tuning",
}


def test_no_kind_is_left_out():
    assert KNOWN.keys() | TESTED_BELOW == KINDS.keys()


@pytest.mark.parametrize("kind", KNOWN)
def test_running_costs_km_and_co2_lead_as_they_are_drawn(kind):
    week, parameters, variant, km, told = KNOWN[kind]
    results = studied(kind, priced(week), seeds=3, **parameters)
    drawn = [bar(results, variant, measure) for measure in LEADING]
    assert [each.mean for each in drawn] == pytest.approx([2 * km, km, km * CO2_A_KM])
    assert all(each.is_filled for each in drawn)
    assert tells(lead(results), told)


def test_a_freed_truck_stands_apart_and_is_no_money():
    first, apart = lead(studied("transfers", priced(blocked_by_a_slow_load()), seeds=3)).split(". ")
    assert "truck" not in first and "trucks down 1.0" in apart and "capacity" in apart and "€" not in apart


def with_km(results, variant, added):
    """By seed."""

    def changed(key, run):
        extra = added[key.seed] if results.study.variant(key).name == variant else 0
        return replace(run, measures=run.measures | {"total_km": run.measures["total_km"] + extra})

    return Results(results.study, {key: changed(key, run) for key, run in results.outcomes.items()})


@pytest.mark.parametrize(("kind", "parameters"), [("review", {"steps": True}), ("review", {})])
def test_a_headline_carries_the_doubt_of_its_bar(kind, parameters):
    real = studied(kind, priced(driven_apart()), seeds=3, **parameters)
    variant = "Whole week known" if parameters else "Optimised"
    results = with_km(real, variant, (-300, 0, 300))
    mean, margin, is_filled = bar(results, variant, "all_km")
    assert (mean, round(margin), is_filled) == (-200, 745, False)
    assert "km down 200 ± 745 (may be chance)" in lead(results)
    assert "€400 ± 1,490 (may be chance)" in lead(results)
    if parameters:
        assert "−200 ± 745" in waterfall_figure(results).data[3].text[1]


def test_the_waterfall_claims_nothing_for_a_load_that_history_carried_and_we_cannot():
    week = line_week(
        request("NEAR", 0, 100), request("FAR", 0, 500, load=(118, 119), unload=(120, 140)), trucks=2
    )
    far = Driver(week, "T2", 118).serve("FAR").home()
    results = studied(
        "review", priced(with_history(week, Driver(week).serve("NEAR").home(), far)), steps=True
    )
    assert (
        results.mean("Own weights", "unserved") == 1
        and results.effect("Own weights", "total_km").mean == -1000
    )
    assert [results.effect("Own weights", each).mean for each in LEADING] == pytest.approx([0, 0, 0])
    assert "both sides carry" in lead(results).split(". ")[0] and "down" not in lead(results)
    assert "less work done" in waterfall_figure(results).data[-1].text[1]


def test_a_fleet_that_strands_loads_saves_nothing():
    results = studied("fleet-size", appointments(3), sizes=[2], seeds=3)
    assert "has 3 trucks" in lead(results) and bar(results, "Fleet of 2", "unserved").mean == 1
    assert not bar(results, "Fleet of 2", "running_euros").is_filled
    assert "down" not in " ".join(wording.findings(results))
    assert "less work done" in tables.overview_table(results).iloc[1, 1]


def test_a_load_that_goes_to_a_charter_is_no_reason_for_a_larger_fleet():
    jobs = list(appointments(3).requests.values())
    week = appointments(3).with_requests([*jobs[:2], replace(jobs[2], charter_cost=2000)])
    results = studied("fleet-size", week, sizes=[1, 2], seeds=3)
    assert [bar(results, f"Fleet of {size}", "stranded").mean for size in (1, 2)] == [1, 0]
    assert "has 2 trucks" in lead(results) and "1 request to charters" in lead(results)


def test_a_charter_saves_money_but_no_km():
    week = line_week(request("FAR", 0, 400, charter_cost=100), request("OURS", 0, 10), trucks=3)
    results = studied("outsourcing", priced(week), seeds=3)
    money, km = (bar(results, "With charters", each) for each in ("running_euros", "all_km"))
    assert (money, km.is_filled) == (Bar(100 - 2 * 800, 0, True), False)
    assert "down €1,500" in lead(results) and "km" not in lead(results)
    assert "2 of 3 own trucks stand idle" in wording.findings(results)[1]
    assert "guessed rates" not in " ".join(wording.findings(results))
    assert "guessed rates" in " ".join(wording.findings(studied("outsourcing", week)))


def test_late_requests_are_told_per_request():
    week = line_week(request("R1", 0, 100, received_at=at(-48)), request("R2", 200, 300, received_at=at(-47)))
    results = studied("late-requests", priced(week), seeds=3)
    assert bar(results, "Without late requests", "running_euros_per_request") == Bar(400 - 600, 0, True)
    assert "per request down €200" in lead(results)


def test_trade_offs_span_the_dots_that_stand_out():
    results = studied("trade-offs", priced(two_towns(weights={"truck": 200})), factors=[3])
    (figure,) = trade_off_figures(results).values()
    assert (set(figure.data[1].x), set(figure.data[1].text)) == ({60, 560}, {"1", "2"})
    assert all(fact in lead(results) for fact in ("€160 to 1,160", "80 to 580 km", "60 to 560 empty km"))


def test_the_best_construction_is_the_one_that_is_drawn_lowest():
    first = request("R1", 10, 20, load=(8, 8), unload=(9, 120), category="C")
    second = request("R2", 10, 20, load=(32, 32), unload=(0, 120), category="C")
    week = line_week(first, second, handling={"transfers": False})
    results = studied("construction-tuning", week, transfer_probabilities=[0], seeds=3)
    assert bar(results, "By pickup, 0% transfers", "scaled_cost") == Bar(-1, 0, True)
    assert "By pickup, 0% transfers" in lead(results) and "down 1.00" in lead(results)


def test_no_search_parameters_win_where_all_find_the_optimum():
    results = studied("search-tuning", two_towns(), samples=1, seeds=3)
    assert bar(results, "Sample 1", "scaled_cost").mean == 0 and "Nothing" in lead(results)


def test_a_tender_goes_into_the_given_plan_and_moves_nothing(tmp_path):
    """A search would put both loads on one truck."""
    week = priced(line_week(request("R1", 0, 100), request("R2", 0, 200), trucks=3, locations=[250]))
    plan = plan_of(Driver(week, "T3").serve("R1").home(), Driver(week, "T2").serve("R2").home())
    tender = define("tender", {"lanes": [LANE], "fit_in": True})
    save_study(design_study(tender, [week], QUICK, seeds=3, plan=plan), tmp_path / "tender")
    saved = open_study(tmp_path / "tender")
    results = finished(saved)
    for key in results.keys:
        trucks = {row.request_id: row.truck_id for row in saved.plan(key).activities if row.kind == "load"}
        assert (trucks["R1"], trucks["R2"]) == ("T3", "T2")
    assert tells(lead(results), 100)
    with pytest.raises(InputError, match="another study"):
        save_study(design_study(tender, [week], QUICK, seeds=3), tmp_path / "tender")
    with pytest.raises(InputError, match="another week"):
        design_study(tender, [replace(week, trucks={"T1": week.trucks["T1"]})], plan=plan)
    with pytest.raises(InputError, match="plans of its own"):
        design_study(define("transfers"), [week], plan=plan)


def test_a_study_prices_tolls_cleaning_and_next_week_as_the_plan_does():
    jobs = (
        request("R1", 0, 60, cleaning_station="C90"),
        request("R2", 30, 120, load=(115, 116), unload=(170, 180)),
    )
    week = line_week(*jobs, trucks=[Truck("T1", "D0")], rates={"per_cleaning": 150, "tolls": {"DE": 0.5}})
    week = replace(week, locations={id_: replace(each, country="DE") for id_, each in week.locations.items()})
    results = studied("sweep", week, setting="rates.per_cleaning", values=[200])
    for row, key in enumerate(results.keys):
        own = results.outcomes[key].measures
        assert own["tolls"] > 0 and own["km_ahead"] > 0
        assert [results.runs[each][row] for each in (*LEADING, "euros")] == pytest.approx(
            [own[each] for each in (*LEADING, "euros")]
        )
    assert results.effect(results.alternatives[0], "running_euros").mean == pytest.approx(50)


def test_a_run_that_was_stored_without_next_weeks_share_gets_it():
    saved = saved_study("transfers", line_week(request("R1", 30, 120, load=(115, 116), unload=(170, 180))))
    results = finished(saved)
    for key, run in results.outcomes.items():
        old = {name: value for name, value in run.measures.items() if not name.endswith("_ahead")}
        saved.record(key, replace(run, measures=old), saved.plan(key))
    assert results.mean("With transfers", "all_km") == 60 + 120
    assert open_study(saved.folder).results().means.equals(results.means)


def test_aiming_at_euros_a_heavier_weight_counts_the_euros_too():
    week = priced(two_towns(weights=EUROS))
    study = design_study(define("trade-offs", {"factors": [3]}), [week])
    weights = {each.name: each.applied_to(week).settings.weights for each in study.variants[0]}
    assert (weights["Trucks × 3"].truck, weights["Trucks × 3"].charter) == (2 * 900, 2)
    assert (weights["Empty km × 3"].empty_km, weights["Empty km × 3"].truck) == (2 * 2, 0)


def test_aiming_at_euros_a_study_plans_at_the_rates_that_it_prices_with():
    week = line_week(request("R1", 0, 400, charter_cost=100), weights=EUROS, rates={"per_cleaning": 150})
    study = design_study(define("outsourcing", {"rates": {"per_km": 3}}), [week])
    assert study.weeks[0].settings.rates == study.rates
    assert (study.rates.km, study.rates.hour, study.rates.per_cleaning) == (3, 0, 150)
    assert any("at €100 must save you €100" in line for line in wording.assumptions(study))


@pytest.mark.parametrize(("on_top", "chartered"), [(0, 1), (1, 0)])
def test_aiming_at_euros_a_charter_is_taken_where_it_is_cheaper(on_top, chartered):
    """Driving either far load costs €1,600."""
    far = request("CHEAP", 0, 400, charter_cost=1500), request("DEAR", 0, 400, charter_cost=1700)
    week = line_week(*far, request("OURS", 0, 10), weights=EUROS | {"charter": on_top, "unserved": 50_000})
    results = studied("outsourcing", priced(week))
    assert results.mean("With charters", "chartered") == chartered
    assert results.effect("With charters", "running_euros").mean == pytest.approx(-100 * chartered)


def test_a_study_keeps_the_weeks_cap_on_charters():
    jobs = [request(f"R{number}", 0, 200, charter_cost=1) for number in range(4)]
    week = line_week(*jobs, handling={"max_charter_percent": 50})
    assert 0 < studied("outsourcing", week).mean("With charters", "chartered") <= 2


def test_aiming_at_euros_the_trade_offs_still_find_both_ends():
    """A second truck, at €900, saves 500 km at €2."""
    results = studied("trade-offs", priced(two_towns(weights=EUROS | {"unserved": 50_000})), factors=[3])
    assert (results.mean("As now", "trucks"), results.mean("Trucks × 3", "trucks")) == (2, 1)
