"""Files that look as if they earn more than they say."""

from datetime import date, datetime, time

import pytest

from tests import made_up
from tests.calculations.reading.reading import answering, asked, read, records, refusal, windows

DAY = ["05-12T08:00 05-12T16:00"]


def two_days(header, first, second):
    return f"Datum;Buiten;Binnen;{header}\n12/05/2025;8:00;16:00;{first}\n13/05/2025;8:00;16:00;{second}\n"


def log(header, *rows):
    return header + "\n" + "".join(f"12/05/2025 {6 + 2 * at:02}:10;{row}\n" for at, row in enumerate(rows))


def passes(content, **answers):
    return [line.split()[1][11:16] for line in records(content, **answering(**answers))]


def with_hidden(rows, *hidden):
    def hide(book):
        for index in hidden:
            book.worksheets()[0].set_row(index, None, None, {"hidden": True})

    return made_up.xlsx({"Log": rows}, hide)


@pytest.mark.parametrize(
    "column",
    [
        ("Uitgevoerd", "ja", "nee"),
        ("Uitgevoerd", "1", "0"),
        ("Uitgevoerd", "x", ""),
        ("Gedaan", "✓", "✗"),
        ("Status", "OK", "regen"),
        ("Koeien buiten?", "ja", "nee"),
        ("Deleted", "0", "1"),
        ("Opmerking", "mooi weer", "niet buiten geweest"),
        ("Uren", "8", "0"),
        ("Perceel", "Beek", "Betonnen uitloop"),
        ("Werk", "weiden", "maaien"),
        ("Activity", "Grazing", "Sheep grazing"),
    ],
)
def test_a_column_that_denies_a_day_overrules_its_printed_times(column):
    assert windows(two_days(*column), herd=9) == DAY


def test_a_mark_that_is_neither_yes_nor_no_is_unreadable():
    assert [note.line for note in read(two_days("Beweid", "þ", "ý"), **answering(9)).problems] == [2, 3]


@pytest.mark.parametrize(("header", "stayed_in"), [("Beweid", "nee"), ("Op stal", "ja")])
def test_an_unknown_word_does_not_make_the_day_count_that_the_herd_stayed_in(header, stayed_in):
    reading = read(two_days(header, "half en half", stayed_in), **answering(9))

    assert ([note.line for note in reading.problems], list(reading.found())) == ([2], [])


@pytest.mark.parametrize(
    "column",
    [
        ("Dieren binnen", "3", "0"),
        ("% buiten", "60%", "100%"),
        ("Pauze op stal", "11:00-14:00", ""),
        ("Cows on grass", 4, 9),
    ],
)
def test_a_column_that_could_lower_the_figure_is_not_skipped_unasked(column):
    assert (
        f"“{column[0]}” may mean that not all were out" in read(two_days(*column), **answering(9)).obstacles[0].text()
    )


@pytest.mark.parametrize(
    ("sheet", "option"),
    [
        ("Werkuren stagiair\nDatum;Van;Tot\n12/05/2025;8:00;16:00\n", "layout"),
        ("Datum;Van;Tot;Perceel;Wie\n12/05/2025;8:00;16:00;Beek;loonwerker\n", "layout"),
        ("Datum;Buiten;Binnen\n12/05/2025;8:00;8:00\n", "clock"),
        ("Hoeve, Dorpsstraat 1, 2020 Antwerpen\nDatum;Buiten;Binnen\n12 mei;8:00;16:00\n", "year"),
        (two_days("Tiergruppe", "Hoch", "Trocken"), "only"),
        (two_days("Kudde", 1, 2), "only"),
        (log("Tijd;Robot;Status", "Stal 1;OK", "Stal 2;OK"), "only"),
        (log("Tijd;Robot;Alarm", "A;Obstakel"), "layout"),
        (log("Tijd;Mestschuif", "aan", "uit"), "layout"),
        (log("Time;Scraper running", "1", "0"), "layout"),
        (log("Planning mestrobot\nStarttijd;Route", "1", "2"), "layout"),
        (log("Tijd;Richting", "Naar weide", "Naar weide", "Naar stal", "Naar stal"), "layout"),
        (log("Tijd;Koe;Richting;Toegelaten", "1;Naar weide;nee", "1;Naar stal;ja"), "yes_means"),
        ("Leeg van;Leeg tot;Nog aanwezig\n14/07/2025;28/08/2025;35\n", "layout"),
    ],
)
def test_what_could_be_something_else_is_asked(sheet, option):
    assert asked(sheet, herd=9) == [option]


@pytest.mark.parametrize(
    "content",
    [
        log("Tijd;Route;Status", "Gang;Voltooid", "Laden;Voltooid", "Voer aanschuiven;Voltooid"),
        log("Tijd;Route;Opmerking", "A;", "A;overgeslagen", "A;niet gereden"),
        log("Time;Route;Distance (m)", "A;120", "A;0"),
    ],
)
def test_a_route_that_cleaned_nothing_is_no_pass(content):
    assert passes(content) == ["06:10"]


def test_of_a_scrapers_switchings_only_the_end_is_a_pass():
    assert passes(log("Tijd;Mestschuif", "aan", "uit"), layout="pass_log") == ["08:10"]


@pytest.mark.parametrize("header", ["Tijd;Koe;Van;Naar", "Time;Cow;From;To", "Zeit;Kuh;Von;Nach"])
def test_a_gate_goes_by_where_an_animal_went_and_not_where_it_came_from(header):
    gate = log(header, "1;Stal;Weide", "1;Weide;Stal", "1;Stal;Weide")

    assert windows(gate, herd=1) == ["05-12T06:10 05-12T08:10"]


def test_a_gate_that_saw_more_animals_than_the_herd_is_refused_though_they_took_turns():
    gate = log("Tijd;Koe;Richting", "1;Naar weide", "1;Naar stal", "2;Naar weide", "2;Naar stal")

    assert "saw 2 animals, more than the herd of 1" in refusal(gate, herd=1)


def test_hiding_the_way_back_makes_no_window_longer():
    ways = {7: "Naar weide", 9: "Naar stal", 18: "Naar stal"}
    gate = [["Koe", "Tijd", "Richting"], *([1, datetime(2025, 5, 13, hour), way] for hour, way in ways.items())]  # noqa: DTZ001
    moves = [[date(2025, 5, day), time(hour), way, "A"] for day in (13, 20) for hour, way in ((8, "In"), (14, "Out"))]
    app = [["Date", "Time", "Move", "Pasture"], *moves]

    assert [len(windows(with_hidden(rows), herd=1)) for rows in (gate, app)] == [1, 2]
    assert windows(with_hidden(gate, 2), herd=1) == windows(with_hidden(app, 2, 3), herd=1) == []


@pytest.mark.parametrize(
    ("content", "notice"),
    [
        ("Koe;Tijd;Richting\n1;1/05/2025 7:00;Naar weide\n1;30/09/2025 15:00;Naar stal\n", "152 days later"),
        (two_days("Opmerking", "", "") + "14/05/2025;16:00;8:00;\n", "ending on the next day"),
    ],
)
def test_a_window_that_is_more_likely_a_slip_gets_a_notice(content, notice):
    assert [notice in str(one) for one in read(content, **answering(1)).row_notices] == [True]


@pytest.mark.parametrize(
    ("sheet", "cause"),
    [
        ("Oornummer;Aanvoer;Afvoer\nBE1;06/01/2025;14/03/2025\nBE2;28/08/2025;20/12/2025\n", "single animals"),
        ("Opzet;Afvoer;Afvoer rest\n06/01/2025;01/07/2025;30/07/2025\n28/08/2025;;\n", "last to leave"),
        ("Opzet;Afvoer (gepland)\n06/01/2025;01/07/2025\n28/08/2025;\n", "dates but no times"),
        (log("Tijd;Responder;Richting", "1;Links", "1;Rechts"), "which way is to the pasture"),
    ],
)
def test_a_table_that_cannot_prove_it_is_refused_with_its_cause(sheet, cause):
    assert cause in refusal(sheet, herd=9)


@pytest.mark.parametrize(
    ("sheet", "expected"),
    [
        ("Datum;Buiten;Binnen\n12/05/2025;800.0;1600.0\n", DAY),
        ("Date;Grazing\n12/05/2025;1-5pm\n", ["05-12T13:00 05-12T17:00"]),
        ("Datum;Austrieb;Eintrieb\n12.05.2025;8:00 Uhr;16:00 Uhr\n", DAY),
        (
            "Van;Tot;Buiten;Binnen\n12/05/2025;15/05/2025;8:00;16:00\n",
            [DAY[0].replace("12", str(d)) for d in range(12, 16)],
        ),
        ("Datum;Buiten (gepland);Binnen (gepland);Buiten;Binnen\n12/05/2025;6:00;20:00;8:00;16:00\n", DAY),
        ("Opzet;Afvoer;Opgezet;Afgevoerd\n6/01/2025;1/07/2025;400;400\n28/08/2025;;400;\n", ["07-01 08-28"]),
        (
            "kind,start,end,herd,out\nsoiling,2025-02-01,,,\nsoiling,2025-02-02,,,\n"
            "grazing,2025-05-12T08:00,2025-05-12T16:00,100,100\n",
            DAY,
        ),
    ],
)
def test_cells_are_read_as_they_are_meant(sheet, expected):
    assert windows(sheet, herd=9) == expected


def test_a_worksheet_with_a_plan_is_skipped():
    header = ["Datum", "Buiten", "Binnen"]
    book = made_up.xlsx(
        {name: [header, [f"{day}/05/2025", "8:00", "16:00"]] for name, day in (("Planning", 20), ("Mei", 12))}
    )

    assert windows(book, herd=9) == DAY


@pytest.mark.parametrize(
    "content",
    [
        log("Time_UTC;Status", "Done"),
        log("Tijd;Status", "Voltooid") + "\nAlle tijden in UTC\n",
        made_up.xlsx({"Info": [["Time zone", "UTC"]], "Log": [["Time", "Status"], ["12/05/2025 06:10", "Done"]]}),
    ],
    ids=["header", "footer", "worksheet"],
)
def test_a_zone_is_applied_wherever_it_is_stated(content):
    assert passes(content) == ["08:10"]
