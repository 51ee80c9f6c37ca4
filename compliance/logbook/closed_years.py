"""The years that an accepted statement has closed to the farm. An inspector can still write in them."""

from collections.abc import Iterable, Sequence
from datetime import date, datetime, timedelta
from typing import NamedTuple
from uuid import UUID

from calculations.messages import Message, gettext_noop
from calculations.records import Record
from calculations.times import midnight
from calculations.vocabulary import Kind
from compliance.logbook import selectors
from compliance.logbook.models import Action, Entry, YearDecision
from compliance.registry.models import Stable
from compliance.web.errors import Conflict

CLOSED = gettext_noop(
    "The statement for %(year)s was accepted, so that year is closed and this was not stored. "
    "On the statement’s page you can ask to reopen it."
)
AFTERMATH = timedelta(days=7)
"""A window or vacancy that crosses New Year can be won or lost by what happens this long after it."""
CHORES_AND_SPOILERS = {
    *(Kind.CLEANING, Kind.FLOOR_CLEARED, Kind.PIT_EMPTIED),
    *(Kind.SOILING, Kind.ANIMALS_INSIDE, Kind.LITTER_DISTURBED),
}


class ClosedYear(NamedTuple):
    """In a stable this runs from the first instant that bears on the year, which an average puts before it."""

    year: int
    start: datetime
    stop: datetime
    aftermath_stop: datetime

    @property
    def refusal(self) -> Message:
        return Message((), CLOSED, {"year": self.year})

    def has(self, record: Record) -> bool:
        stop = self.aftermath_stop if record.kind in CHORES_AND_SPOILERS else self.stop
        return record.start.instant < stop and (record.is_open or (record.end or record.start).instant >= self.start)

    def part_of(self, entry: Entry | None) -> Record | None:
        """Return what an entry claims of this time. An open window claims nothing, unlike an open vacancy."""
        if entry is None or entry.is_withdrawn or not self.has(record := entry.record):
            return None
        if record.is_open and record.kind == Kind.GRAZING:
            return None
        return record._replace(end=None) if record.end and record.end.instant >= self.stop else record

    def is_changed_by(self, new: Entry, old: Entry | None) -> bool:
        if new.is_enrolment:
            return self.start - timedelta(days=1) <= new.start < self.stop
        return self.has(new.record) if new.action == Action.ADD else self.part_of(new) != self.part_of(old)


def acceptances(farm_id: UUID) -> dict[int, YearDecision]:
    """Map each closed year to the acceptance that closed it."""
    kinds = (YearDecision.Kind.ACCEPTED, YearDecision.Kind.REOPENED)
    last = {one.year: one for one in YearDecision.objects.filter(farm=farm_id, kind__in=kinds)}
    return {year: one for year, one in last.items() if one.kind == YearDecision.Kind.ACCEPTED}


def closed_years(stable: Stable) -> list[ClosedYear]:
    def closed(year: int, reach: list[str] | None) -> ClosedYear:
        start, stop = (midnight(date(number, 1, 1), stable.zone) for number in (year, year + 1))
        first, last = map(datetime.fromisoformat, reach) if reach else (start, stop)
        return ClosedYear(year, min(start, first), stop, max(stop, min(last, stop + AFTERMATH)))

    return [closed(year, one.reaches.get(str(stable.id))) for year, one in acceptances(stable.farm_id).items()]


def closed_year_of(record: Record, closed: Iterable[ClosedYear]) -> ClosedYear | None:
    return next((one for one in closed if one.has(record)), None)


def require_open(farm_id: UUID, year: int) -> None:
    if year in acceptances(farm_id):
        raise Conflict([Message((), CLOSED, {"year": year})])


def require_no_change(stable: Stable, drafts: Sequence[Entry]) -> None:
    """A vacancy that runs on into the next year can still be ended there."""
    if not (closed := closed_years(stable)):
        return
    amended = selectors.entries(stable).filter(record_id__in=[one.record_id for one in drafts if one.supersedes])
    deciding = {entry.record_id: entry for entry in amended.prevailing()}
    for year in closed:
        if any(year.is_changed_by(entry, deciding.get(entry.record_id)) for entry in drafts):
            raise Conflict([year.refusal])
