import re
from pathlib import Path

import dashboard
from engine.store import RunStore
from tests.dashboard.pages import labelled, open_page


def test_no_page_has_a_field_that_the_browser_reads_by_its_language():
    fields = re.compile(r"\.(number|date|time|datetime)_input\(")
    sources = Path(dashboard.__file__).parent.rglob("*.py")
    assert [path.name for path in sources if fields.search(path.read_text(encoding="utf-8"))] == []


def test_nothing_starts_on_a_field_that_cannot_be_read(tiny):
    app = open_page("optimise", tiny, effort="Custom")
    labelled(app.text_input, "Seconds").set_value("soon")
    labelled(app.button, "Run").click().run()
    assert "Seconds" in app.error[0].value and not labelled(app.button, "Run").disabled
    assert RunStore().list() == []
    labelled(app.text_input, "Seconds").set_value("45").run()
    assert not app.error and not any("not a number" in caption.value for caption in app.caption)
