from dataclasses import replace
from datetime import date, datetime

import pytest

from engine.files import read_uploads, read_week, template_workbook, write_week
from engine.model import InputError
from engine.model.validation import validate_week
from tests.files.forms import xlsx, zipped
from tests.files.weeks import CLEAN, WINDOWS, files_with, problems_of, week_with

REQUESTS = CLEAN["requests.csv"]


def test_every_problem_at_once_with_its_place_and_no_echoes():
    problems = problems_of(
        week_with,
        locations=CLEAN["locations.csv"] + "X,95,5,harbour\nP,51,5,\n",
        requests=REQUESTS
        + "\nR2,Q,2025-03-03 15:00,2025-03-03 07:00,an hour,007,tomorrow,2025-03-04 16:00,90\n",
        trucks="truck_id,depot\nT1,P\nT2,\n",
        settings="[weights]\ntruk = 1\n",
    )
    assert {(p.file, p.row, p.column, p.value) for p in problems} == {
        ("settings.toml", None, "", None),
        ("locations.csv", 6, "lat", "95"),
        ("locations.csv", 6, "kind", "harbour"),
        ("locations.csv", 7, "location_id", "P"),
        ("requests.csv", 4, "pickup", "Q"),
        ("requests.csv", 4, "pickup_close", "2025-03-03 07:00"),
        ("requests.csv", 4, "pickup_minutes", "an hour"),
        ("requests.csv", 4, "delivery_open", "tomorrow"),
        ("trucks.csv", 2, "depot", "P"),
        ("trucks.csv", 3, "depot", ""),
    }
    assert len(problems) == 10
    assert all(problem.remedy for problem in problems)


@pytest.mark.parametrize(
    ("texts", "complaint"),
    [
        ({"locations": None}, "has no locations"),
        ({"locations": "code,lat,lon\nD,51,6\n"}, "column location_id: This column is missing"),
        ({"trucks": "truck_id\nT1\nT2\n"}, "column depot: This column is missing"),
        ({"trucks": "truck_id,depot,Depot\nT1,D,P\n"}, "This column is repeated"),
        ({"trucks": 'truck_id,depot\n"T1,D\nT2,D\n'}, "row 2: A quotation mark is not closed"),
        ({"trucks": "truck_id,depot\nT1,D,T2\n"}, "has 3 cells"),
        ({"trucks": "truck_id;depot\n1,23457E+11;D\n"}, "rounded this id"),
        ({"trucks": "<html><table>"}, "web page"),
        ({"requests": REQUESTS.replace("2025-03-04 16:00", "2025-03-05")}, "This date has no time"),
        ({"changeovers": "previous,next,cleaning\nA,B,yes\nA,B,no\n"}, "says otherwise"),
        ({"history": "truck_id,activity,start\nT1,load,2025-03-03\n"}, "This date has no time"),
        ({"settings": "[weights]\ntruck = 1,5\n"}, "row 2, value 'truck = 1,5': This is not TOML"),
        ({"settings": "[week]\nend = 2024-01-01T00:00:00\n"}, "must end within"),
        ({"settings": '[week]\ntime_zone = "Mars"\n'}, "not a time zone"),
        ({"settings": "[about]\nformat = 2\n[novelty]\nx = 1\n"}, "Install a newer bulkplan"),
    ],
)
def test_one_fault_gives_one_problem(texts, complaint):
    (problem,) = problems_of(week_with, **texts)
    assert complaint in str(problem)


def test_ids_are_found_despite_case_and_lost_zeros():
    assert week_with(requests=REQUESTS.replace("P,", "p,").replace("007", "7")) == week_with()


def test_an_id_that_could_be_two_is_not_guessed():
    texts = {"locations": CLEAN["locations.csv"] + "07,51,6,\n", "requests": REQUESTS.replace("007", "7")}
    assert [problem.value for problem in problems_of(week_with, **texts)] == ["7"]


def test_a_postcode_gets_back_its_zero():
    rows = "location_id,lat,lon,kind,country,postcode\nD,51,6,depot,NL,5928\nP,51,5,,,\n007,51,13,,D,1067\n"
    assert [place.postcode for place in week_with(locations=rows).locations.values()] == ["5928", "", "01067"]


def test_a_window_of_bare_times_runs_over_midnight():
    rows = (
        f"request_id,pickup,pickup_date,{WINDOWS}\nR1,P,3-3-2025,22:00,2:00,60,007,4-3-2025 8:00,24:00,90\n"
    )
    request = week_with(requests=rows).requests["R1"]
    assert (request.pickup.open, request.pickup.close) == (datetime(2025, 3, 3, 22), datetime(2025, 3, 4, 2))
    assert request.delivery.close == datetime(2025, 3, 5)


def test_a_workbooks_bare_date_is_midnight_only_among_times():
    header, row = (line.split(",") for line in REQUESTS.splitlines())
    lone = [*row[:7], date(2025, 3, 5), 90]
    files = files_with(requests=None)
    assert "no time" in str(problems_of(read_uploads, files | {"requests.xlsx": xlsx([header, lone])}))
    week = read_uploads(files | {"requests.xlsx": xlsx([header, lone, ["R2", *row[1:]]])})
    assert week.requests["R1"].delivery.close == datetime(2025, 3, 5)


def test_totals_and_footers_are_skipped_aloud_but_a_site_called_total_is_kept():
    rows = CLEAN["locations.csv"] + "Total,51.2,4.3,site\nTotal,257,\nPrinted on 3 March by JV\n"
    week = week_with(locations=rows)
    assert week.locations["Total"].lat == 51.2
    (notice,) = week.notices
    assert all(fact in notice for fact in ("locations.csv", "skipped", "row 7, 8"))


def test_sums_without_a_label_are_skipped_but_a_last_row_of_numbers_is_not():
    second = REQUESTS.splitlines()[1].replace("R1", "R2")
    assert list(week_with(requests=f"{REQUESTS}{second}\n,,,,120,,,,180\n").requests) == ["R1", "R2"]
    trucks = "available_from,available_until,end_depot,depot,truck_id\n2025-03-04,,1,1,1\n,,,1,2\n"
    assert list(week_with(trucks=trucks, locations=CLEAN["locations.csv"] + "1,51,6,depot\n").trucks) == [
        "1",
        "2",
    ]


def test_what_is_not_read_is_named():
    week = week_with(trucks="truck_id,depot,avalable_from\nT1,D,x\n", distanses="from,to\n")
    assert "distanses.csv" in week.notices[0]
    assert any("avalable_from" in notice for notice in week.notices)


def test_a_week_with_a_clock_change_keeps_wall_clock_minutes_and_says_so():
    settings = "[week]\nstart = 2025-03-24T00:00:00+01:00\nend = 2025-03-30T22:00:00Z\n"
    week = week_with(settings=settings)
    assert (week.start, week.minute(week.end)) == (datetime(2025, 3, 24), 7 * 1440)
    assert "clocks change" in week.notices[0]
    assert week_with(settings="[week]\nstart = 2025-03-24\n").notices == ()


def test_a_settings_file_overrides_key_by_key_and_may_define_a_category(tmp_path):
    files = files_with(
        locations="location_id,lat,lon,kind,category\nD,51,6,depot,\nP,51,5,,d\n007,52,7,,\n",
        settings="[weights]\ntruck = 1\nempty_km = 2\n",
    )
    (tmp_path / "week.zip").write_bytes(zipped({f"week 10/{name}": data for name, data in files.items()}))
    limits = "early_per_hour = 1\nlate_per_hour = 1\nmax_early_hours = 1\nmax_late_hours = 1\n"
    (tmp_path / "mine.toml").write_text(f"[weights]\ntruck = 3\n[categories.D]\n{limits}", encoding="utf-16")
    week = read_week(tmp_path / "week.zip", tmp_path / "mine.toml")
    assert (week.settings.weights.truck, week.settings.weights.empty_km) == (3, 2)
    assert week.locations["P"].category == "D"


def test_sources_that_are_no_week(tmp_path):
    assert "no such file" in str(problems_of(read_week, tmp_path / "nowhere"))
    assert "needs the import" in str(problems_of(read_uploads, {"orders.csv": b"Order,From,To\n1,A,B\n"}))
    assert "also in" in str(problems_of(read_uploads, files_with() | {"Trucks (1).csv": b""}))


def test_the_template_is_a_week_as_it_stands():
    week = read_uploads({"template.xlsx": template_workbook()})
    assert (list(week.requests), week.name, week.notices) == (["R1"], "template", ())


def test_writing_replaces_the_week_and_spares_other_files(tmp_path, tiny):
    write_week(tiny, tmp_path)
    (tmp_path / "notes.md").write_text("mine", encoding="utf-8")
    write_week(week_with(), tmp_path)
    assert read_week(tmp_path) == week_with()
    assert (tmp_path / "notes.md").read_text(encoding="utf-8") == "mine"


def test_a_week_made_in_memory_is_validated_by_id():
    week = week_with(history="truck_id,activity,start,request_id\nT1,load,2025-03-03 08:00,R1\n")
    validate_week(week.with_requests([]))  # history may outlive a request that is left out
    with pytest.raises(InputError, match="Request R1: This location is of kind site"):
        validate_week(week.with_requests([replace(week.requests["R1"], staged_at="P")]))


@pytest.mark.parametrize(
    "sheet",
    [
        "setting,value\nemissions.co2_kg_per_litre,3.256\nrates.per_km,0.8\n",
        "setting;value\nemissions.co2_kg_per_litre;3,256\nrates.per_km;0,8\n",
    ],
)
def test_the_sheet_of_settings_may_be_saved_as_csv(sheet):
    settings = read_uploads(files_with() | {"settings.csv": sheet.encode()}).settings
    assert (settings.emissions.co2_kg_per_litre, settings.rates.per_km) == (3.256, 0.8)


def test_a_setting_that_could_be_a_thousand_times_larger_is_refused():
    with pytest.raises(InputError, match=r"1\.25 or 1250"):
        read_uploads(files_with() | {"settings.csv": b"setting;value\nweights.truck;1.250\n"})
