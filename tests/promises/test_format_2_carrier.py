"""A carrier and an open week, as format 2 stored them, open whole. Never write these samples again."""

from datetime import datetime
from pathlib import Path

from engine.orders.stop_rules import StopRule
from engine.store import CarrierStore
from engine.store.drafts import DraftStore

STORED = Path(__file__).with_name("format-2")


def test_the_carrier():
    carrier = CarrierStore(STORED).open()
    fleet, site = carrier.fleet, carrier.sites["BREDA"]
    assert [truck.depot for truck in fleet.trucks.values()] == ["OSS", "OSS", "GENT"]
    assert fleet.trucks["48-BRT-2"].available_from == datetime(2025, 6, 3, 6)
    assert fleet.places("cleaning") == ["MOERDIJK-CLEANING"]
    assert fleet.settings.travel.network and fleet.settings.hours.working_time
    assert (site.category, site.opening_hours) == ("B", "Mo-Fr 06:00-18:00")
    assert carrier.rules == (
        StopRule("delivery", "Acme", category="C", opening_hours="Mo-Fr 07:00-16:00"),
        StopRule("pickup", site="BREDA", minutes=45),
    )


def test_the_open_week():
    store = DraftStore(STORED / "drafts")
    (bookmark,), (listed,) = store.bookmarks(), store.edited()
    assert (bookmark.draft_id, bookmark.page, bookmark.locked_trucks) == (
        listed.id,
        "Settings",
        ("17-BKL-4",),
    )
    draft = store.open(listed.id)
    assert (draft.week.name, draft.week.notices) == ("orders, week 23", ("Dates were read day-first.",))
    assert (draft.week.requests["1"].pickup.minutes, draft.left_out["2"].customer) == (45, "Brix")
