"""Which code page a file without a mark is taken to be in."""

import pytest

from engine.files.sheets.csv_reader import read_csv


def read(data):
    sheet = read_csv("orders.csv", data)
    return sheet.rows[-1][1], " ".join(sheet.notices)


@pytest.mark.parametrize(
    ("page", "text"),
    [
        *(
            ("1251", text)
            for text in ("София", "Русе", "СТАРА ЗАГОРА", "«Агрия ООД»", "Търговище, ул. Рила 3")
        ),
        *(("1253", text) for text in ("Αθήνα", "Βόλος", "ΘΕΣΣΑΛΟΝΙΚΗ", "Άρτα", "Μύλοι Κρήτης Α.Ε.")),
        *(("1252", text) for text in ("Liège", "Größe", "äöüß ÄÖÜ", "Åsa Öö", "Hämeenlinna ää", "ÆØÅ æøå")),
        *(("1250", text) for text in ("Łódź, Wrocław", "żółć, Poznań", "Přerov šíří")),
    ],
)
def test_one_name_shows_the_code_page(page, text):
    cell, notice = read(f"Order;Customer\n1;{text}\n".encode(f"cp{page}"))
    assert cell == text
    assert f"read as Windows-{page}" in notice


def test_a_row_pasted_from_utf8_stays_beside_cyrillic():
    assert read("1;Пловдив\n".encode("cp1251") + "2;Αθήνα Liège\n".encode())[0] == "Αθήνα Liège"


def test_a_doubt_is_said_and_can_be_settled():
    data = "Order;Town\n1;ΜΟΝΕ\n".encode("cp1253")
    assert all(words in read(data)[1] for words in ("but may be", "Windows-1251", "Windows-1253"))
    assert read_csv("orders.csv", data, "cp1253").rows[1] == ["1", "ΜΟΝΕ"]
