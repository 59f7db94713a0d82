from streamlit.testing.v1 import AppTest


def questions():
    import streamlit as st

    from dashboard.panels.order_import import column_choice, place_choice
    from engine.orders import ImportMemory, import_orders, open_export
    from tests.orders.exports import FLEET, orders_of

    orders = b"Nr;PLZ Beladung;PLZ Entladung;Ladedatum;ETA\n1;45772;34117;2.6.2025;3.6.2025"
    export, memory = open_export("dispo.csv", orders), ImportMemory()
    if not column_choice.ask(export):
        imported = import_orders(export, memory.matching(export), FLEET, answers=memory.places())
        place_choice.render(imported, memory)
        st.text("".join(orders_of(imported.week)))


def press(app, label):
    next(button for button in app.button if button.label == label).click().run()


def test_a_column_and_then_a_countrys_places_are_settled():
    app = AppTest.from_function(questions, default_timeout=120).run()
    press(app, "Use as delivery date")
    offers = next(box for box in app.selectbox if box.label == "Lies at")
    offers.set_value(next(at for at, offer in enumerate(offers.options) if ", DE" in offer)).run()
    press(app, "Take 2 places in DE")
    assert app.text[0].value == "1 Marl DE 02 00:00-03 00:00 > Kassel DE 03 00:00-04 00:00"


def unknown_words():
    import streamlit as st

    from dashboard.panels.order_import import column_choice
    from engine.orders import ImportMemory, import_orders, open_export
    from engine.orders.columns.fields import ORDERS
    from tests.orders.exports import FLEET

    ends = ["open;", "open;afgeblazen", "lemondva;"]
    rows = [f"{number};Breda;Gent;2.6.2025;{end}" for number, end in enumerate(ends, 1)]
    export = open_export("orders.csv", "\n".join(["Order;Van;Naar;Laaddatum;Status;Veld 7", *rows]).encode())
    if not column_choice.ask(export):
        column_choice.render(export, ORDERS, expanded=True)
        st.text(" ".join(import_orders(export, ImportMemory().matching(export), FLEET).cancelled))


def test_a_planner_says_which_unknown_words_cancel():
    app = AppTest.from_function(unknown_words, default_timeout=120).run()
    press(app, "Use as cancelled if afgeblazen")
    assert app.text[0].value == "2"
    next(box for box in app.selectbox if box.label == "Status").set_value("cancelled_if:lemondva").run()
    assert app.text[0].value == "2 3"
