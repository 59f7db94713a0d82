"""Each kind of study, on a week whose answer is known by construction."""

from dataclasses import replace

import pytest

from engine.model import InputError, RecordedStop, Truck
from engine.studies import KINDS, define, design_study, tables, wording
from engine.studies.kinds.trade_offs import unbeaten
from tests.builders import at, line_week, location, request
from tests.studies.cases import TWO_DEPOTS, appointments, means, studied, two_towns


def detail(results, number=0):
    table = tables.details(results)[number].table
    return table.set_index(table.columns[0])


def test_a_second_truck_pays_once_500_empty_km_outweigh_it():
    results = studied("empty-km-weight", two_towns(weights={"truck": 200}))
    assert results.baseline == "Weight 0.25 (now)"
    assert list(means(results, "trucks").values()) == [1, 1, 1, 2, 2, 2]
    assert list(means(results, "empty_km").values()) == [560, 560, 560, 60, 60, 60]


def test_a_truck_that_weighs_under_150_is_worth_taking():
    assert list(means(studied("truck-weight", two_towns()), "trucks").values()) == [2, 1, 1, 1, 1]


def test_any_setting_can_be_swept():
    results = studied("sweep", two_towns(), setting="emissions.litres_per_km", values=[0.5, 0])
    assert list(means(results, "co2_kg").values()) == pytest.approx([0, 580 * 0.285 * 3.256, 290 * 3.256])


@pytest.mark.parametrize(
    ("setting", "typed", "meant"),
    [
        ("handling.cleaning_minutes", ["2h", "1:15", 20], [20, 75, 120]),
        ("hours.max_shift_hours", ["14:00", "630 min"], [10.5, 14]),
        ("hours.night_from", ["9:30", "14:00"], ["09:30", "14:00"]),
    ],
)
def test_swept_times_are_read_as_in_the_settings_own_field(setting, typed, meant):
    week, (section, name) = two_towns(), setting.split(".")
    variants = define("sweep", {"setting": setting, "values": typed}).variants(week, [week])
    assert [each.settings[section][name] for each in variants if not each.baseline] == meant


def test_a_search_option_can_be_swept():
    results = studied("sweep", two_towns(), setting="search.iterations", values=[20, 40])
    assert [outcome.iterations for outcome in results.outcomes.values()] == [150, 20, 40]


def test_weeks_that_differ_in_the_swept_setting_keep_their_own_as_the_baseline():
    weeks = [two_towns(), two_towns(weights={"truck": 100})]
    study = design_study(define("truck-weight", {"values": [100]}), weeks)
    assert study.variant_names == ["As now", "Weight 100"]


def test_trade_offs_find_both_ends():
    results = studied("trade-offs", two_towns(weights={"truck": 200}), factors=[3])
    front = results.runs[unbeaten(results.runs)]
    assert set(zip(front["trucks"], front["empty_km"], strict=True)) == {(1, 560), (2, 60)}
    assert means(results, "trucks")["Empty km × 3"] == 2
    assert "1 to 2 trucks, 60 to 560 empty km" in wording.findings(results)[0]

    worse = results.runs.copy()
    worse.loc[0, "late_hours"] += 1
    assert unbeaten(worse).tolist() == [False] + [True] * 6


def test_only_strict_slots_need_a_truck_for_each_appointment():
    trucks = means(studied("categories", appointments(2, category="A")), "trucks")
    assert [trucks[name] for name in ("As now", "All A", "All B", "All C")] == [1, 1, 1, 2]


def test_the_mix_gives_each_category_its_share_of_sites():
    week = line_week(*(request(f"R{n}", n + 1, n + 51) for n in range(50)))
    mixed = design_study(define("categories"), [week]).variants[0][-1].applied_to(week)
    names = [mixed.category_name(v) for r in mixed.requests.values() for v in (r.pickup, r.delivery)]
    assert [names.count(name) for name in "ABC"] == [42, 18, 40]


def test_late_requests_are_compared_per_request():
    early = request("R1", 0, 100, received_at=at(-48))
    late = request("R2", 200, 300, received_at=at(-47))
    results = studied("late-requests", line_week(early, late))
    assert means(results, "empty_km_per_request") == {"As now": 400 / 2, "Without late requests": 100}
    assert "1 came at short notice" in wording.findings(results)[0]


def test_a_transfer_frees_the_truck_that_would_stand_loaded_for_days():
    slow = request("R1", 10, 20, load=(8, 8), unload=(80, 80), category="C")
    between = request("R2", 10, 20, load=(32, 32), unload=(34, 34), category="C")
    results = studied("transfers", line_week(slow, between, trucks=2), seeds=3)
    assert means(results, "trucks") == {"Without transfers": 2, "With transfers": 1}


def test_each_truck_fewer_loses_one_appointment():
    results = studied("fleet-size", appointments(3), sizes=[4, 1, 2], seeds=3)
    assert list(means(results, "unserved").values()) == [2, 1, 0, 0]
    assert detail(results)["Unserved requests"].tolist() == ["−1.0", "−1.0", "0.0"]


def test_a_fleet_changes_in_proportion_and_keeps_its_pinned_trucks():
    fleet = [Truck(f"T{n}", "D0" if n < 6 else "D50") for n in range(9)]
    week = line_week(request("R1", 10, 20, truck_id="T5"), trucks=fleet)
    smaller, _, larger = design_study(define("fleet-size", {"sizes": [6, 12]}), [week]).variants[0]
    for variant, expected in ((smaller, [4, 2]), (larger, [8, 4])):
        trucks = variant.applied_to(week).trucks
        assert [sum(t.depot == depot for t in trucks.values()) for depot in ("D0", "D50")] == expected
        assert "T5" in trucks


def test_depots_are_worth_the_empty_km_that_they_save():
    results = studied(
        "depots",
        line_week(request("R1", 290, 280), trucks=TWO_DEPOTS),
        close=["D0", "D300"],
        add=[{"place": "S290", "trucks": 1}],
        move=[{"origin": "D300", "destination": "D0", "trucks": 1}],
    )
    assert means(results, "empty_km") == {
        "As now": 30,
        "Close D0": 30,
        "Close D300": 570,
        "Add S290 with 1 truck": 10,
        "Move 1 from D300 to D0": 570,
    }


def test_a_closed_depot_hands_on_its_trailers_and_takes_no_transfers():
    week = line_week(request("R1", 10, 20, staged_at="D300"), trucks=TWO_DEPOTS, locations=["D250"])
    closed = design_study(define("depots", {"close": ["D300"]}), [week]).variants[0][1].applied_to(week)
    assert (closed.requests["R1"].staged_at, closed.trucks["T2"].depot) == ("D250", "D250")
    assert closed.locations["D300"].kind != "depot"


@pytest.mark.parametrize("fit_in", [False, True])
def test_a_backhaul_is_free_and_a_detour_costs_its_km(fit_in):
    lanes = [
        {"pickup": "S200", "delivery": "S0", "loads": 1},
        {"pickup": "S200", "delivery": "S250", "loads": 1},
    ]
    week = line_week(request("R1", 0, 200), locations=[250])
    rates = {"per_km": 1.5, "per_truck": 900}
    results = studied("tender", week, lanes=lanes, rates=rates, fit_in=fit_in, seeds=3)
    table = detail(results)
    assert table["Break-even price"].tolist() == [75, 0, 150]
    assert table["Empty km per load"].tolist() == ["−75", "−200", "+50"]
    assert table["CO2 per load (kg)"].tolist() == ["+46", "0", "+93"]
    assert wording.findings(results)[0].count("€75") == 2


def test_a_price_counts_km_hours_and_trucks():
    week = line_week(locations=["S0", 60], hours={"rest_hours": 1})  # so that no waiting is on duty
    rates = {"per_km": 1, "per_hour": 40, "per_truck": 900}
    results = studied("tender", week, lanes=[{"pickup": "S0", "delivery": "S60", "loads": 1}], rates=rates)
    assert detail(results)["Break-even price"].tolist() == [120 * 1 + 4 * 40 + 900]


def test_a_study_without_rates_of_its_own_takes_the_weeks():
    week = line_week(locations=["S0", 60], hours={"rest_hours": 1}, rates={"per_km": 1, "per_hour": 0})
    results = studied("tender", week, lanes=[{"pickup": "S0", "delivery": "S60", "loads": 1}])
    assert detail(results)["Break-even price (estimate)"].tolist() == [120 + week.settings.rates.truck]


def test_a_tender_that_the_fleet_cannot_carry_gets_no_price():
    lanes = [{"pickup": "S10", "delivery": "S400", "loads": 12}]
    results = studied("tender", line_week(locations=[10, 400]), lanes=lanes, rates={"per_km": 1})
    assert detail(results)["Break-even price"].isna().all()
    assert "cannot carry" in wording.findings(results)[0]


def test_a_tender_spreads_its_loads_over_the_days_and_finds_its_towns():
    week = line_week(locations=["C20", "C190"])
    tender = define("tender", {"lanes": [{"pickup": "52.0, 4.1", "delivery": "Duisburg, DE", "loads": 8}]})
    loads = design_study(tender, [week]).variants[0][1].applied_to(week).requests.values()
    assert [load.pickup.open.weekday() for load in loads] == [0, 0, 1, 1, 2, 2, 3, 3]
    assert {load.cleaning_station for load in loads} == {"C190"}


def test_new_places_outside_the_distance_table_come_with_a_caution():
    results = studied("depots", two_towns(), add=[{"place": "52.0, 6.0"}])
    assert "not in the distance table" in wording.cautions(results)[0]


def test_a_backhaul_customer_lowers_the_empty_km():
    out = [request(f"R{n}", 0, 200, customer="Out") for n in (1, 2)]
    week = line_week(*out, request("R3", 200, 0, customer="Back", charter_cost=0), request("R4", 0, 0))
    table = detail(studied("customers", week, rates={"per_km": 2}, seeds=3))
    assert table["Loads a week"].to_dict() == {"Out": 2, "Back": 1}
    assert table["Empty km per load"].to_dict() == {"Out": "0", "Back": "−200"}
    assert table["Cost per load"].to_dict() == {"Out": 400, "Back": 0}


def test_only_the_request_that_is_dearer_to_drive_goes_to_a_charter():
    far = request("FAR", 0, 400, charter_cost=100)  # driving it scores 0.25 × 400 + 0.05 × 800 = 140
    dear = request("DEAR", 0, 400, charter_cost=200)
    week = line_week(far, dear, request("OURS", 0, 10, must_serve=True, charter_cost=0))
    results = studied("outsourcing", week, rates={"per_km": 1.5}, seeds=3)
    assert detail(results)["Given away in"].to_dict() == {"FAR": "3 of 3 runs"}
    assert results.effect("With charters", "running_euros").mean == 100 - 1.5 * 800


def test_a_tariff_prices_the_requests_that_have_no_charter_price():
    week = line_week(request("R1", 0, 400), request("R2", 0, 400, charter_cost=7))
    study = design_study(define("outsourcing", {"price_per_load": 50, "price_per_km": 2}), [week])
    assert [r.charter_cost for r in study.variants[0][1].requests.values()] == [850, 7]


def test_the_site_whose_slots_take_a_truck_ranks_first():
    harmless = [request(f"H{n}", 30, 40, load=(40 + 24 * n, 50 + 24 * n)) for n in range(3)]
    week = line_week(
        *appointments(2, category=None).requests.values(),
        *harmless,
        trucks=2,
        locations=[location(10, category="C"), location(30, category="C")],
        handling={"transfers": False},
    )
    table = detail(studied("slots", week, seeds=3))
    assert table["Change in trucks"].to_dict() == {"S10": "−1.0", "All strict sites": "−1.0", "S30": "0.0"}
    assert table["Strict stops"].to_dict() == {"S10": 2, "All strict sites": 5, "S30": 3}
    assert table.index[-1] == "S30"


def driven(second_truck):
    """Two jobs. The second is loaded at 10:00, by its own truck or by one that has waited for it."""
    stops = [("T1", "load", 1, "R1"), ("T1", "unload", 2.5, "R1")]
    stops += [(second_truck, "load", 10, "R2"), (second_truck, "unload", 11.5, "R2")]
    history = tuple(RecordedStop(truck, kind, at(hour), request_id=id_) for truck, kind, hour, id_ in stops)
    return replace(line_week(request("R1", 0, 30), request("R2", 30, 60), trucks=2), history=history)


def test_a_review_gives_mean_spread_and_idle_places():
    results = studied("review", driven("T1"), driven("T2"))
    assert results.variants == ["History", "Construction", "Optimised"]
    assert detail(results).loc["Trucks", ["History", "Optimised"]].tolist() == ["1.5 ± 0.7", "1.0 ± 0.0"]
    assert detail(results, 2).loc["S30", "History, waiting"] == pytest.approx(6.5 / 2, abs=0.06)
    assert detail(results, 3).loc["D0", ["History", "Optimised"]].tolist() == [0.5, 1]


def test_the_construction_does_best_in_the_order_that_fits_the_week():
    first = request("R1", 10, 20, load=(8, 8), unload=(9, 120), category="C")
    second = request("R2", 10, 20, load=(32, 32), unload=(0, 120), category="C")
    week = line_week(first, second, handling={"transfers": False})
    dearer = week.with_settings({"weights": {"unserved": 90_000}})
    results = studied("construction-tuning", week, dearer, transfer_probabilities=[0])
    scaled = means(results, "scaled_cost")
    assert "By pickup, 0% transfers" in wording.findings(results)[0]
    assert (scaled["By pickup, 0% transfers"], scaled["By delivery, 0% transfers"]) == (0, 1)


@pytest.mark.parametrize(("method", "column"), [("default", "Removed requests"), ("published", "Cooling")])
def test_no_search_parameters_beat_the_optimum(method, column):
    results = studied("search-tuning", two_towns(), method=method, samples=2)
    assert set(means(results, "cost").values()) == {1250 + 0.25 * 560 + 0.05 * 580}
    assert {results.study.search_options(key).method for key in results.keys} == {method}
    assert detail(results)[column].nunique() == 3


@pytest.mark.parametrize(
    ("kind", "parameters", "message"),
    [
        ("sweeps", {}, "no such kind"),
        ("sweep", {"setting": "weights.lorry", "values": [1]}, "no setting weights.lorry"),
        ("sweep", {"setting": "weights.truck", "values": [-1, "many"]}, "(?s)'-1'.*'many'"),
        ("sweep", {"setting": "search.seed", "values": [1]}, "same seeds"),
        ("truck-weight", {"value": [1]}, "no setting value"),
        ("categories", {"mix": {"Z": 1}}, "no such window category"),
        ("customers", {}, "names its customer"),
        ("late-requests", {}, "received"),
        ("outsourcing", {}, "charter price"),
        ("slots", {}, "No window is strict"),
        ("review", {}, "no history"),
        ("depots", {"close": ["S10"]}, "no such depot"),
        ("depots", {"close": ["D0", "D0"]}, "2 times"),
        ("depots", {"move": [{"origin": "D0", "destination": "D300", "trucks": 2}]}, "D0 has only 1"),
        ("depots", {"add": [{"place": "4.48, 51.92"}]}, "latitude first: 51.92, 4.48"),
        ("depots", {"add": {"place": "Venlo"}}, "add is a list"),
        ("truck-weight", {"values": []}, "values is empty"),
        ("truck-weight", {"values": ["many"]}, r"^value 'many'[^\n]*$"),
        ("tender", {"lanes": [{"pickup": "S10", "delivery": "Neustadt", "loads": 1}]}, "Lane 1.*one of"),
        ("tender", {"lanes": [{"pickup": "S10", "delivery": "-30.0, 20.0", "loads": 1}]}, "within the week"),
    ],
)
def test_a_study_that_cannot_be_made_is_refused_before_it_starts(kind, parameters, message):
    with pytest.raises(InputError, match=message):
        design_study(define(kind, parameters), [two_towns()])


def test_every_kind_explains_itself():
    for definition in KINDS.values():
        assert "?" in definition.question()
        assert all(field.description for field in definition.model_fields.values())
