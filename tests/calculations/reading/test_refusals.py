import zipfile
from contextlib import suppress
from io import BytesIO

import pytest
from hypothesis import given
from hypothesis import strategies as st

from calculations import InvalidInput
from tests import made_up
from tests.calculations.reading.reading import read
from tests.calculations.reading.test_forms import CELLS, CLEAN, FORMS, ROWS, dated

WORKBOOK = made_up.xlsx({"2025": CELLS})


def zipped(members):
    content = BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return content.getvalue()


def test_all_unreadable_rows_are_named_by_sheet_line_column_and_value():
    rows = [
        ["31/02/2025", "8:05", "15:00", 9, 9],
        ["13/06/2025", "8:65", "laat", 9, 9],
        ["14/06/2025", "8:05", "15:00", 9, 10],
        ["15/06/2025", None, "15:00", 9, 9],
        [None, "8:05", "15:00", 9, 9],
        ["16/06/2025", "8:05", "15:00", None, 9, None, "8:30"],
        ["17/06/2025", "8:05", "15:00", 9, 9],
    ]
    reading = read(made_up.xlsx({"Juni": [["Titel"], ROWS[0], *rows]}))

    assert [(note.sheet, note.line, note.column, note.value) for note in reading.problems] == [
        ("Juni", 3, "Datum", "31/02/2025"),
        ("Juni", 4, "Buiten", "8:65"),
        ("Juni", 4, "Binnen", "laat"),
        ("Juni", 5, "Naar de weide", "10"),
        ("Juni", 6, "Buiten", ""),
        ("Juni", 7, "Datum", ""),
        ("Juni", 8, "Aantal koeien", ""),
    ]
    assert str(reading.problems[1].message) == "Expected a time such as 8:05 or 8u05, not “8:65”."
    assert [one.line for one in reading.found()] == [9]


def test_lines_are_counted_through_quoted_line_breaks():
    reading = read('kind,start,note\nsoiling,2025-06-01,"two\nlines"\nsoiling,soon,\n\nsoiling,2025-06-01,a,b\n')

    assert [note.line for note in reading.problems] == [4, 6]


def test_a_column_that_occurs_twice_is_not_half_read():
    doubled = "".join(f"{line};{line.split(';')[2]}\n" for line in CLEAN.splitlines())

    assert "“Binnen” occurs twice" in str(read(doubled).obstacles[0])


REFUSED = {
    "The file is empty": lambda: ("a.csv", b" \n"),
    "Write all dates one way": lambda: ("a.csv", dated("13/1/2025", "1/13/2025")),
    "cut off in the middle": lambda: ("a.csv", CLEAN[:-20]),
    "cut off in the middle of a row": lambda: ("a.csv", 'kind,start,note\nsoiling,2025-06-01,"cut'),
    "swallows the next row": lambda: ("a.csv", '"Datum";Buiten;Binnen;Nota\n1/6/2025;8u;16u;"\n2/6/2025;8u;16u;"\n'),
    "not valid JSON, at line": lambda: ("a.json", FORMS["json"][:-20]),
    "Line 2 is not valid JSON": lambda: ("a.jsonl", FORMS["json lines"][:-20]),
    "Item 2 is not an object": lambda: ("a.json", "[{}, 7]"),
    "damaged or cut off": lambda: ("a.xlsx", WORKBOOK[:-200]),
    "workbook is damaged": lambda: ("a.xls", FORMS["xls by month"][:700]),
    "protected by a password": lambda: ("a.xlsx", b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le")),
    "by a password": lambda: (
        "a.ods",
        zipped({"mimetype": "spreadsheet", "META-INF/manifest.xml": "<encryption-data/>"}),
    ),
    "this is a workbook": lambda: ("a.csv", WORKBOOK),
    "this is a text file": lambda: ("a.xlsx", CLEAN),
    "This is a PDF file": lambda: ("a.csv", b"%PDF-1.7"),
    "HTML/XML": lambda: ("a.xls", "<html><table>"),
    "not a workbook": lambda: ("a.xlsx", zipped({"word/document.xml": ""})),
    "not text": lambda: ("a.csv", b"kind,start\x00\x81"),
    "larger than 20 MB": lambda: ("a.csv", b" " * (20 * 2**20 + 1)),
    "200 MB when unpacked": lambda: ("a.xlsx", zipped({"xl/workbook.xml": b" " * (200 * 2**20 + 1)})),
    "more than 500000 rows": lambda: ("a.csv", "Timestamp\n" + "x\n" * 500_200),
    "500000 rows": lambda: ("a.ods", made_up.ods({"A": [[1]]}, repeat_rows=10**9)),
    "more than 200 columns": lambda: (
        "a.xlsx",
        made_up.xlsx({"A": CELLS}, lambda book: book.worksheets()[0].write("XFD9", 1)),
    ),
    "10000000 cells": lambda: (
        "a.xlsx",
        made_up.xlsx({"A": CELLS}, lambda book: book.worksheets()[0].write("GR400000", 1)),
    ),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_file_that_cannot_be_used_is_refused_with_its_cause(cause):
    name, content = REFUSED[cause]()

    with pytest.raises(InvalidInput, match=cause):
        read(content, name)


@given(st.sampled_from(["utf-8", "commas", "json", "xlsx", "xls by month", "ods by month", "offsets"]), st.data())
def test_a_damaged_file_is_read_or_refused_but_never_crashes(form, data):
    content = bytearray(FORMS[form] if isinstance(FORMS[form], bytes) else FORMS[form].encode())
    for place in data.draw(st.lists(st.integers(0, len(content) - 1), min_size=1, max_size=4)):
        content[place] = data.draw(st.sampled_from(b'09;,\n"/:-+ZT\x00\xff'))

    with suppress(InvalidInput):
        assert len(read(bytes(content))) <= 6
