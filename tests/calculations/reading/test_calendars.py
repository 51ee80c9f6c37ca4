"""What the cells of a grazing calendar mean."""

from datetime import date, time

import pytest

from calculations import InvalidInput
from calculations.reading import Assignment, Options
from calculations.reading.reader import rows_outside
from calculations.times import DEFAULT_ZONE
from tests import made_up
from tests.calculations.reading.reading import answering, asked, read, records, refusal, windows

DAYS = "Datum;Buiten;Binnen\n"
DAY = ["05-12T08:00 05-12T14:00"]
TWO_DAYS = [*DAY, "05-13T08:00 05-13T14:00"]


def herd(sheet, **answers):
    return windows(sheet, herd=9, **answers)


def assumed(sheet):
    return [(one.option, one.answer) for one in read(sheet, **answering(9)).questions if one.source == "assumed"]


@pytest.mark.parametrize(
    ("times", "read_as"),
    [
        ("9u;4u;9u30", ["T09:00", "T16:00", "T09:30"]),
        ("11.30;5;1", ["T11:30", "T17:00", "T13:00"]),
        ("8;7;8u15", ["T08:00", "T19:00", "T08:15"]),
        ("12u30;6u;12u", ["T12:30", "T18:00", "T12:00"]),
    ],
)
def test_a_twelve_hour_clock_is_taken_and_mentioned(times, read_as):
    sheet = f"Datum;Buiten;Binnen;Geschoven\n12/05/2025;{times}\n"
    moments = [word[10:16] for line in records(sheet, **answering(9)) for word in line.split() if "T" in word]

    assert (moments, assumed(sheet)) == (read_as, [("clock", "12")])


def test_a_long_night_among_times_of_a_24_hour_clock_is_asked_about():
    sheet = DAYS + "10/05/2025;8:00;16:00\n12/05/2025;9:00;4:00\n"

    assert asked(sheet, herd=9) == ["clock"]
    assert (herd(sheet, clock="12")[1], herd(sheet, clock="24")[1]) == (
        "05-12T09:00 05-12T16:00",
        "05-12T09:00 05-13T04:00",
    )
    assert herd(DAYS + "12/05/2025;20:00;6:00\n") == ["05-12T20:00 05-13T06:00"]
    assert herd(DAYS + "12/05/2025;9 am;4 am\n") == ["05-12T09:00 05-13T04:00"]


@pytest.mark.parametrize(
    "sheet",
    [
        "Datum;Perceel;In;Uit\n12/05/2025;Beek;8:00;14:00\n",
        "Out;In;Paddock;Date\n14:00;8:00;7;12/05/2025\n",
        "Datum;Weide;In;Uit\n12/05/2025;Beek;8u;2u\n",
        "Parcelle;Entrée;Sortie\nA;12/05/2025 8:00;12/05/2025 14:00\n",
        "Field;Date in;Time in;Date out;Time out\nA;12/05/2025;8:00;12/05/2025;14:00\n",
    ],
)
def test_in_and_out_of_a_paddock_are_taken_as_such_and_mentioned(sheet):
    assert (herd(sheet), assumed(sheet)[0]) == (DAY, ("in_means", "paddock"))


@pytest.mark.parametrize(
    "sheet",
    [
        "Datum;Perceel;Uit;In\n12/05/2025;Beek;8:00;14:00\n",
        "Datum;In;Uit\n12/05/2025;14:00;8:00\n",
        "Datum;Weide in;Weide uit\n12/05/2025;8:00;14:00\n",
        "Jour;Sortie;Retour\n12/05/2025;8h;14h\n",
        "Datum;Austrieb;Eintrieb\n12.05.2025;8:00;14:00\n",
        DAYS + "12/05/2025;800;1400\n",
        "Datum;Weidegang\n12/05/2025;8:00-14:00\n",
        "Date;Grazing time\n2025-05-12;8 am to 2 pm\n",
        "Datum;Buiten\n12/05/2025;van 8u tot 14u\n",
        "Uren;Datum\n8-14;12/05/2025\n",
        "Tijdzone: UTC\n" + DAYS + "12/05/2025;6:00;12:00\n",
    ],
)
def test_other_ways_to_write_a_day(sheet):
    assert (herd(sheet), assumed(sheet)) == (DAY, [])


def test_an_in_before_the_out_without_a_paddock_is_asked_about():
    sheet = "Datum;In;Uit\n12/05/2025;8:00;14:00\n"

    assert asked(sheet, herd=9) == ["in_means"]
    assert (herd(sheet, in_means="paddock"), herd(sheet, in_means="stable")) == (DAY, ["05-12T14:00 05-13T08:00"])


def test_a_cell_may_hold_two_ranges_and_a_range_is_never_an_offset():
    assert herd("Datum;Tijden\n12/05/2025;6-11 en 13-18\n") == ["05-12T06:00 05-12T11:00", "05-12T13:00 05-12T18:00"]
    assert "not “8:30-12:00”" in str(read(DAYS + "12/05/2025;8:30-12:00;23:00\n", **answering(9)).problems[0])


def test_a_night_in_a_stated_zone_ends_on_the_next_day():
    assert herd("Datum;Buiten (UTC);Binnen (UTC)\n12/05/2025;18:00;4:00\n") == ["05-12T20:00 05-13T06:00"]


@pytest.mark.parametrize(
    "sheet",
    [
        "Van;Tot;Buiten;Binnen\n12/05/2025;13/05/2025;8:00;14:00\n",
        "Time out;Time in;From;To\n8:00;14:00;2025-05-12;2025-05-13\n",
        "Datum;T/m;Buiten;Binnen\n12/05/2025;13/05/2025;8:00;14:00\n",
        "Van;Tot;Buiten;Binnen\n12/05/2025;12/05/2025;8:00;14:00\n13/05/2025;;8:00;14:00\n",
        "Van;Tot;Weidegang\n12/05/2025;13/05/2025;8:00-14:00\n",
        DAYS + "12/05/2025 - 13/05/2025;8:00;14:00\n",
        "Periode;Buiten;Binnen\n12 t/m 13 mei 2025;8:00;14:00\n",
        "Weidekalender 2025\n" + DAYS + "12-13/05;8:00;14:00\n",
    ],
)
def test_a_row_for_a_range_of_dates_holds_for_each(sheet):
    assert herd(sheet) == TWO_DAYS


def test_a_range_that_could_be_one_long_window_is_asked_about():
    sheet = "Start date;Start time;End date;End time;Paddock\n12/05/2025;8:00;13/05/2025;14:00;A\n"
    unbroken = ["05-12T08:00 05-13T14:00"]

    assert asked(sheet, herd=9) == ["date_range"]
    assert (herd(sheet, date_range="each_day"), herd(sheet, date_range="unbroken")) == (TWO_DAYS, unbroken)
    assert herd("Datum buiten;Uur;Datum binnen;Uur\n12/05/2025;8:00;13/05/2025;14:00\n") == unbroken


@pytest.mark.parametrize("marks", ['"""";""""', '";"', ",,;,,", "〃;〃", "idem;Idem.", "ditto;", "id.;14:00"])
def test_ditto_marks_repeat_the_dated_row_above(marks):
    assert herd(f"{DAYS}12/05/2025;8:00;14:00\nWeek 20;6:00;\n13/05/2025;{marks}\n") == TWO_DAYS


def test_a_ditto_mark_under_a_day_indoors_is_a_day_indoors():
    assert herd(f"{DAYS}12/05/2025;8:00;14:00\n13/05/2025;;\n14/05/2025;idem;idem\n") == DAY


@pytest.mark.parametrize(
    ("header", "out", "indoors"),
    [
        ("Beweid", "ja", "nee"),
        ("Grazed?", "Y", "N"),
        ("Weidegang", "x", ""),
        ("Geweid", "1", "0"),
        ("Went out", "TRUE", "FALSE"),
        ("Weidegang", "", "neen"),
        ("Binnen gebleven", "", "x"),
        ("Pâturage", "oui", "non"),
    ],
)
def test_a_no_beside_printed_times_is_a_day_indoors(header, out, indoors):
    assert herd(f"Datum;{header};Buiten;Binnen\n12/05/2025;{out};8:00;14:00\n13/05/2025;{indoors};8:00;14:00\n") == DAY


def test_a_yes_or_no_under_an_unknown_header_is_asked_about():
    sheet = "Datum;Buiten;Binnen;Gegaan\n12/05/2025;8:00;14:00;ja\n13/05/2025;8:00;14:00;nee\n"

    assert asked(sheet, herd=9) == ["yes_means"]
    assert [herd(sheet, yes_means=means) for means in ("out", "in", "nothing")] == [DAY, TWO_DAYS[1:], TWO_DAYS]
    assert herd(sheet.replace("Gegaan", "Regen")) == TWO_DAYS


@pytest.mark.parametrize(
    "subtotal", ["Week 20;;42:00", "wk20;7 dagen;", "Subtotaal;8:00;42", "18/05/2025;Totaal;42:00"]
)
def test_a_weeks_subtotal_is_skipped(subtotal):
    assert herd(f"{DAYS}12/05/2025;8:00;14:00\n{subtotal}\n") == DAY


@pytest.mark.parametrize(
    "sheet",
    [
        "2025\n;april;;mei;\nDag;Buiten;Binnen;Buiten;Binnen\n12;;;8:00;14:00\n30;9:00;12:00;;\n31;;;;\n",
        "April 2025;;;;May 2025\nDay;Out;In;;Day;Out;In\n12;;;;12;8:00;14:00\n30;9:00;12:00;;30;;\n",
        "Datum;Buiten;Binnen;Datum;Buiten;Binnen\n30/04/2025;9:00;12:00;12/05/2025;8:00;14:00\n",
        "2025\nDag;Buiten april;Binnen april;Buiten mei;Binnen mei\n12;;;8:00;14:00\n30;9:00;12:00;;\n",
        "Weidekalender 2025\nDag;maart;april;mei\n12;;;8:00-14:00\n30;;9u-12u;\n",
        "Jaar;Maand;Dag;Buiten;Binnen\n2025;4;30;9:00;12:00\n2025;mei;12;8:00;14:00\n",
        "Kalender 2025\nApril\nDag;Buiten;Binnen\n30;9:00;12:00\nMei\n12;8:00;14:00\n",
        made_up.xlsx(
            {
                "April 2025": [["Dag", "Buiten", "Binnen"], [30, time(9), time(12)]],
                "2025-05": [["Dag", "Buiten", "Binnen"], [12, time(8), time(14)]],
            }
        ),
    ],
)
def test_months_side_by_side_or_named_elsewhere(sheet):
    assert herd(sheet) == ["04-30T09:00 04-30T12:00", *DAY]


def test_two_windows_beside_one_date_are_one_herds():
    sheet = "Datum;Buiten;Binnen;Buiten;Binnen\n12/05/2025;8:00;14:00;16:00;20:00\n"

    assert herd(sheet) == [*DAY, "05-12T16:00 05-12T20:00"]


@pytest.mark.parametrize("written", ["12/5", "ma 12/5", "12-05", "12.5.", "12 mei", "12-mei", "Mon May 12th", "5/12"])
def test_a_date_without_a_year_takes_the_titles_or_is_asked_about(written):
    sheet = f"{DAYS}{written};8:00;14:00\n" + "5/13;;\n" * (written == "5/12")

    assert herd("Weidekalender 2025\n" + sheet) == herd(sheet, year=2025) == DAY
    for title in ("", "Afgedrukt op 3/01/2026\n", "Seizoen 2024-2025\n"):
        assert asked(title + sheet, herd=9) == ["year"]


def test_dates_without_a_year_cannot_run_past_new_year():
    reading = read(f"2024\n{DAYS}31/12;8:00;14:00\n1/1;8:00;14:00\n", **answering(9))

    assert (len(reading), "past New Year" in str(reading.problems[0])) == (1, True)


@pytest.mark.parametrize("sheet", [DAYS + "di 12/05/2025;8;14\n", "Dag;Datum;Buiten;Binnen\nTue;12/05/2025;8;14\n"])
def test_a_weekday_that_contradicts_its_date_gets_a_notice(sheet):
    [notice] = read(sheet, **answering(9)).row_notices

    assert (herd(sheet), "weekday does not go with 2025-05-12" in str(notice)) == (DAY, True)
    assert read(sheet.replace("12/05", "13/05"), **answering(9)).row_notices == []


@pytest.mark.parametrize(
    "sheet",
    [
        DAYS + "12/05/2025;8:00;18:00\n12/05/2025;8:00;13:00\n",
        DAYS + "12/05/2025;20:00;9:00\n13/05/2025;8:00;13:00\n",
        DAYS + "12/05/2025 - 18/05/2025;8:00;18:00\n14/05/2025;;\n",
        "Datum;Beweid;Buiten;Binnen\n12/05/2025;ja;8:00;18:00\n12/05/2025;nee;;\n",
        "Leeg van;Leeg tot\n1/05/2025;\n1/07/2025;1/08/2025\n",
        "Opzet;Afvoer\n6/01/2025;14/07/2025\n1/07/2025;\n",
    ],
)
def test_rows_that_contradict_each_other_are_named_together(sheet):
    reading = read(sheet, **answering(9))

    assert (len(reading), [note.line for note in reading.problems]) == (0, [2, 3])
    assert {str(note.message) for note in reading.problems} == {"Lines 2 and 3 contradict each other."}


def test_a_repeated_row_and_an_unused_second_line_contradict_nothing():
    assert herd(DAYS + "12/05/2025;8:00;14:00\n12/05/2025;;\n12/05/2025;8:00;14:00\n") == DAY * 2


def test_rows_of_another_year_are_counted():
    reading = read(DAYS + "12/05/2025;8;14\n13/05/2025;8;14\n14/05/2024;8;14\n", **answering(9))

    assert str(rows_outside(reading, None, DEFAULT_ZONE)) == "Rows that are not about 2025: 1, in 2024."
    assert str(rows_outside(reading, 2024, DEFAULT_ZONE)) == "Rows that are not about 2024: 2, in 2025."


@pytest.mark.parametrize(
    ("sheet", "cause"),
    [
        ("Weidekalender 2025\nDag;april;mei\n1;;8\n2;6;7,5\n", "hours or crosses"),
        ("Day;April;May\n1;x;\n2;x;x\n", "hours or crosses"),
        ("Maand;1;2;3;4\nmei;x;x;;x\njuni;;x;x;x\n", "hours or crosses"),
        ("Week;ma;di;wo;do;vr;za;zo\n20;6;6;7;;;6;6\n", "hours or crosses"),
        ("Datum;Uren weidegang;Kudde\n12/05/2025;6;76\n", "hours or crosses"),
        ("Datum;Uren buiten\n12/05/2025;6:30\n", "hours or crosses"),
        ("Datum;Geweid\n12/05/2025;ja\n", "hours or crosses"),
        ("Datum;Opmerking\n12/05/2025;dierenarts\n", "dates but no times"),
        ("Datum;Buiten;Kudde\n12/05/2025;8:00;76\n", "both a start and an end"),
        ("Datum;Buiten;Terugkeer;Kudde\n12/05/2025;8:00;14:00;76\n", "does not know the columns “Terugkeer”"),
        ("Koe;Datum;Buiten;Binnen\n11;12/05/2025;8:00;14:00\n", "single animals"),
        ("Naam;Prijs\nHooi;12,99\n", "None of the columns “Naam”, “Prijs” holds dates"),
        ("12/05/2025;8:00;14:00\n", "has no header"),
        ("Beste buur,\ntot morgen\n", "No rows with dates"),
    ],
)
def test_a_refusal_names_its_own_cause(sheet, cause):
    assert cause in refusal(sheet, herd=9)


@pytest.mark.parametrize(("above", "line"), [("", 0), ("Moje;krowy;i;stado\nData;Od;Do\n", 2)])
def test_the_header_can_be_picked_or_missing_and_is_found_again(above, line):
    sheet = above + "12/05/2025;8:00;14:00\n"
    table = read(sheet, options=Options(header_row=line)).unknown
    assigned = {table.signature: Assignment("day_sheet", ("date", "start", "end"))}

    assert table.header_line == line
    assert records(sheet, options=Options(assigned, answering(9)["options"].counts))[0][13:24] == DAY[0][:11]
    with pytest.raises(InvalidInput, match="No header can start on line 9"):
        read(sheet, options=Options(header_row=9))


def test_date_cells_beside_text_dates_that_prove_the_other_order_are_refused():
    def workbook(*dates):
        return made_up.xlsx({"Mei": [DAYS.split(";"), *([day, time(8), time(14)] for day in dates)]})

    assert herd(workbook(date(2025, 5, 12), "13/05/2025")) == TWO_DAYS
    for swapped in (workbook(date(2025, 12, 5), "13/05/2025"), workbook(date(2025, 12, 5), "5/13/2025")):
        with pytest.raises(InvalidInput, match="day and month swapped"):
            read(swapped)
