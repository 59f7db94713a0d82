from engine.review.workload import received_late, workload
from tests.builders import at, line_week, request


def test_the_work_is_counted_from_where_each_load_stands():
    week = line_week(
        request("R1", 10, 110, load=(8, 8), unload=(32, 34), customer="Acme"),
        request("R2", 500, 60, unload=(8, 21), staged_at="D0", category="C", customer="Acme"),
    )
    work = workload(week, week.requests.values())
    assert work.loaded_km == 100 + 60
    assert work.pickups.by_day == {at(0).date(): 1}
    assert work.deliveries.by_day == {at(0).date(): 1, at(24).date(): 1}
    assert work.pickups.by_window_length == {"Appointment": 1}
    assert work.deliveries.by_window_length == {"Up to 2 h": 1, "Over 12 h": 1}
    assert work.deliveries.by_category == {"A": 1, "C": 1}
    assert work.by_customer == {"Acme": 2}


def test_two_days_of_notice_is_just_in_time():
    notices = (at(0), at(1 / 60), None)
    late = [received_late(request("R", 1, 2, load=(48, 50), received_at=moment)) for moment in notices]
    assert late == [False, True, False]
