"""Where the saving comes from, on the Compare page."""

from dashboard.panels.shared.saved_studies import report_sections
from engine.search import solve
from engine.studies import save_study
from engine.studies.kinds.review import design_savings
from engine.studies.saved_reviews import saved_review
from tests.dashboard.pages import labelled, open_page, run_in_tab, workspace_of
from tests.studies.cases import finished
from tests.studies.test_savings import QUICK, wasteful

TAB = {"compare_view": "Where the saving comes from"}


def test_a_review_is_shown_for_its_own_week_only_and_its_plans_open():
    week = wasteful()
    result = solve(week, QUICK)
    finished(save_study(design_savings([week], QUICK, seeds=1)))

    dearer = week.with_settings({"rates": {"per_km": 9}})
    assert labelled(open_page("compare", dearer, result, **TAB).button, "Review this week")
    assert report_sections(week) and not report_sections(dearer)

    app = open_page("compare", week, result, **TAB)
    assert any(text.value.startswith("**Planning day by day") for text in app.markdown)
    run_in_tab(app, app.button("step:Day by day").click(), **TAB)
    assert workspace_of(app).shown.name == "Day by day, seed 0"


def test_a_finished_review_stands_until_the_next_is_finished(bulkplan_home):
    week, studies = wasteful(), bulkplan_home / "studies"
    result = solve(week, QUICK)
    finished(save_study(design_savings([week], QUICK, seeds=1), studies / "1"))
    again = save_study(design_savings([week], QUICK, seeds=2), studies / "2")

    app = open_page("compare", week, result, **TAB)
    assert labelled(app.button, "Resume") and app.button("step:Day by day")
    assert "Review again, thoroughly" not in [button.label for button in app.button]
    assert report_sections(week) and saved_review(week).folder == studies / "1"

    finished(again)
    assert saved_review(week).folder == studies / "2"
