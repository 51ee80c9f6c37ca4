"""Every form of one day sheet gives the same records."""

import json
from datetime import date, datetime, time, timedelta

import pytest

from tests import made_up
from tests.calculations.reading.reading import read, records

HEADER = "Datum;Buiten;Binnen;Aantal koeien;Naar de weide;Ziekenboeg;Geschoven om;Gespoeld om;Liter;Opmerking"
MAY = "31/05/2025;8:05;15:00;112;110;2;8:30;;;één groep"
JUNE = "2/06/2025;8:00;24:00;112;112;0;;9:15;0,5;"
CLEAN = f"{HEADER}\n{MAY}\n{JUNE}\n"
RECORDS = [
    "grazing 2025-05-31T08:05 2025-05-31T15:00 112 110 2 één groep",
    "cleaning 2025-05-31T08:30 scraper",
    "grazing 2025-06-02T08:00 2025-06-03T00:00 112 112 0",
    "cleaning 2025-06-02T09:15 water 0.5",
]
ROWS = [line.split(";") for line in CLEAN.splitlines()]
CELLS = [
    ROWS[0],
    [date(2025, 5, 31), time(8, 5), time(15), 112, 110, 2, time(8, 30), None, None, "één groep"],
    [date(2025, 6, 2), time(8), timedelta(hours=24), 112, 112, None, None, time(9, 15), 0.5],
]
BY_MONTH = {
    "Uitleg": [["Vul per dag in:"], ["Datum", "de dag"], ["Buiten", "om 8u05"]],
    "Mei": CELLS[:2],
    "Juni": CELLS[::2],
}


def joined(rows):
    return "".join(";".join(row) + "\n" for row in rows)


def swapped(*pairs):
    text = CLEAN
    for old, new in zip(pairs[::2], pairs[1::2], strict=True):
        assert old in text
        text = text.replace(old, new)
    return text


def headed(header):
    return swapped(HEADER, header)


def dated(may, june):
    return swapped("31/05/2025", may, "2/06/2025", june)


FORMS = {
    "utf-8": CLEAN,
    **{encoding: CLEAN.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252")},
    "commas": swapped("0,5", '"0,5"', ";", ","),
    "tabs": swapped(";", "\t"),
    "sep line": "sep=;\r\n" + swapped("\n", "\r\n"),
    "old line ends": swapped("\n", "\r"),
    "no last line end": CLEAN.rstrip(),
    "quoted line break": swapped("Naar de weide", '"Naar de\r\nweide"'),
    "titles": "Weidekalender 2025;;\nDatum;1/05/2025\n\n" + CLEAN,
    "empty rows and columns": joined(
        ["", *row[:2], "", *row[2:]] for row in (ROWS[0], [], ROWS[1], [""] * 10, ROWS[2])
    ),
    "extra column": joined([extra, *row] for extra, row in zip(["Weer", "zon", "12"], ROWS, strict=True)),
    "any order": joined(row[::-1] for row in ROWS),
    "totals": CLEAN + "Totaal;;22:55;224;222;2;;;0,5;\n",
    "totals without a word": CLEAN + ";;;224;222;2;;;;\n",
    "header per month": f"Mei 2025\n{HEADER}\n{MAY}\n\nJuni 2025\n{HEADER}\n{JUNE}\n",
    "other header per month": joined([ROWS[0], ROWS[1], ROWS[0][::-1], ROWS[2][::-1]]),
    "units row": f"{HEADER}\n;(uu:mm);(uu:mm);;;;;;(l/m²);\n{MAY}\n{JUNE}\n",
    "days indoors": CLEAN + "3/06/2025;;;;;;;;;regen\n4/06/2025;-;-;112;0;0;;;;\n",
    "capitals and spaces": swapped(
        "Datum;Buiten", " DATUM\xa0;buiten (uu:mm)", ";8:05;", ";\xa08:05 ;", "Liter", "Water [l/m²]"
    ),
    "english": headed("Date;Time out;Time in;Herd;Animals out;Sick bay;Scraped at;Flushed at;Litres per m²;Note"),
    "naar buiten": headed("Dag;Naar buiten;Naar binnen;Kudde;Aantal buiten;Ziek;Mestschuif;Spoelen;l/m2;Nota"),
    "van tot": swapped("Buiten;Binnen", "Van;Tot"),
    "start einde": swapped("Buiten;Binnen", "Start;Einde"),
    "one word twice": headed("Datum;Uit;In;Dieren;Uit;Ziekenboeg;Geschoven;Water;Water;Opmerking"),
    "count before time": joined(
        [row[4], *row[:4], *row[5:]] for row in [HEADER.replace("Naar de weide", "Buiten").split(";"), *ROWS[1:]]
    ),
    "weekday column": joined([day, *row] for day, row in zip(["Dag", "za", "ma"], ROWS, strict=True)),
    "iso dates": dated("2025-05-31", "2025-06-02"),
    "short years": dated("31-05-25", "02-06-25"),
    "dots": dated("31.5.2025", "2.6.2025"),
    "month names": dated("31 mei 2025", "2 juni 2025"),
    "weekdays": dated("za 31 mei 2025", "Ma. 2 jun. 2025"),
    "english names": dated("Sat, May 31, 2025", "2-Jun-25"),
    "month first": dated("5/31/2025", "6/2/2025"),
    "serial numbers": dated("45808", "45810"),
    "dates at midnight": dated("2025-05-31 00:00:00", "2025-06-02 00:00:00"),
    "seconds": swapped("8:05", "08:05:00"),
    "u": swapped("8:05", "8u05", ";8:00", ";8u", "24:00", "24u"),
    "dotted times": swapped("8:05", "8.05", "15:00", "15.00", "8:30", "8,3", ";8:00", ";8"),
    "whole hours with dots": swapped("8:05", "8.05", "15:00", "15.00", ";8:00", ";8.00", "24:00", "24.00"),
    "a duration first": joined(
        [row[0], hours, *row[1:]] for hours, row in zip(["Tijd buiten", "6:55", "16:00"], ROWS, strict=True)
    ),
    "hours in total": joined(
        [*row[:3], hours, *row[3:]] for hours, row in zip(["Totaal (uren)", "7", "16"], ROWS, strict=True)
    ),
    "dividers": f"{HEADER}\nWeek 22;;;;\n{MAY}\nMei totaal;;6:55;112\njun/25;;;;\n{JUNE}\nAantal dagen;2;;;\n",
    "am and pm": swapped("8:05", "8:05 AM", "15:00", "3:00 pm", ";8:00", ";8 a.m."),
    "offsets": swapped("8:05", "2025-05-31T06:05:00Z", "15:00", "2025-05-31T15:00+02:00", "8:30", "07:30+01:00"),
    "day fractions": swapped("8:05", "0,336805556", ";8:00", ";0,333333333", "15:00", "0,625", "24:00", "1"),
    "decimal counts": swapped("112;110", "112,0;1.1E+02"),
    "dash for the sick bay": swapped(";112;0;", ";112;-;"),
    "empty sick bay": swapped(";112;0;", ";112;;"),
    "json": json.dumps([dict(zip(ROWS[0], row, strict=True)) for row in ROWS[1:]], indent=1),
    "json lines": "\n".join(json.dumps(dict(zip(ROWS[0], row, strict=True))) for row in ROWS[1:]),
    "xlsx": made_up.xlsx({"2025": [["Weidekalender"], [], *CELLS]}),
    "xlsx of 1904": made_up.xlsx({"2025": CELLS}, date_1904=True),
    "xlsx as text": made_up.xlsx({"2025": ROWS}),
    "xlsx by month": made_up.xlsx(BY_MONTH),
    "xls by month": made_up.xls(BY_MONTH),
    "ods by month": made_up.ods(BY_MONTH),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_same_records(form):
    assert records(FORMS[form]) == RECORDS


@pytest.mark.parametrize("form", ["titles", "header per month", "other header per month", "days indoors", "totals"])
def test_every_row_is_accounted_for(form):
    reading = read(FORMS[form])
    headers = {part.table.sheet.lines[part.table.header_index] for part in reading.parts}
    lines = [*headers, *{one.line for one in reading.found()}, *(note.line for note in reading.skipped)]

    assert sorted(lines) == list(range(1, FORMS[form].count("\n") + 1))


def test_a_merged_date_belongs_to_each_of_its_rows_and_a_hidden_sheet_is_left_out():
    def finish(book):
        book.worksheets()[0].merge_range(1, 0, 2, 0, "2/06/2025")
        book.worksheets()[1].hide()

    two_windows = [ROWS[0][:5], [None, "6u", "11u", 9, 9], [None, "13u", "18u", 9, 9]]
    content = made_up.xlsx({"Juni": two_windows, "Oud": CELLS}, finish)

    assert [line[8:24] for line in records(content)] == ["2025-06-02T06:00", "2025-06-02T13:00"]
    assert str(read(content).notices[0]) == "The worksheet “Oud” is hidden, and was skipped."


@pytest.mark.parametrize("write", [made_up.xlsx, made_up.xls, made_up.ods])
def test_a_pass_at_midnight_in_a_workbook_is_not_taken_for_a_bare_date(write):
    passes = [[datetime.fromisoformat(f"2025-06-02T{at}")] for at in ("00:00", "02:00:59", "04:00")]

    assert [line[20:25] for line in records(write({"Log": [["Tijdstip"], *passes]}))] == ["00:00", "02:00", "04:00"]


def test_the_order_of_day_and_month_is_decided_once_and_mentioned_if_unproven():
    assert list(map(str, read(dated("1/6/2025", "2/6/2025")).notices)) == [
        "Dates such as “1/6/2025” were read with the day first."
    ]
    assert read(CLEAN).notices == []
    american = made_up.xlsx({"A": [ROWS[0], ["6/2/2025", *ROWS[1][1:]]], "B": [ROWS[0], ["6/13/2025", *ROWS[1][1:]]]})
    assert records(american)[0].startswith("grazing 2025-06-02")
