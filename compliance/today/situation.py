"""Where a stable stands at this moment: who is away, and which chores are done."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property

from calculations import Case
from calculations.enrolment import Enrolment
from calculations.measures.chores import Chore, Routine
from calculations.records import USUALLY_OVER_AFTER, Record
from calculations.result import Finding
from calculations.routine import attempts, chores_start, deadline, done_by, routine, spoilers
from calculations.vocabulary import MECHANICAL, Kind
from compliance.logbook import selectors as logbook
from compliance.logbook.models import Entry
from compliance.registry.models import Stable
from compliance.today.floor import MachineLog, machine_log


@dataclass(frozen=True)
class ChoreState:
    chore: Chore
    start: datetime
    deadline: datetime | None
    attempts: list[Record]
    done_by: list[Record]
    left_to_the_robot: bool


@dataclass
class Situation:
    stable: Stable
    enrolment: Entry
    routine: Routine
    now: datetime

    @cached_property
    def away(self) -> Entry | None:
        """Return the open window or vacancy, or else the last one."""
        found = logbook.records(self.stable, kind=self.routine.kind)
        return found.filter(end=None).first() or found.first()

    @property
    def is_away(self) -> bool:
        """A herd in groups is away once every group is."""
        if self.away is None or self.away.end is not None:
            return False
        out = {entry.record.group_key for entry in self.open_windows}
        return not self.away.record.group or "" in out or out >= {name.casefold() for name in self.stable.groups}

    @cached_property
    def open_windows(self) -> list[Entry]:
        """Return those of the groups that are out, the earliest first. Without groups there is no need to look."""
        has_groups = self.away and self.away.end is None and (self.stable.groups or self.away.record.group)
        return list(logbook.open_records(self.stable).filter(kind=self.routine.kind).reverse()) if has_groups else []

    @property
    def terms(self) -> Enrolment:
        return self.enrolment.enrolment.on(self.now.astimezone(self.stable.zone).date())

    @property
    def lasts_hours(self) -> bool:
        """Return whether the animals are away for hours at a time, and not for weeks."""
        return self.routine.kind in USUALLY_OVER_AFTER

    @cached_property
    def forgotten_after(self) -> timedelta | None:
        return logbook.forgotten_after(self.stable) if self.lasts_hours else None

    @cached_property
    def chores_start(self) -> datetime:
        return chores_start(self._case, self.away.record) if self.away else self.now

    @cached_property
    def chores(self) -> list[ChoreState]:
        return list(map(self._state_of, self.routine.chores))

    def _state_of(self, chore: Chore) -> ChoreState:
        case, away = self._case, self.away
        start = chores_start(case, away.record, chore) if away and chore.outlasts_soiling else self.chores_start
        return ChoreState(
            chore,
            start,
            deadline(case, chore, start),
            attempts(case, chore, start) if away else [],
            done_by(case, chore, start) if away else [],
            chore.robot_can_do_it and self.robot_log is not None and not self.robot_log.has_stopped,
        )

    @cached_property
    def spoilers(self) -> list[Finding]:
        return spoilers(self._case, self.away.record) if self.away and self.is_away else []

    @cached_property
    def robot_log(self) -> MachineLog | None:
        can_help = any(chore.robot_can_do_it for chore in self.routine.chores)
        return machine_log(self.stable, MECHANICAL, self.now) if can_help else None

    @cached_property
    def _case(self) -> Case:
        """Return the records that the chores depend on, and no more: this runs for every stable on the first page."""
        enrolment, current = self.terms, logbook.entries(self.stable).current()
        if not self.lasts_hours:
            needed = logbook.record_rows(current.filter(kind__in=self.enrolment.measure.kinds))
        else:
            start = self.away.start if self.away else self.now
            # As a union: for "or", SQLite would read the whole logbook.
            passes = current.filter(kind=Kind.CLEANING, start__range=(start, start + timedelta(days=1)))
            spoilers = current.filter(kind__in=[Kind.SOILING, Kind.ANIMALS_INSIDE], start__gte=start)
            needed = logbook.record_rows(passes).union(logbook.record_rows(spoilers), all=True)
        records = [*logbook.records_in(needed), *(entry.record for entry in self.open_windows if entry.record.group)]
        year = self.now.astimezone(self.stable.zone).year
        return Case(year=year, enrolment=enrolment, records=records, as_of=self.now)


def situation(stable: Stable, now: datetime) -> Situation | None:
    """Go by this year's enrolment or else the nearest, so that New Year does not stop anyone from logging."""
    today = now.astimezone(stable.zone).date()
    enrolment = logbook.nearest_enrolment(stable, today.year)
    steps = routine(enrolment.enrolment.on(today)) if enrolment else None
    return Situation(stable, enrolment, steps, now) if enrolment and steps else None
