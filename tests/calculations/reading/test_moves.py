"""A gate's log of animals, and a pasture app's export."""

from datetime import date, timedelta

import pytest

from calculations.reading.directions import Direction, direction_of
from calculations.reading.layouts import gate_log
from tests.calculations.reading.reading import answering, asked, read, records, refusal, windows

WINDOW = ["05-12T07:30 05-12T15:00"]


def passages(day, animals="1234", out="Naar weide", back="Naar stal"):
    times = [(7, out), (15, back)]
    return [f"{one};{day}-05-2025;{hour:02}:{int(one) - 1}0:00;{way}" for hour, way in times for one in animals]


def gate(*rows, header="Koenummer;Datum;Tijd;Richting"):
    return "\n".join([header, *rows, ""])


@pytest.fixture(params=[0, 500], ids=["in bulk", "row by row"], autouse=True)
def _both_ways(request, monkeypatch):
    monkeypatch.setattr(gate_log, "BULK_FROM_ROWS", request.param)


@pytest.mark.parametrize(
    ("header", "out", "back"),
    [
        ("Koenummer;Datum;Tijd;Richting", "Naar weide", "Naar stal"),
        ("Animal ID;Date;Time;Event", "Out", "In"),
        ("Oornummer;Datum;Uur;Poort", "Stal uit", "Stal in"),
        ("Vache;Date;Heure;Sens", "Vers le pré", "Vers l'étable"),
        ("Kuh;Datum;Uhrzeit;Ziel", "Weide", "Stall"),
    ],
)
@pytest.mark.parametrize("order", [1, -1])
def test_the_herd_is_out_from_the_last_animal_out_to_the_first_one_back(header, out, back, order):
    log = gate(*passages(12, out=out, back=back)[::order], header=header)

    assert records(log, **answering(4)) == ["grazing 2025-05-12T07:30 2025-05-12T15:00 4 4 0"]


def test_a_day_on_which_some_stayed_in_says_who_and_earns_only_within_the_sick_bay():
    log = gate(*passages(12), *passages(13, "123"))

    assert [line[-5:] for line in records(log, **answering(4))] == ["4 4 0", "4 3 0"]
    assert [line[-5:] for line in records(log, **answering(4, sick_bay=1))] == ["4 4 0", "4 3 1"]
    assert read(log, **answering(4)).gate_days == [(date(2025, 5, 12), 4, 4, ()), (date(2025, 5, 13), 3, 4, ("4",))]


def test_the_herd_must_be_declared_and_no_smaller_than_the_gate_shows():
    log = gate(*passages(12), *passages(13, "123"))

    assert "Declare that" in refusal(log)
    assert "4 animals, more than the herd of 3" in refusal(log, herd=3)
    assert "“Koenummer” is about something else" in refusal(log, herd=4, layout="pass_log")


def test_an_animal_that_walks_back_ends_the_window():
    log = gate(*passages(12), "2;12-05-2025;10:00:00;Naar stal", "2;12-05-2025;10:30:00;Naar weide")

    assert windows(log, herd=4) == ["05-12T07:30 05-12T10:00", "05-12T10:30 05-12T15:00"]


def test_an_animal_that_was_never_seen_coming_back_is_not_counted_as_out():
    log = gate(*passages(12)[:-1], *passages(13, "123"), *passages(14))

    assert [line[-5:] for line in records(log, **answering(4))] == ["4 3 0", "4 3 0", "4 4 0"]


def test_a_double_read_changes_nothing_and_another_destination_is_indoors():
    log = gate("1;12-05-2025;06:59:58;Naar weide", *passages(12)[:-1], "4;12-05-2025;15:30:00;Separatie")

    assert windows(log, herd=4) == WINDOW


def test_a_gate_whose_in_is_onto_the_pasture_or_whose_animals_are_unnamed_is_asked_about():
    reversed_gate, unnamed = (
        gate(*passages(12, out="in", back="uit")),
        gate(*passages(12), header="Krowa;Datum;Tijd;Sens"),
    )

    assert (asked(reversed_gate, herd=4), asked(unnamed, herd=4)) == (["in_means"], ["layout"])
    assert windows(reversed_gate, herd=4, in_means="paddock") == windows(unnamed, herd=4, layout="gate_log") == WINDOW


def test_a_large_herds_log_is_known_by_its_later_rows_too():
    days = [date(2025, 5, 12) + timedelta(days=later) for later in range(2)]
    moves = [(day, hour, way) for day in days for hour, way in ((7, "out"), (15, "in"))]
    rows = (
        f"{cow};{day} {hour:02}:{cow // 60:02}:{cow % 60:02};{way}" for day, hour, way in moves for cow in range(450)
    )

    assert windows(gate(*rows, header="Cow;Time;Gate"), herd=450) == [
        f"05-{day}T07:07 05-{day}T15:00" for day in (12, 13)
    ]


@pytest.mark.parametrize(
    ("direction", "cells"),
    [
        (
            Direction.TO_PASTURE,
            ["naar de wei", "Stal -> weide", "van stal naar weide", "Left barn", "to paddock Brook"],
        ),
        (Direction.TO_STABLE, ["van de weide", "Weide uit", "naar stal van weide", "Grazing ended", "terug"]),
        (None, ["Weide gemaaid", "Hay fed", "Barn cleaned", "in/uit", ""]),
    ],
)
def test_directions(direction, cells):
    assert [direction_of(cell) for cell in cells] == [direction] * len(cells)


APP = "Ranch report\nTime zone:,UTC\nPeriod,2025-05-01,2025-05-31\n\n"


def test_an_apps_other_activities_are_no_grazing_and_its_count_is_not_the_herd():
    export = APP + (
        "Start date,End date,Type,Pasture,Number of animals,Status\n"
        "2025-05-12 05:30,2025-05-12 13:00,Grazing,Brook,70,Done\n"
        "2025-05-13 05:30,2025-05-13 13:00,Mowing,Brook,,Done\n"
        "2025-05-14 05:30,2025-05-14 13:00,Grazing,Brook,70,Planned\n"
        "2025-05-15 05:30,2025-05-15 13:00,Grazing,Barn,70,Done\n"
    )

    assert records(export, **answering(76)) == ["grazing 2025-05-12T07:30 2025-05-12T15:00 76 70 0"]
    assert [note.line for note in read(export, **answering(76)).skipped][4:] == [7, 8, 9]


@pytest.mark.parametrize(
    ("out", "back"), [("Move in", "Move out"), ("Moved to pasture", "Moved to barn"), ("Inscharen", "Uitscharen")]
)
def test_moves_on_separate_rows_make_windows(out, back):
    rows = [f"2025-05-12,13:00,{back},Brook,70", "2025-05-12,09:00,Hay fed,,", f"2025-05-12,05:30,{out},Brook,70"]
    forgotten = [f"2025-05-13,05:30,{out},Brook,70", f"2025-05-14,05:30,{out},Mill,70"]

    assert windows(APP + "\n".join(["Date,Time,Activity,Pasture,Head", *rows, *forgotten]), herd=70) == WINDOW


def test_a_move_from_one_paddock_to_the_next_breaks_no_window():
    rows = ["7:30;In;A", "12:00;In;B", "12:00;Uit;A", "15:00;Uit;B"]
    export = "\n".join(["Datum;Tijd;Richting;Perceel", *(f"12/05/2025;{row}" for row in rows)])

    assert windows(export, herd=9) == ["05-12T07:30 05-12T12:00", "05-12T12:00 05-12T15:00"]
