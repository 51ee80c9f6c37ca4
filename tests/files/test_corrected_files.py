"""Within its dates, a corrected file replaces what earlier files of the same header put there."""

import pytest

from compliance.files import services
from compliance.files.models import Import
from tests import made_up
from tests.cases import cleaning, grazing
from tests.files.test_importing import HEADER


def sheet(*rows, header=HEADER):
    """A row is a day in May, with its time in unless that is 16:00."""
    days = (row if isinstance(row, tuple) else (row, "16:00") for row in rows)
    return header + "".join(
        f"{day}/05/2025;" + (f"8:00;{back};76;76;8:30\n" if back else ";;;;\n") for day, back in days
    )


FIRST, SECOND = sheet(14, 15, 16, 17), sheet((14, "13:00"), (15, ""), 17, 18)


@pytest.fixture
def hours(logbook):
    logbook.enrol()
    return lambda: logbook.assess()["counted_hours"]


def test_days_now_indoors_or_gone_are_shown_and_go_and_the_first_file_can_be_gone_back_to(upload, logbook, hours):
    upload(FIRST)
    preview = upload(SECOND, dry_run=True, correct=True).json()
    assert [one["stored"]["start"][8:16] for one in preview["removals"]] == [
        *("15T08:00", "15T08:30", "16T08:00", "16T08:30")
    ]

    assert (upload(SECOND, correct=True).json()["removed"], hours()) == (4, "21.00")
    assert preview["years"][0]["after"]["avoided_kg"] == logbook.assess()["avoided_kg"]
    assert (upload(FIRST).status_code, hours()) == (200, "21.00")
    assert (upload(FIRST, correct=True).status_code, hours(), len(logbook.records())) == (201, "40.00", 10)
    assert (upload(SECOND, correct=True).status_code, hours()) == (201, "21.00")


def test_nothing_goes_unless_that_is_chosen_and_each_change_can_be_left_out(upload, hours):
    upload(FIRST)
    offered = upload(SECOND).json()
    assert (offered["removed"], hours()) == (0, "40.00")

    keep = ",".join(change["stored"]["id"] for change in (*offered["conflicts"], *offered["removals"][:2]))
    assert (upload(SECOND, correct=True, keep=keep).json()["removed"], hours()) == (2, "32.00")
    assert list(upload(SECOND, correct=True, keep="15").json()) == ["keep"]


def test_taps_typed_corrections_inspectors_entries_and_other_headers_stay(upload, logbook, inspector):
    upload(sheet(14, 15))
    first, _, second, _ = logbook.stable.entries.order_by("sequence")
    logbook.correct(first, grazing("05-14T08:00", "05-14T15:00"))
    logbook.overrule(inspector, second, out=50)
    logbook.log(grazing("05-16T08:00", "05-16T15:00"), cleaning("05-16T08:30"))
    upload(sheet(17, header=HEADER.replace("Datum", "Dag")))

    assert upload(sheet((13, ""), (18, "")), correct=True).json()["removed"] == 2
    assert [f"{one['kind']} {one['start'][8:10]}" for one in logbook.records()] == [
        *("grazing 14", "grazing 15", "grazing 16", "cleaning 16", "grazing 17", "cleaning 17")
    ]


def test_a_tap_that_a_file_corrected_goes_back_to_what_was_tapped(upload, logbook):
    logbook.log(grazing("05-15T08:00", "05-15T12:00"))
    tapped = logbook.records()
    upload(sheet(15), correct=True)
    upload(sheet((15, "")), correct=True)

    assert logbook.records() == tapped


def test_withdrawing_a_corrected_file_brings_back_what_it_took_away_and_the_reverse(upload, logbook):
    def withdraw(answer):
        services.withdraw_import(user=logbook.user, upload=Import.objects.get(id=answer.json()["id"]), reason="Oops")

    upload(FIRST)
    first = logbook.records()
    withdraw(upload(SECOND, correct=True))
    assert logbook.records() == first

    upload(SECOND, correct=True)
    second = logbook.records()
    withdraw(upload(FIRST, correct=True))
    assert (logbook.records(), len(second)) == (second, 6)


def test_withdrawing_both_files_brings_back_neither(upload, logbook):
    for answer in [upload(FIRST), upload(SECOND, correct=True)]:
        services.withdraw_import(user=logbook.user, upload=Import.objects.get(id=answer.json()["id"]), reason="Oops")

    assert logbook.records() == []


def test_an_unreadable_day_and_the_night_before_the_first_keep_their_records(upload, logbook):
    upload(HEADER + "13/05/2025;23:00;6:00;76;76;0:30\n" + sheet(15, header=""))

    assert upload(sheet((14, ""), (15, "laat")), correct=True, skip_unreadable=True).json()["removals"] == []


def test_a_log_covers_the_time_from_its_first_row_to_its_last(upload, logbook):
    header, *rows = made_up.robot_log(days=1).decode().splitlines(keepends=True)
    upload("".join([header, *rows]))
    upload("".join([header, rows[6], rows[8].replace("Completed", "Aborted")]), correct=True)

    assert [one["start"][11:13] for one in logbook.records()] == [
        f"{h:02}" for h in (0, 2, 4, 6, 8, 10, 12, 18, 20, 22)
    ]
