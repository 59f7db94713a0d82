import html
import re
from dataclasses import replace
from pathlib import Path
from string import Formatter

import pytest

import engine
from engine.exports.sheets.languages import LANGUAGES, language_of
from engine.model import InputError, Plan
from engine.rules.names import RULES
from tests.builders import Driver, at, line_week, location, plan_of, request


def sheets_of(week, plan, **options):
    """The words on each sheet."""
    sections = re.findall("<section>(.*?)</section>", engine.driver_sheets(week, plan, **options), re.DOTALL)
    sections = [re.sub('<p class="credits">.*?</p>', "", section) for section in sections]
    texts = (re.sub("<[^>]*>", " ", re.sub("</?b( [^>]*)?>", "", section)) for section in sections)
    return [" ".join(html.unescape(text).split()) for text in texts]


@pytest.fixture(scope="module")
def relay():
    plant = location(60, name="Plant", street="Koolweg 7", postcode="6161 AB", city="Geleen", country="NL")
    works = location(500, name="Works", opening_hours="Mo 05:00-06:00; Tu 07:00-12:00,13:00-17:00")
    order = request("R1", 60, 500, load=(7, 7), unload=(30, 31), product="PET", customer="Acme")
    week = line_week(order, trucks=3, locations=[plant, works, "D100"], hours={"driving_limits": True})
    first = Driver(week, "T1", 6).load("R1").drop("R1", "D100").home()
    second = Driver(week, "T2", 9).hook("R1", "D100").drive(500, 170).idle(45).drive(500, 100).idle(840)
    second.unload("R1").idle(45).drive("D0", 270).idle(45).home()
    return week, plan_of(first, second)


def test_a_stop_has_its_address_window_order_and_product(relay):
    first, second = sheets_of(*relay)
    assert "07:00–08:00 Load Plant Koolweg 7, 6161 AB Geleen, NL (52.0000, 4.8764)" in first
    assert "R1 · PET Acme Appointment 07:00" in first
    assert "Window 06:00–07:00 Planned 1 h 20 min after the window Open 07:00–12:00, 13:00–17:00" in second


def test_breaks_and_rests_stand_between_the_drives(relay):
    (sheet,) = sheets_of(*relay, trucks=["T2"])
    assert "10:55 Drive loaded to Works, 400 km 13:45 Break 45 min 14:30 Drive on to Works" in sheet
    assert "16:10 Rest 14 h, until Tue 4/3 06:10 (on the road) Tuesday 4 March" in sheet


def test_both_halves_of_a_transfer_name_the_other_truck_and_the_time(relay):
    first, second = sheets_of(*relay)
    assert "Truck T2 hooks it Mon 3/3 10:40" in first
    assert "Truck T1 has dropped it by Mon 3/3 08:55" in second


def test_trailers_of_last_week_and_for_the_next():
    week = line_week(request("R1", 1, 2, staged_at="D0"), request("R2", 2, 9, unload=(170, 180)))
    driver = Driver(week).hook("R1", "D0").unload("R1").load("R2").drop("R2", "D0")
    (sheet,) = sheets_of(week, plan_of(driver))
    assert "loaded last week" in sheet and "stays here for next week" in sheet


@pytest.mark.parametrize(("code", "tuesday"), [("nl", "dinsdag"), ("de", "Dienstag"), ("pl", "wtorek")])
def test_no_english_is_left_in_another_language(relay, code, tuesday):
    week, plan = relay
    week = replace(week.with_settings({"hours": {"max_shift_hours": 5}}), synthetic=True)

    def words(language):
        return set(re.findall(r"[^\W\d]{2,}", " ".join(sheets_of(week, plan, language=language))))

    names = {"Plant", "Works", "Koolweg", "AB", "Geleen", "NL", "PET", "Acme"}
    also_dutch = {"Open", "Order", "orders", "is", "of", "planner", "product", "route", "week"}
    alike = {"km", "min", "to", "in"} | (also_dutch if code == "nl" else set())
    assert tuesday in words(code)
    assert words(code) & words("en") <= names | alike


@pytest.mark.parametrize("code", LANGUAGES)
def test_every_language_has_every_phrase_and_rule(code):
    def fields(phrases):
        return {key: {part[1] for part in Formatter().parse(text)} - {None} for key, text in phrases.items()}

    texts = language_of(code).texts
    assert fields(texts["phrases"]) == fields(language_of("en").texts["phrases"])
    assert texts["rules"].keys() == RULES.keys()


def test_the_table_of_rules_has_all_that_the_checker_names():
    sources = (Path(engine.__file__).parent / "review" / "checker").glob("*.py")
    checker = "".join(path.read_text("utf-8") for path in sources)
    named = re.findall(r'(?:iolation\(|Breach\(index, |yield |append\(\(|rule = )\s*"(\w+)"', checker)
    assert len(set(named)) > 20 and set(named) <= RULES.keys()


def test_broken_rules_are_announced_on_every_sheet(relay):
    week, plan = relay
    week = week.with_settings({"hours": {"driving_limits": False}})
    assert "rules" not in " ".join(sheets_of(week, plan)).lower()
    first, second = sheets_of(week.with_settings({"categories": {"A": {"max_late_hours": 1}}}), plan)
    assert "Rules broken elsewhere in this plan: 1." in first
    assert "Too far outside the window (Tue 4/3 08:20–09:20, R1)" in second
    assert "! Unload" in second


def test_a_full_week_is_printed_smaller_to_fit_its_page():
    def print_size(loads):
        week = line_week(*(request(f"R{n}", 10, 20) for n in range(loads)))
        driver = Driver(week)
        for id_ in week.requests:
            driver.serve(id_)
        sheet = engine.driver_sheets(week, plan_of(driver.home()))
        return float(re.search(r'<table style="font-size: ([\d.]+)pt', sheet)[1])

    assert [print_size(loads) for loads in (2, 30)] == [9, 7]


def test_a_week_under_way_says_how_far_it_is(relay):
    week, plan = relay
    assert "As it stood on Tue 4/3 06:00." in sheets_of(week, replace(plan, driven_until=at(30)))[0]


def test_a_truck_or_a_plan_without_work_says_so(relay):
    week, plan = relay
    assert [sheet.count("No work") for sheet in sheets_of(week, plan, trucks=["T3", "T1", "T3"])] == [1, 0]
    assert "No work is planned." in sheets_of(week, Plan())[0]


@pytest.mark.parametrize(("options", "named"), [({"trucks": ["T9"]}, "T9"), ({"language": "fr"}, "en, nl")])
def test_an_unknown_truck_or_language_is_refused(relay, options, named):
    with pytest.raises(InputError, match=named):
        engine.driver_sheets(*relay, **options)


@pytest.mark.parametrize("text", ["A&B <b>x</b>", "{{ 7 * 7 }}", "{place}"])
def test_users_text_stays_text(text):
    site = location(10, name=text, street=text)
    week = line_week(request(text, 10, 20, customer=text, product=text), locations=[site])
    (sheet,) = sheets_of(week, plan_of(Driver(week).serve(text).home()))
    assert sheet.count(text) == 9
