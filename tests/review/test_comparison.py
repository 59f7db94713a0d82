import pytest

from engine.review import compare
from tests.builders import Driver, line_week, plan_of, request

WEEK = line_week(
    request("R1", 10, 100), request("R2", 110, 200, load=(0, 2), cleaning_station="C210"), trucks=2
)
ONE_TRUCK = plan_of(Driver(WEEK).serve("R1").serve("R2").clean("C210").home())
TWO_TRUCKS = plan_of(Driver(WEEK).serve("R1").home(), Driver(WEEK, "T2").serve("R2").clean("C210").home())
ONLY_R1 = plan_of(Driver(WEEK).serve("R1").home())


def by_key(differences):
    return {difference.measure.key: difference for difference in differences}


def test_the_headline_says_what_improved_and_what_got_worse():
    comparison = compare(WEEK, TWO_TRUCKS, ONE_TRUCK, names=("history", "the plan"))
    assert comparison.headline == (
        "The plan has a score 49.4% lower than history, with 1 fewer truck, "
        "200 fewer empty km and 186 kg less CO2. "
        "Against that: 1.8 more hours late. In money, it costs an estimated €1,157 less."
    )
    assert (
        compare(WEEK, ONE_TRUCK, TWO_TRUCKS)
        .headline.partition(" In money")[0]
        .endswith("In its favour: 1.8 fewer hours late.")
    )
    assert (comparison.same_coverage, comparison.per_request) == (True, ())
    assert "430 to 220 empty km: all of the saving in empty km" in comparison.notices[0]


def test_each_figure_knows_which_way_is_better():
    figures = by_key(compare(WEEK, TWO_TRUCKS, ONE_TRUCK).differences)
    outcomes = [figures[key].outcome for key in ("trucks", "load_factor", "on_time_share", "cleanings")]
    assert outcomes == ["better", "better", "worse", "same"]
    assert figures["on_time_share"].texts == ("Stops on time", "100.0%", "75.0%", "-25.0 pt")


def test_only_the_requests_that_changed_are_listed():
    (change,) = compare(WEEK, TWO_TRUCKS, ONE_TRUCK).changes
    assert (change.request_id, change.change) == ("R2", "lateness")
    assert change.first == "T2, unloaded Mon 3 Mar 04:20"
    assert change.second == "T1, unloaded Mon 3 Mar 06:20, 1 h 50 min late at pickup"


def test_a_plan_equals_itself():
    comparison = compare(WEEK, ONE_TRUCK, ONE_TRUCK)
    assert comparison.headline == "The second plan has the same score as the first plan."
    assert not comparison.changes


def test_unequal_coverage_is_said_and_shown_per_request():
    comparison = compare(WEEK, ONLY_R1, ONE_TRUCK)
    assert (comparison.only_first, comparison.only_second) == ((), ("R2",))
    assert "1 request in the second plan only" in comparison.notices[0]
    figures = by_key(comparison.per_request)
    assert (figures["empty_km"].first, figures["empty_km"].second) == (110, 120)
    assert figures["cost"].first == 1250 + 110 * 0.25 + 200 * 0.05


@pytest.mark.parametrize("fuller", [ONE_TRUCK, TWO_TRUCKS])
def test_a_request_that_one_side_lacks_can_be_left_out_of_both_with_its_cleaning_and_truck(fuller):
    comparison = compare(WEEK, ONLY_R1, fuller, common_only=True)
    assert (comparison.left_out, list(comparison.week.requests)) == (("R2",), ["R1"])
    assert comparison.second.verdict == comparison.first.verdict
    assert comparison.second.verdict.unserved == 0


def test_skipping_a_request_keeps_the_cleaning_that_its_neighbours_need():
    requests = [
        request(id_, 10, 20, product=product) for id_, product in (("R1", "PE"), ("R2", "PE"), ("R3", "PP"))
    ]
    week = line_week(*requests, locations=["C15"], handling={"cleaning": "by_product"})
    full = plan_of(Driver(week).serve("R1").serve("R2").clean("C15").serve("R3").clean("C15").home())
    other = plan_of(Driver(week).serve("R1").clean("C15").serve("R3").clean("C15").home())
    verdict = compare(week, other, full, common_only=True).second.verdict
    assert (verdict.legal, verdict.cleanings) == (True, 2)
