"""A large file is written in steps, and counts only once the last is done."""

from contextlib import nullcontext
from datetime import date, timedelta

import pytest
from django.db import DatabaseError, transaction

from calculations import InvalidInput, limits
from calculations.reading import read_file
from calculations.times import DEFAULT_ZONE
from compliance.files import progress, services, tasks
from compliance.files.models import Import
from compliance.logbook import selectors
from compliance.logbook.models import Entry, Reservation
from compliance.logbook.services import reserving
from compliance.registry.models import Stable
from compliance.web.errors import Busy
from tests.benchmarks.large import log_of
from tests.cases import cleaning, grazing, vacancy

LOG = log_of(2025, 30)


class Killed(BaseException):
    pass


@pytest.fixture
def midway(monkeypatch, grazed):
    """Do something after the second of three steps."""
    monkeypatch.setattr(reserving, "STEP", 10)

    def import_while(act):
        monkeypatch.setattr(progress, "note", lambda _id, percent: percent == 76 and act())
        grazed.import_file(LOG)

    return import_while


def test_nobody_sees_a_part_and_the_stables_own_writers_are_asked_to_try_again(midway, grazed, api, web, another):
    def seen():
        heads = Stable.objects.annotate(length=selectors.length_of("id")).get(id=grazed.stable.id).length
        counts = [api.get(f"{grazed.api}/{path}/").json()["count"] for path in ("records", "entries")]
        return [heads, grazed.length, *counts, grazed.is_up_to_date(), Entry.objects.current().count()]

    def look():
        found.extend([Entry.objects.count(), seen(), api.post(f"{grazed.api}/records/", cleaning("06-02T08:00"))])

    grazed.assess()
    before, found = seen(), []
    midway(look)
    stored, during, answer = found

    assert (stored, during, answer.status_code, answer["Retry-After"]) == (41 + 20, before, 503, "10")
    assert (seen(), selectors.first_break(grazed.stable)) == ([71, 71, 70, 71, False, 71], None)


def test_after_a_kill_it_is_cleared_away_and_nothing_else_can_be_deleted(midway, grazed, clock):
    def kill():
        raise Killed

    with pytest.raises(Killed):
        midway(kill)
    with pytest.raises(DatabaseError), transaction.atomic():
        Entry.objects.filter(sequence=41).delete()
    tasks.sweep_imports()
    while_it_may_live = Entry.objects.count()
    clock.shift(reserving.ABANDONED_AFTER + timedelta(seconds=1))
    tasks.sweep_imports()

    assert (while_it_may_live, Entry.objects.count(), Reservation.objects.count(), Import.objects.count()) == (
        61,
        41,
        0,
        0,
    )


def test_a_failure_halfway_stores_nothing(midway):
    with pytest.raises(ZeroDivisionError):
        midway(lambda: 1 / 0)

    assert (Entry.objects.count(), Reservation.objects.count(), Import.objects.count()) == (41, 0, 0)


def test_it_is_taken_back_if_the_stable_is_retired_meanwhile(midway, grazed):
    with pytest.raises(Busy):
        midway(lambda: Stable.objects.update(retired_on=date(2025, 6, 1)))

    assert (Entry.objects.count(), Reservation.objects.count()) == (41, 0)


@pytest.mark.parametrize(("meanwhile", "is_upset"), [("2026-06-01T08:00", False), ("2025-06-01T08:00", True)])
def test_it_is_matched_again_if_an_entry_about_its_days_came_while_it_was_matched(
    logbook, monkeypatch, meanwhile, is_upset
):
    monkeypatch.setattr(
        progress, "note", lambda _id, percent: percent == services.MATCHED_PERCENT and logbook.log(cleaning(meanwhile))
    )
    with pytest.raises(Busy) if is_upset else nullcontext():
        logbook.import_file(LOG)

    assert (logbook.length, selectors.first_break(logbook.stable)) == (1 if is_upset else 31, None)


def test_the_logbooks_page_counts_and_lists_as_the_plain_query_does(grazed):
    grazed.enrol(places=90)
    grazed.close(grazed.log(vacancy("01-01T08:00")), "2025-01-09T08:00")
    grazed.correct(gone := grazed.withdraw(grazed.log(grazing("03-01T08:00"))), grazing("03-02T08:00"))
    grazed.withdraw(gone)
    grazed.withdraw(grazed.stable.entries.filter(kind="cleaning").last())
    quick, plain = selectors.AllRecords(grazed.stable), list(selectors.records(grazed.stable))

    assert len(quick) == len(plain)
    assert [entry for first in range(0, 49, 7) for entry in quick[first : first + 7]] == plain


@pytest.mark.parametrize("above", [b"", b"A title\n\n"])
def test_the_limit_on_rows_is_the_one_that_is_stated(monkeypatch, above):
    monkeypatch.setattr(limits, "MAX_RECORDS", 30)

    assert len(read_file(above + LOG + b"\n\n", DEFAULT_ZONE).records()) == 30
    with pytest.raises(InvalidInput, match="more than 30 rows"):
        read_file(above + log_of(2025, 31), DEFAULT_ZONE)
