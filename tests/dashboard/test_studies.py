import pytest

from dashboard.state import WORKSPACE_KEY
from engine.search import solve
from engine.studies import KINDS
from engine.synthetic import generate_week
from tests.dashboard.pages import labelled, open_page
from tests.studies.cases import QUICK, finished, saved_study, two_towns


def test_every_kind_can_be_started_as_its_form_comes():
    app = open_page("studies", generate_week(40, seed=1))
    assert "Tuning the search" not in labelled(app.pills, "What do you want to know?").options
    app.toggle(key="study-advanced").set_value(True).run()
    for kind, definition in KINDS.items():
        labelled(app.pills, "What do you want to know?").set_value(kind).run()
        if kind == "outsourcing":
            labelled(app.text_input, "Euros a loaded km").set_value("1.5").run()
        assert (app.subheader[0].value, list(app.exception), list(app.error)) == (definition.title, [], [])
        assert not labelled(app.button, "Start study").disabled
        assert any(text.value.startswith("Takes **about") for text in app.markdown)


def test_a_study_that_cannot_be_made_says_why():
    app = open_page("studies", two_towns())
    labelled(app.pills, "What do you want to know?").set_value("customers").run()
    assert "names its customer" in app.error[0].value


@pytest.mark.parametrize(("text", "words"), [("0,5", "one number or two"), ("1,250, 2,400", "or 1250")])
def test_a_comma_inside_a_number_is_not_taken_for_two_values(text, words):
    app = open_page("studies", two_towns())
    labelled(app.pills, "What do you want to know?").set_value("truck-weight").run()
    labelled(app.text_input, "Values, with commas between them").set_value(text).run()
    assert words in app.error[0].value
    assert labelled(app.button, "Start study").disabled


@pytest.fixture
def results_page():
    def show(saved):
        app = open_page("studies", two_towns())
        app.session_state[WORKSPACE_KEY].page_values["study"] = saved.folder
        return labelled(app.segmented_control, "View").set_value("Results").run()

    return show


def test_opening_a_plan_leaves_the_open_week_alone(results_page):
    saved = saved_study("truck-weight", two_towns())
    finished(saved)
    app = labelled(results_page(saved).button, "Open plan").click().run()
    workspace = app.session_state[WORKSPACE_KEY]
    assert (workspace.shown.verdict.trucks, workspace.shown.week.settings.weights.truck) == (2, 100)
    assert workspace.week == two_towns()
    assert "what-if" in app.info[0].value and not app.warning


def test_the_chosen_plan_is_not_carried_to_another_study(results_page):
    weights, transfers = saved_study("truck-weight", two_towns()), saved_study("transfers", two_towns())
    finished(weights), finished(transfers)
    app = results_page(weights)
    labelled(app.selectbox, "Plan").select_index(1).run()
    labelled(app.selectbox, "Study").set_value(transfers.folder).run()
    assert labelled(app.selectbox, "Plan").value == (0, 0, 0)


def test_a_damaged_study_can_be_deleted(results_page):
    saved = saved_study("transfers", two_towns())
    (saved.folder / "study.json").write_text("{", encoding="utf-8")
    app = results_page(saved)
    assert "damaged" in app.error[0].value
    labelled(app.button, "Yes, delete").click().run()
    assert not saved.folder.exists()


@pytest.mark.parametrize("has_plan", [True, False])
def test_a_tender_is_fitted_into_the_open_plan(has_plan):
    week = generate_week(20, seed=1)
    app = open_page("studies", week, solve(week, QUICK) if has_plan else None)
    labelled(app.pills, "What do you want to know?").set_value("tender").run()
    (fit_in,) = [box for box in app.checkbox if box.label.startswith("Fit the loads")]
    assert ("open plan" in fit_in.label) == has_plan
    fit_in.check().run()
    assert any("the plan that was given" in text.value for text in app.caption) == has_plan
