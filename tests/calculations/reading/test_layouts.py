import json

import pytest

from calculations.reading import Assignment, DeclaredCounts, Options
from calculations.reading.layouts import pass_log
from tests import made_up
from tests.calculations.reading.reading import read, records

DAYS = "Datum;Buiten;Binnen;Kudde;Dieren buiten;Geschoven\n"


def test_a_night_outside_ends_on_the_next_day_and_so_does_a_cleaning_inside_it():
    nights = DAYS + "13/6/2025;23:00;6:00;9;9;0:30\n15/6/2025;23:00;6:00;9;9;22:00\n17/6/2025;0:00;24:00;9;9;\n"

    assert records(nights) == [
        "grazing 2025-06-13T23:00 2025-06-14T06:00 9 9 0",
        "cleaning 2025-06-14T00:30 scraper",
        "grazing 2025-06-15T23:00 2025-06-16T06:00 9 9 0",
        "cleaning 2025-06-15T22:00 scraper",
        "grazing 2025-06-17T00:00 2025-06-18T00:00 9 9 0",
    ]


def test_a_date_may_have_several_rows_and_a_window_may_be_open():
    assert records(DAYS + "13/6/2025;6:00;11:00;9;9;\n13/6/2025;13:00;;9;9;\n")[1] == "grazing 2025-06-13T13:00 9 9 0"


@pytest.mark.parametrize(
    ("columns", "cells", "declared", "counts"),
    [
        ("", "", DeclaredCounts(90, None, 2), "90 88 2"),
        (";Kudde;Ziekenboeg", ";80;3", DeclaredCounts(), "80 77 3"),
        (";Dieren buiten", ";70", DeclaredCounts(90), "90 70 0"),
    ],
)
def test_missing_counts_are_never_guessed_but_can_be_declared(columns, cells, declared, counts):
    sheet = f"Datum;Van;Tot{columns}\n13/6/2025;8:00;15:00{cells}\n"
    assert (len(read(sheet)), len(read(sheet).obstacles)) == (0, 1)

    assert records(sheet, options=Options(counts=declared))[0].endswith(counts)
    assert next(read(sheet, options=Options(counts=declared)).found()).counts_declared


@pytest.mark.parametrize(
    "log",
    [
        "Timestamp\n2025-06-13 00:10\n",
        "Datum;Tijd;Toestel\n13/06/2025;0u10;Robot 1\n",
        "Start,End\n2025-06-12 23:50,2025-06-13 00:10\n",
        "Datum;Start;Einde\n12/06/2025;23:50;0:10\n",
        "Start date,Start time,End date,End time\n2025-06-12,23:50,2025-06-13,00:10\n",
        "Timestamp (UTC),Status\n2025-06-12 22:10,Completed\n",
        "Start date,End date,Start time,End time,Status\n12/06/2025,13/06/2025,23:50,00:10,ok\n",
        "Date,Start time,End time,Type,Result\n13/06/2025,0:01,0:10,Scraping,Completed\n",
        "Tijdstip;Soort;Status\n13/06/2025 0:10;Route A;Voltooid\n",
        "Tijdstip;Voltooid\n13/06/2025 0:10;ja\n13/06/2025 2:10;nee\n",
        "Tijdstip;Melding\n13/06/2025 0:10;Route voltooid\n13/06/2025 2:10;Niet voltooid\n13/06/2025 4:10;Accu leeg\n",
        "Timestamp,State,Result\n2025-06-13 00:10,Finished,No error\n2025-06-13 02:10,Finished,Aborted\n",
        "Timestamp,Status\n2025-06-13 00:10,Finished\n2025-06-13 02:10,Finished (aborted)\n",
        "Tijdstip;Opmerking\n13/06/2025 0:10;\n13/06/2025 2:10;storing\n",
        "Time,Result\n2025-06-12T22:10:00Z,OK\n",
        "Datum;Uur;Afloop\n13/06/2025;0:10;Voltooid\n13/06/2025;2:10;afgebroken\n",
        json.dumps([{"timestamp": "2025-06-13T00:10", "status": "done"}]),
    ],
)
def test_a_pass_counts_when_it_finished(log):
    assert records(log) == ["cleaning 2025-06-13T00:10 robot"]


@pytest.mark.parametrize("status", ["aborted", "Error", "afgebroken", "STORING", "charging", ""])
def test_any_status_but_done_is_no_pass_and_is_reported(status):
    reading = read(f"Timestamp,Status\n2025-06-13 00:10,{status}\n")

    assert (len(reading), list(map(str, reading.skipped))) == (0, [f"line 2: No pass: its status is “{status}”."])


def test_a_day_sheet_with_one_unknown_header_is_not_taken_for_a_pass_log():
    reading = read("Datum;Start;Terugkeer;Aantal koeien\n13/06/2025;8:00;15:00;90\n")

    assert (len(reading), reading.unknown.header[2]) == (0, "Terugkeer")


@pytest.mark.parametrize("written", ["%Y-%m-%d %H:%M:%S", "%d/%m/%Y %H:%M"])
def test_reading_in_bulk_agrees_with_reading_row_by_row(written, monkeypatch):
    odd = [
        "now",
        "2025-05-01 10:00:60",
        "2025-10-26 02:30:00",
        "1900-01-01 00:00:00",
        "2025-02-30 10:00:00",
        "2025-05-01 9u",
        "",
    ]
    extra = "".join(f"{cell},Completed\n" for cell in odd) + "2025-05-02 10:00:00,Aborted\n2025-05-03 10:00:00,OK,5\n"
    log = made_up.robot_log(days=50, written=written) + extra.encode()

    def everything():
        reading = read(log)
        notes = [*reading.problems, *reading.skipped, *reading.row_notices]
        return [(one.line, one.record) for one in reading.found()], list(map(str, notes))

    assert len(read(log).parts[0].robot_passes.lines) == 599
    in_bulk = everything()
    monkeypatch.setattr(pass_log, "BULK_FROM_ROWS", 10**9)
    assert in_bulk == everything()


@pytest.mark.parametrize(
    "header",
    [
        "Laatste dier uit;Eerste dier in;Vloer vrijgemaakt;Mestkelder geledigd;Ventilatie uit van;Tot",
        "Leeg van;Leeg tot;Vloer vrij;Kelder leeg;Ventilatie uit (van);Ventilatie uit (tot)",
        "Van;Tot;Floor cleared;Pit emptied;Ventilation off from;Ventilation off to",
    ],
)
def test_a_vacancy_sheet_gives_the_period_and_what_was_done_in_it(header):
    assert records(
        f"{header}\n1/05/2025 10:00;20/06/2025;2/05/2025;3/05/2025;8/05/2025;19/06/2025\n1/09/2025;;;;;\n"
    ) == [
        "vacancy 2025-05-01T10:00 2025-06-20",
        "floor_cleared 2025-05-02",
        "pit_emptied 2025-05-03",
        "ventilation 2025-05-08 2025-06-19 off",
        "vacancy 2025-09-01",
    ]


@pytest.mark.parametrize(
    "sheet",
    [
        "Leegstand\nVan;Tot\n1/05/2025 10:00;20/06/2025 9:00\n",
        "Laatste dier uit;Uur;Eerste dier in;Uur\n1/05/2025;10u;20/06/2025;9u\n",
    ],
)
def test_a_vacancy_keeps_its_times_of_day(sheet):
    assert records(sheet) == ["vacancy 2025-05-01T10:00 2025-06-20T09:00"]


@pytest.mark.parametrize(
    "listed",
    [
        "kind,start,method,litres_per_m2,herd\ncleaning,2025-06-13T08:30,water,0.5,\n",
        "Soort;Begin;Methode;Liter per m²;Kudde\nReinigingsbeurt;13/06/2025 8u30; Water;0,5;0\n",
        json.dumps(
            {
                "year": 2025,
                "records": [{"kind": "cleaning", "start": "2025-06-13T08:30", "method": "water", "litres_per_m2": 0.5}],
            }
        ),
    ],
)
def test_a_record_list_is_read_in_either_language_and_from_a_case_file(listed):
    assert records(listed) == ["cleaning 2025-06-13T08:30 water 0.5"]


def test_unknown_columns_can_be_assigned():
    log = "Mijn robot\nNr;Czas;Wynik\n1;13.06.2025 00:10;ok\n2;13.06.2025 02:10;Awaria\n"
    assigned = Options({read(log).unknown.signature: Assignment("pass_log", ("", "end", "status"))})

    assert records(log, options=assigned) == ["cleaning 2025-06-13T00:10 robot"]


@pytest.mark.parametrize("times", ["9;12", "9.00;12.00", "0.375;0.5"])
def test_times_that_look_like_numbers_are_times_where_nothing_else_is(times):
    assert records(f"{DAYS}13/6/2025;{times};100;100;\n") == ["grazing 2025-06-13T09:00 2025-06-13T12:00 100 100 0"]


def test_a_share_is_no_count_and_a_total_no_volume_per_square_metre():
    assert read("Datum;Buiten;Binnen;Kudde;Dieren buiten (%)\n13/06/2025;8:00;16:00;80;75\n").missing_counts == {"out"}
    [problem] = read(
        "Datum;Buiten;Binnen;Kudde;Dieren buiten;Gespoeld;Liter\n13/06/2025;8:00;16:00;9;9;8:30;300\n"
    ).problems
    assert "looks like a total" in str(problem)
