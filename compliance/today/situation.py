"""Where a stable stands at this moment: who is away, and which chores are done."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property

from django.db.models import Q

from calculations import Case
from calculations.measures.chores import Chore, Routine
from calculations.records import USUALLY_OVER_AFTER, Record
from calculations.result import Finding
from calculations.routine import attempts, chores_start, deadline, done_by, routine, spoilers
from calculations.vocabulary import MECHANICAL, Kind
from compliance.logbook import selectors as logbook
from compliance.logbook.models import Entry
from compliance.logbook.services import FORM
from compliance.registry.models import Stable

# Long enough for a farm that brings in its robot's log once a month.
ROBOT_LOG_GAP = timedelta(days=45)


@dataclass(frozen=True)
class ChoreState:
    chore: Chore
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
        return self.away is not None and self.away.end is None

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
        return [
            ChoreState(
                chore,
                deadline(self._case, chore, self.chores_start),
                attempts(self._case, chore, self.chores_start) if self.away else [],
                done_by(self._case, chore, self.chores_start) if self.away else [],
                chore.robot_can_do_it and self._has_robot_log,
            )
            for chore in self.routine.chores
        ]

    @cached_property
    def spoilers(self) -> list[Finding]:
        return spoilers(self._case, self.away.record) if self.away and self.is_away else []

    @cached_property
    def _has_robot_log(self) -> bool:
        recent = logbook.entries(self.stable).filter(kind=Kind.CLEANING, start__gte=self.now - ROBOT_LOG_GAP)
        return recent.filter(details__method__in=list(MECHANICAL)).exclude(origin__channel=FORM.channel).exists()

    @cached_property
    def _case(self) -> Case:
        """Return the records that the chores depend on, and no more: this runs for every stable on the first page."""
        enrolment, current = self.enrolment.enrolment, logbook.entries(self.stable).current()
        if not self.lasts_hours:
            needed = current.filter(kind__in=self.enrolment.measure.kinds)
        else:
            start = self.away.start if self.away else self.now
            passes = Q(kind=Kind.CLEANING, start__range=(start, start + timedelta(days=1)))
            needed = current.filter(passes | Q(kind__in=[Kind.SOILING, Kind.ANIMALS_INSIDE], start__gte=start))
        year = self.now.astimezone(self.stable.zone).year
        return Case(year=year, enrolment=enrolment, records=logbook.as_records(needed), as_of=self.now)


def situation(stable: Stable, now: datetime) -> Situation | None:
    """Go by this year's enrolment or else the nearest, so that New Year does not stop anyone from logging."""
    enrolment = logbook.nearest_enrolment(stable, now.astimezone(stable.zone).year)
    steps = routine(enrolment.enrolment) if enrolment else None
    return Situation(stable, enrolment, steps, now) if enrolment and steps else None
