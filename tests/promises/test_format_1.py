"""What the first release stored opens whole in every later one. Never write format-1 again."""

import json
import shutil
import zipfile
from datetime import datetime
from pathlib import Path

import pytest
from pytest import approx

from engine import InputError, Settings, Truck, Visit, check, read_week, rebuild_history
from engine.geo.gazetteer import Place
from engine.orders import ImportMemory, open_export
from engine.orders.addresses import Address
from engine.store import PresetStore, RunStore, WeekStore, fingerprint
from engine.studies import open_study

STORED = Path(__file__).with_name("format-1")
WEEK_NAME, RUN_ID = "Synthetic week in Liège", "20261220-064956-dd8a3a54"


@pytest.fixture
def home(bulkplan_home):
    return shutil.copytree(STORED, bulkplan_home, dirs_exist_ok=True)


@pytest.fixture(scope="module")
def week():
    return read_week(STORED / "week")


def test_the_week(week):
    assert (week.name, week.synthetic, week.start) == (WEEK_NAME, True, datetime(2025, 3, 3))
    assert [len(each) for each in (week.locations, week.requests, week.trucks, week.history)] == [
        44,
        8,
        4,
        21,
    ]
    first = week.requests["R01"]
    assert first.delivery == Visit("S551", datetime(2025, 3, 3, 7), datetime(2025, 3, 3, 15), 90)
    assert (first.staged_at, first.cleaning_station, first.must_serve) == ("Zelzate", "C15", True)
    assert (week.requests["R02"].charter_cost, week.requests["R03"].truck_id) == (40, "T01")
    assert week.trucks["T02"] == Truck("T02", "Coevorden")
    assert (week.changeovers["PE-HD", "PE-LD"], week.changeovers["Regranulate", "Regranulate"]) == (
        False,
        True,
    )
    assert (week.settings.weights.truck, week.settings.handling.transfer_minutes) == (900, 20)
    assert check(week, rebuild_history(week).plan).total_km == approx(5912.387)


def test_the_saved_week(home, week):
    (listed,) = WeekStore().list()
    assert (listed.name, listed.requests, listed.trucks, listed.synthetic) == (WEEK_NAME, 8, 4, True)
    assert WeekStore().open(WEEK_NAME) == week


def test_the_preset(home):
    preset = PresetStore().open("dear-trucks")
    assert (preset.name, preset.description) == ("Dear trucks", "Fewer trucks, within the limits")
    assert preset in PresetStore().list()
    settings = Settings().changed(preset.changes)
    assert (settings.weights.truck, settings.hours.driving_limits) == (2000, True)
    assert settings.categories["D"].late_per_hour == 7
    laid_over = read_week(home / "week", settings=next(home.glob("presets/*.toml")))
    assert (laid_over.name, laid_over.settings.weights.truck) == (WEEK_NAME, 2000)


def test_a_preset_keeps_its_name_when_a_later_built_in_one_takes_it(home):
    (path,) = home.glob("presets/*.toml")
    text = path.read_text(encoding="utf-8").replace("Dear trucks", "Windows first")
    path.with_name("windows-first-62245cff3e.toml").write_text(text, encoding="utf-8")

    def namesakes():
        return [preset.built_in for preset in PresetStore().list() if preset.name == "Windows first"]

    assert namesakes() == [False]
    PresetStore().save("Windows first", Settings())
    PresetStore().delete("Windows first")
    assert namesakes() == [True]


def test_a_run_of_a_week_under_way_tells_its_plan_what_was_driven(home):
    RunStore()._edit(RUN_ID, {"driven_until": "2025-03-05T10:00:00"})
    assert RunStore().open(RUN_ID).result.plan.driven_until == datetime(2025, 3, 5, 10)


def test_the_run(home, week):
    assert [(run.id, run.name) for run in RunStore().list()] == [(RUN_ID, "First try")]
    run = RunStore().open(RUN_ID)
    assert (run.note, run.week, run.settings) == ("Before the charter was booked", week, week.settings)
    assert run.fingerprint == fingerprint(week)
    result, verdict = run.result, run.result.verdict
    assert (result.options.iterations, result.options.seed, result.options.tuning.temperature) == (
        200,
        7,
        0.5,
    )
    assert [run.cost, verdict.cost, result.trace[-1].cost] == approx([3667.936] * 3)
    assert (len(result.plan.activities), verdict.legal, verdict.trucks, verdict.transfers) == (49, True, 3, 1)
    assert (verdict.unserved_ids, verdict.carried_over_ids) == (("R02",), ("R07", "R08"))
    assert check(week, result.construction).cost == approx(4944.796)
    assert (result.operators[0].name, result.operators[0].uses) == ("Random requests", 65)


def test_the_study(home, week):
    saved = open_study(home / "studies" / "fleet")
    study, results = saved.study, saved.results()
    assert (study.name, study.weeks, study.definition.sizes) == ("How many trucks", (week,), (2, 5))
    assert (study.seeds, study.options.iterations) == ((0,), 100)
    costs = {"Fleet of 2": 7634.313, "Fleet of 4 (now)": 3667.870, "Fleet of 5": 3667.870}
    assert results.means["cost"].to_dict() == approx(costs)
    assert results.effect("Fleet of 2", "unserved").mean == 1
    assert [len(study.week(key).trucks) for key in results.keys] == [2, 4, 5]
    assert [saved.result(key).verdict.cost for key in results.keys] == approx(list(costs.values()))


def test_the_import_memory(home):
    export = open_export("orders.csv", b"Order,Origin,Destination,Wer\n2,Breda,Gent,Acme\n")
    assert ImportMemory().matching(export)["customer"] == 3
    place = ImportMemory().places()[Address(town="Frankfurt", country="DE").key]
    assert place == Place("Frankfurt (Oder)", "DE", "15230", 52.35, 14.55)


def from_the_future(path):
    """With a higher format, and laid out in a way that we know nothing of."""
    if path.suffix == ".toml":
        path.write_text("[about]\nformat = 999\n[trailers]\ncount = 3\n", encoding="utf-8")
    elif path.suffix == ".json":
        path.write_text(json.dumps({"format": 999}), encoding="utf-8")
    else:
        with zipfile.ZipFile(path, "w") as archive:
            archive.writestr("about.json", json.dumps({"format": 999}))


@pytest.mark.parametrize(
    ("pattern", "open_it"),
    [
        ("week/settings.toml", lambda home: read_week(home / "week")),
        ("weeks/*.zip", lambda home: WeekStore().open(WEEK_NAME)),
        ("presets/*.toml", lambda home: PresetStore().open("Dear trucks")),
        ("runs/*.zip", lambda home: RunStore().open(RUN_ID)),
        ("studies/fleet/study.json", lambda home: open_study(home / "studies" / "fleet")),
        ("import.json", lambda home: ImportMemory().places()),
    ],
    ids=["week", "saved week", "preset", "run", "study", "import memory"],
)
def test_a_newer_format_is_refused_and_left_as_it_is(home, pattern, open_it):
    (path,) = home.glob(pattern)
    from_the_future(path)
    before = path.read_bytes()
    with pytest.raises(InputError, match="newer bulkplan") as refusal:
        open_it(home)
    assert len(refusal.value.problems) == 1 and "damaged" not in str(refusal.value)
    assert path.read_bytes() == before


@pytest.mark.parametrize("text", ["a;'=b", "'a;'=b", "a;=b", "a\n'-1", "a\t''+1", "Gate 3; '+31 6"])
def test_text_within_a_cell_was_stored_as_it_is(tmp_path, week, text):
    folder = shutil.copytree(STORED / "week", tmp_path / "week")
    requests, customer = folder / "requests.csv", week.requests["R01"].customer
    requests.write_bytes(requests.read_bytes().replace(f",{customer},".encode(), f',"{text}",'.encode()))
    assert read_week(folder).requests["R01"].customer == text
