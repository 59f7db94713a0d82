"""The review in steps, on weeks whose steps can be worked out by hand."""

from dataclasses import replace

import pytest

from engine.model import InputError, SearchOptions
from engine.planning import Limits, solve_within
from engine.review import check, stops_of
from engine.studies import define, open_study, save_study, study_report, study_workbook, wording
from engine.studies.kinds.review import design_savings
from engine.studies.run import RunInputs, perform
from engine.studies.savings.chart import waterfall_figure
from engine.studies.savings.waterfall import headline, waterfall
from engine.synthetic import generate_week
from tests.builders import Driver, at, line_week, plan_of, request
from tests.studies.cases import finished, means, saved_study

QUICK = SearchOptions(iterations=400)


def wasteful(received=27, **settings):
    """History takes a truck for each of four jobs, and is never late.

    Two trucks can do them in time, and one if it may be late. The last job comes in on Tuesday, when the
    trucks that are out have gone too far to take it.
    """
    jobs = [
        request("A", 10, 20, load=(8, 8), unload=(9, 20)),
        request("B", 10, 20, load=(8, 8), unload=(9, 20)),
        request("FAR", 20, 700, load=(12, 20), unload=(20, 60)),
        request("RUSH", 10, 20, load=(30, 31), unload=(31, 40), category="C", received_at=at(received)),
    ]
    week = line_week(*jobs, trucks=4, categories={"A": {"max_early_hours": 0}}, handling={"transfers": False})
    far = (
        Driver(week, "T3", 11)
        .load("FAR", 12)
        .drive(700, 600)
        .idle(11 * 60)
        .unload("FAR")
        .idle(11 * 60)
        .home()
    )
    drivers = [
        Driver(week, truck, start - 1).load(id_, start).unload(id_).home()
        for truck, id_, start in (("T1", "A", 8), ("T2", "B", 8), ("T4", "RUSH", 30))
    ]
    return replace(week.with_settings(settings), history=stops_of(plan_of(far, *drivers)))


def reviewed(week, seeds=1):
    saved = saved_study("review", week, steps=True, seeds=seeds, options=QUICK)
    return saved, finished(saved)


def test_the_steps_add_up_and_each_is_a_legal_plan():
    saved, results = reviewed(wasteful(), seeds=3)
    steps = waterfall(open_study(saved.folder).results())
    assert [step.name for step in steps] == [
        *("History", "Day by day", "Whole week known", "Free transfers", "Own weights")
    ]
    assert list(means(results, "trucks").values()) == [4, 2, 2, 2, 2]
    assert list(means(results, "late_stops").values())[:4] == [0, 0, 0, 0]
    assert all(saved.result(step.plan).verdict.legal for step in steps)
    for measure in ("running_euros", "all_km", "all_co2_kg", "trucks"):
        total = sum(step.changes[measure].mean for step in steps[1:])
        assert total == pytest.approx(steps[-1].means[measure] - steps[0].means[measure])
    assert steps[1].changes["trucks"].is_clear and not steps[3].changes["trucks"].is_clear
    assert "trucks down 2.0" in wording.findings(results)[0]
    bars = waterfall_figure(results).data[-2]
    assert (bars.base, bars.x) == ((0, 2, 2, 2, 2, 0), (4, 2, 0, 0, 0, 2))
    assert "Where the saving comes from" in study_report(results) and study_workbook(results)


def test_without_orders_that_came_in_late_there_is_no_step_for_them():
    _, results = reviewed(wasteful(received=-1))
    assert "Day by day" not in results.variants
    assert any("may owe some of its saving to hindsight" in line for line in wording.notes(results))
    assert "too few runs" in waterfall(results)[1].sentence


def test_rules_that_only_one_side_keeps_stand_beside_its_step():
    _, results = reviewed(wasteful(hours={"driving_limits": True}))
    history, *ours = waterfall(results)
    assert "rules that our plans must keep" in history.sentence and "EU driving limits" in history.sentence
    assert not any("It breaks rules:" in step.sentence for step in ours)

    def overworked(run):
        return replace(
            run, shifts_over_unset_rules={"working time": 9}, measures=run.measures | {"late_stops": 2}
        )

    outcomes = {key: overworked(run) if key.variant == 1 else run for key, run in results.outcomes.items()}
    assert "worse than history in places" in wording.findings(replace(results, outcomes=outcomes))[0]
    sentence = waterfall(replace(results, outcomes=outcomes))[1].sentence
    assert "working time (9 shifts against" in sentence and "2 late stops too many (2 against 0)" in sentence


def test_a_step_that_scores_worse_than_the_one_before_asks_for_more_effort():
    _, results = reviewed(wasteful(received=-1))
    key = results.keys[2]
    unlucky = replace(results.outcomes[key], measures=results.outcomes[key].measures | {"cost": 1e6})
    steps = waterfall(replace(results, outcomes={**results.outcomes, key: unlucky}))
    assert ["more effort" in step.sentence for step in steps] == [False, False, True, False]


def test_where_nothing_beats_history_it_stands_in_and_the_step_says_so():
    week = line_week(request("RUSH", 200, 10, load=(33, 34), received_at=at(32)), trucks=1)
    tipped_off = Driver(week, "T1", 29).load("RUSH", 33).unload("RUSH").home()
    _, results = reviewed(replace(week, history=stops_of(plan_of(tipped_off))))
    day_by_day = waterfall(results)[1]
    assert results.mean(day_by_day.name, "late_stops") == 0 and "history stands in" in day_by_day.sentence
    assert "day by day found no saving" in headline(results)


def test_the_whole_saving_is_stated_with_the_trucks_that_it_takes():
    loads = [request(id_, 0, 30, load=(8, 8)) for id_ in ("R1", "R2")]
    week = line_week(*loads, trucks=2, categories={"A": {"max_early_hours": 0}}, weights={"truck": 0})
    one_truck = plan_of(Driver(week, start=8).serve("R1").serve("R2").home())
    _, results = reviewed(replace(week, history=stops_of(one_truck)))
    assert "trucks up 1" in headline(results).partition("With all steps")[2]


def test_a_step_is_never_worse_than_the_plan_that_it_must_beat():
    week = generate_week(20)
    rival = solve_within(week, Limits(unserved=0), QUICK).plan
    run = RunInputs(week, SearchOptions(iterations=0, method="published"), held_to_history=("unserved",))
    alone, _ = perform(run)
    with_rival, _ = perform(replace(run, rival=rival))
    assert with_rival.measures["cost"] == pytest.approx(check(week, rival).cost)
    assert with_rival.measures["cost"] < alone.measures["cost"]


def test_free_transfers_go_on_from_the_free_plan_at_the_prices_of_the_step_before(monkeypatch):
    runs = []

    def noting(run, cancel):
        runs.append((run, *perform(run, cancel)))
        return runs[-1][1:]

    monkeypatch.setattr("engine.studies.workers.perform", noting)
    _, results = reviewed(generate_week(20))
    (whole,) = (
        each for each in runs if each[0].source == "search" and "transfers" in each[0].held_to_history
    )
    (own,) = (each for each in runs if each[0].source == "search" and not each[0].held_to_history)
    (free,) = (run for run, *_ in runs if run.start)
    assert (free.start.activities, free.rival.activities) == (own[2].activities, whole[2].activities)
    assert free.pressures == whole[1].pressures != {}
    assert results.mean("Free transfers", "cost") <= results.mean("Whole week known", "cost")


def test_without_transfers_freeing_them_takes_no_search_and_saves_nothing():
    _, results = reviewed(wasteful())
    (run,) = results.outcomes_of("Free transfers").values()
    assert run.iterations == 0
    assert [change.mean for change in waterfall(results)[3].changes.values()] == [0, 0, 0, 0]


def test_a_review_whose_steps_were_each_planned_afresh_is_finished_that_way(tmp_path):
    study = design_savings([wasteful()], QUICK, seeds=1)
    afresh = tuple(replace(each, effort=1, must_beat="", goes_on_from="") for each in study.variants[0][:3])
    save_study(replace(study, variants=(afresh,)), tmp_path / "review")
    resumed = save_study(study, tmp_path / "review")
    assert resumed.study.variants == (afresh,)
    assert len(finished(resumed).outcomes) == 3


def test_trucks_that_only_history_knows_count_on_both_sides():
    week = wasteful(received=-1)
    _, results = reviewed(replace(week, trucks={id_: week.trucks[id_] for id_ in ("T1", "T2", "T3")}))
    assert (results.mean("History", "trucks"), results.mean("History", "unserved")) == (4, 0)


def test_the_steps_need_history():
    with pytest.raises(InputError, match="start from history"):
        define("review", {"steps": True, "history": False})
