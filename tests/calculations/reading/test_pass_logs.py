"""A log earns as passes only if it says that it is one, or the user does."""

from datetime import datetime, timedelta

import pytest

from calculations.reading import Assignment, Options
from calculations.reading.layouts import pass_log
from tests import made_up
from tests.calculations.reading.reading import answering, asked, read, records, refusal

PASS = ["cleaning 2025-06-13T00:10 robot"]


@pytest.mark.parametrize(
    "log",
    [
        "Tijdstip;Robot;Accu (%);Status\n13/06/2025 0:10;R1;80;Voltooid\n",
        "Mestschuif ligboxenstal\nDatum;Tijd;Motorstroom\n13/06/2025;0:10;3,2\n",
        "Bat;Horodatage;Appareil;Statut\n8;13/06/2025 00:10;Racleur;Terminé\n80;13/06/2025 02:10;Racleur;Erreur\n",
        "Zeitstempel;Gerät;Ergebnis\n13.06.2025 00:10;Spaltenroboter;fertig\n13.06.2025 02:10;Spaltenroboter;Störung\n",
        "Nr;Start;Einde;Water (l);Route\n1;12/06/2025 23:40;13/06/2025 0:10;40;Voergang\n",
        "Time,Job,Status\n2025-06-13 00:10,Scraper run,done\n2025-06-13 02:10,Hoof trimming,done\n",
        "Time,Device,Status\n2025-06-13 00:10,Manure robot,OK\n2025-06-13 02:10,Feed robot,OK\n",
        "Datum;Tijd;Robot\n13/06/2025;010;1\n",
        made_up.xlsx({"Mestrobot": [["Tijd", "Accu"], [datetime.fromisoformat("2025-06-13T00:10"), 80]]}),
    ],
)
def test_a_word_for_a_cleaner_in_the_header_title_or_values_is_reason_enough(log):
    assert records(log) == PASS


@pytest.mark.parametrize(
    ("header", "cells", "column"),
    [
        ("Time,Latitude,Longitude", "50.9,4.2", "Latitude"),
        ("Zeit,Breitengrad,Längengrad", "50.9,4.2", "Breitengrad"),
        ("Time,Cow,Status", "12,OK", "Cow"),
        ("Tijdstip,Robot,Diernummer,Status", "101,7,Voltooid", "Diernummer"),
        ("Tijdstip,Robot,Melkgift (kg)", "101,11.2", "Melkgift (kg)"),
        ("Horodatage,Vache,Statut", "12,OK", "Vache"),
        ("Tijdstip,Toestel,Status", "Voerrobot,OK", "Toestel"),
    ],
)
def test_columns_about_something_else_rule_a_pass_log_out_whatever_the_answer(header, cells, column):
    log = f"{header}\n2025-06-13 00:10,{cells}\n"

    assert f"“{column}” is about something else" in refusal(log)
    assert refusal(log, layout="pass_log") == refusal(log)


@pytest.mark.parametrize(
    "log",
    [
        "Tijd;Kanaal;Waarde\n13/06/2025 0:10;3;1\n",
        "type,name,timestamp,status\nmedical,Hoof trimming,2025-06-13 00:10,done\n",
        "Timestamp,Status\n2025-06-13 00:10,Vaccination done\n",
        "Timestamp,Note\n2025-06-13 00:10,Lights on\n",
        "Melkingen juni\nTijdstip;Status\n13/06/2025 0:10;OK\n",
        "Time,Robot,Position\n2025-06-13 00:10,R1,12\n",
        "Czas;Wynik\n13.06.2025 00:10;ok\n",
        "2025-06-13 00:10,ok\n",
    ],
)
def test_any_other_log_gets_the_question(log):
    assert asked(log) == ["layout"]
    assert [line[:31] for line in records(log, **answering(layout="pass_log"))] == PASS


def test_a_header_that_was_imported_before_needs_no_answer_and_says_so():
    log = "Tijd;Positie;Waarde\n13/06/2025 0:10;3;1\n"
    options = Options(remembered={read(log).unknown.signature: {"layout": "pass_log"}})

    assert records(log, options=options) == PASS
    assert [question.source for question in read(log, options=options).questions] == ["remembered"]


@pytest.mark.parametrize(
    ("header", "events"),
    [
        ("Tijdstip;Gebeurtenis", ["Route beëindigd", "Route gestart", "Laden", "Laden voltooid", "Update klaar"]),
        ("Time;Event;Status", ["Route finished;OK", "Route started;OK", "Door open;OK", "Route finished;Error"]),
        ("Time;What", ["End of route 2", "Start of route 2", "Charging", "Route aborted"]),
        ("Zeit;Meldung", ["Route beendet", "Route gestartet", "Laden beendet"]),
        ("Time;Robot;Activity", ["R1;Cleaning finished", "R1;Cleaning started", "R1;Charging finished"]),
        ("Tijd;Opmerking", ["Route voltooid", "Route gestart", "Accu vol"]),
    ],
)
@pytest.mark.parametrize("bulk_from", [0, 500])
def test_of_a_logs_events_only_a_finished_route_is_a_pass(header, events, bulk_from, monkeypatch):
    monkeypatch.setattr(pass_log, "BULK_FROM_ROWS", bulk_from)
    log = "\n".join([header, *(f"13/06/2025 0{hour}:10;{event}" for hour, event in enumerate(events))])

    assert [line[:31] for line in records(log)] == PASS
    assert len(read(log).skipped) == len(events) - 1


def test_events_are_told_apart_also_under_a_header_that_was_assigned():
    log = "Tijdstip;Gebeurtenis\n13/06/2025 0:00;Route gestart\n13/06/2025 0:10;Route beëindigd\n"
    assigned = Options({read(log).first_table.signature: Assignment("pass_log", ("start", ""))})

    assert records(log, options=assigned) == PASS


def test_an_implausible_number_of_passes_is_put_to_the_user():
    def log(passes):
        first = datetime.fromisoformat("2025-06-13T00:10")
        return "\n".join(["Timestamp", *(str(first + timedelta(minutes=10 * number)) for number in range(passes))])

    assert len(records(log(50))) == 50
    assert asked(log(51)) == asked(log(61), passes_per_day=60) == ["passes_per_day"]
    assert len(records(log(60), **answering(passes_per_day=60))) == 60


def test_a_table_about_something_else_under_a_log_adds_no_passes():
    log = "Timestamp,Status\n2025-06-13 00:10,OK\n\nTime,Status,Cow\n2025-06-13 02:10,OK,12\n"

    assert records(log) == PASS


@pytest.mark.parametrize(
    "log",
    [
        "Time zone,UTC\n\nTimestamp,Status\n2025-06-12 22:10,done\n",
        "Alle tijden in GMT\nTijdstip\n12/06/2025 22:10\n",
        "Tijdzone: Europe/London\nTijdstip\n12/06/2025 23:10\n",
        "Timezone;UTC+01:00\nDate;Time\n12/06/2025;23:10\n",
        "Time zone: (UTC+01:00) Brussels Copenhagen Madrid Paris\nTimestamp\n2025-06-13 00:10\n",
        "Exported 2025-07-01 10:00 UTC\nTimestamp\n2025-06-13 00:10\n",
        "Timestamp UTC,Status\n2025-06-12 22:10,done\n",
        "Date (UTC-5),Time\n2025-06-12,17:10\n",
        "Timestamp,Timezone,Status\n2025-06-12 18:10,America/New_York,done\n",
        "Timestamp\n2025-06-12T17:10-05:00\n",
    ],
)
@pytest.mark.parametrize("bulk_from", [0, 500])
def test_a_stated_time_zone_is_applied(log, bulk_from, monkeypatch):
    monkeypatch.setattr(pass_log, "BULK_FROM_ROWS", bulk_from)

    assert records(log + log.splitlines(keepends=True)[-1] * 3) == PASS * 4


def test_a_time_zone_that_is_not_known_is_asked_for():
    log = "Time zone: Mountain\nTimestamp\n2025-06-12 16:10\n"

    assert asked(log) == ["timezone"]
    assert records(log, **answering(timezone="America/Denver")) == PASS
    assert "not a time zone" in str(read("Timestamp,Timezone\n2025-06-12 16:10,Mars\n").problems[0])
