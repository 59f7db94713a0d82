"""Running, saving and resuming."""

import json
import threading
from concurrent.futures import Future

import pytest

from engine.model import InputError, SearchOptions
from engine.studies import RunKey, define, design_study, expected_seconds, open_study, run_study
from engine.studies.run import perform
from engine.studies.saved import delete_study, list_studies
from engine.studies.workers import Workers
from engine.synthetic import generate_week
from tests.studies.cases import finished, saved_study, two_towns


class Bench:
    """Workers that make each run on the spot, remember it, and fail those that they are told to."""

    def __init__(self, fails=lambda run: False):
        self.runs, self.fails = [], fails
        self.workers = Workers(self.submit, lambda: 1)

    def submit(self, run):
        self.runs.append(run)
        future = Future()
        future.set_exception(MemoryError("no room")) if self.fails(run) else future.set_result(perform(run))
        return future


@pytest.fixture(scope="module")
def week():
    return generate_week(14, seed=1)


def plans(saved):
    return {key: saved.plan(key) for key in saved.outcomes()}


def test_variants_share_seeds_and_a_start_and_the_baseline_gets_the_same_further_effort(week):
    saved, bench = saved_study("customers", week, seeds=2, count=2), Bench()
    run_study(saved, bench.workers)
    for seed in (0, 1):
        first, *later = [run for run in bench.runs if run.options.seed == seed]
        assert first.start is None
        assert [run.start for run in later] == [saved.plan(RunKey(0, None, seed))] * 3
        assert [run.options for run in later] == [first.options] * 3
        assert later[0].week == first.week
    assert len(saved.results().runs) == 6


def test_a_cancelled_study_resumes_from_disk_to_the_same_plans(week):
    whole = saved_study("customers", week, seeds=2, count=2)
    finished(whole)
    saved, cancel = saved_study("customers", week, seeds=2, count=2), threading.Event()
    stopped = run_study(saved, cancel=cancel, on_progress=lambda now: now.finished and cancel.set())
    assert 0 < stopped.finished < stopped.runs == 8

    reopened, bench = open_study(saved.folder), Bench()
    assert reopened.study == saved.study
    assert run_study(reopened, bench.workers).finished == 8
    assert len(bench.runs) == 8 - stopped.finished
    assert plans(reopened) == plans(whole)


def test_a_failed_run_is_reported_loses_nothing_and_is_tried_again():
    saved = saved_study("truck-weight", two_towns())
    progress = run_study(saved, Bench(lambda run: run.week.settings.weights.truck == 750).workers)
    assert (progress.finished, progress.failed) == (4, 1)
    assert open_study(saved.folder).failures() == {RunKey(0, 1, 0): "MemoryError('no room')"}
    assert len(finished(saved).runs) == 5


def test_a_failed_start_takes_only_its_own_seed_with_it(week):
    saved = saved_study("customers", week, seeds=2, count=1)
    run_study(saved, Bench(lambda run: run.options.seed == 0).workers)
    assert ({key.seed for key in saved.failures()}, len(saved.failures())) == ({0}, 3)
    assert [key.seed for key in saved.outcomes()] == [1, 1, 1]


def test_damaged_and_half_saved_runs_are_made_again():
    saved = saved_study("truck-weight", two_towns())
    before = finished(saved).means
    (saved.folder / "runs/week1-variant1-seed0.json").write_text("{", encoding="utf-8")
    (saved.folder / "runs/week1-variant2-seed0.json").unlink()
    (saved.folder / "runs/week1-variant3-seed0.csv").unlink()
    reopened = open_study(saved.folder)
    assert len(reopened.outcomes()) == 2
    assert finished(reopened).means.equals(before)


def test_a_saved_plan_opens_with_the_figures_that_the_study_shows(week):
    saved = saved_study("review", week)
    results, reopened = finished(saved), open_study(saved.folder)
    for key, outcome in results.outcomes.items():
        assert reopened.result(key).verdict.cost == pytest.approx(outcome.measures["cost"])
    assert [reopened.plan(key).recorded for key in results.keys] == [True, False, False]


def test_a_folder_takes_the_same_study_again_and_no_other(tmp_path):
    finished(saved_study("transfers", two_towns(), folder=tmp_path))
    assert len(saved_study("transfers", two_towns(), folder=tmp_path).outcomes()) == 2
    for other in ({"seeds": 2}, {"options": SearchOptions(iterations=1)}):
        with pytest.raises(InputError, match="another study"):
            saved_study("transfers", two_towns(), folder=tmp_path, **other)
    with pytest.raises(InputError, match="another study"):
        saved_study("transfers", two_towns(weights={"truck": 1}), folder=tmp_path)


def test_other_files_are_never_overwritten_or_deleted(tmp_path):
    (tmp_path / "notes.txt").write_text("mine", encoding="utf-8")
    with pytest.raises(InputError, match="in use"):
        saved_study("transfers", two_towns(), folder=tmp_path)
    with pytest.raises(FileNotFoundError):
        delete_study(tmp_path)
    assert (tmp_path / "notes.txt").exists()


@pytest.mark.parametrize(
    ("change", "message"), [({"format": 999}, "newer bulkplan"), ({"variants": 3}, "damaged")]
)
def test_an_unreadable_study_is_refused_and_hides_no_other(change, message):
    good, bad = (saved_study("transfers", two_towns()) for _ in range(2))
    path = bad.folder / "study.json"
    path.write_text(json.dumps(json.loads(path.read_bytes()) | change), encoding="utf-8")
    with pytest.raises(InputError, match=message):
        open_study(bad.folder)
    assert {each.folder for each in list_studies()} == {good.folder, bad.folder}
    delete_study(bad.folder)
    assert [each.name for each in list_studies()] == ["Transfers"]


def test_the_estimate_counts_rounds_of_runs():
    study = design_study(define("truck-weight"), [two_towns()], SearchOptions(seconds=10), seeds=3)
    assert [round(expected_seconds(study, workers)) for workers in (1, 2, 64)] == [150, 80, 10]


def test_deleting_a_study_leaves_what_the_planner_put_there():
    saved = saved_study("transfers", two_towns())
    finished(saved)
    (saved.folder / "notes.txt").write_text("mine")
    delete_study(saved.folder)
    assert [path.name for path in saved.folder.iterdir()] == ["notes.txt"]
