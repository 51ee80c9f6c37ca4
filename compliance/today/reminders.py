"""What a farmer should be told while there is still time to act."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any
from uuid import UUID

from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext_noop

from calculations.vocabulary import Kind
from compliance.logbook.models import Entry
from compliance.registry.models import Membership, Stable
from compliance.sensors.models import Sensor, Watches
from compliance.today.situation import Situation, situation
from compliance.web.language import LANGUAGE, say

CLEANING_NOTICE = timedelta(minutes=45)
# From noon on the day before the last prompt date, so that a contractor can still be called.
EMPTYING_NOTICE = timedelta(hours=36)

OLDEST_WINDOW = timedelta(days=14)
LEFT_OPEN = gettext_noop("The herd has been out since %(date)s %(time)s. If it is back, log the time in.")
SILENT: dict[str, str] = {
    Watches.SCRAPER: gettext_noop(
        "The scraper’s sensor has been silent since %(date)s %(time)s. Check both, and log the cleaning yourself."
    ),
    Watches.GATE: gettext_noop("The gate’s sensor has been silent since %(date)s %(time)s. Tap the times yourself."),
}
LOW_BATTERY: dict[str, str] = {
    Watches.SCRAPER: gettext_noop("The scraper’s sensor needs a new battery."),
    Watches.GATE: gettext_noop("The gate’s sensor needs a new battery."),
}


@dataclass(frozen=True)
class Reminder:
    stable: Stable
    record_id: UUID
    code: str
    template: str
    about: datetime
    chores: tuple[str, ...] = ()
    recurs: bool = False

    @property
    def key(self) -> str:
        """Tells it from the same reminder after an interruption, but not from itself after a corrected time."""
        is_about_a_date = self.recurs or self.code in self.chores
        return f"{self.code} {self.about.astimezone(self.stable.zone).date()}" if is_about_a_date else self.code

    def text(self) -> str:
        local = self.about.astimezone(self.stable.zone)
        return say(self.template, date=LANGUAGE.day(local.isoformat()), time=f"{local:%H:%M}")


def reminders(situation: Situation) -> Iterator[Reminder]:
    away, now, stable = situation.away, situation.now, situation.stable
    if away is None or not situation.is_away:
        return
    due: dict[tuple[str, datetime], list[str]] = {}
    for state in situation.chores:
        is_cleaning = state.chore.kind == Kind.CLEANING
        notice = CLEANING_NOTICE if is_cleaning else EMPTYING_NOTICE
        if (
            state.deadline
            and not state.done_by
            and not state.left_to_the_robot
            and now <= state.deadline <= now + notice
        ):
            due.setdefault(("cleaning_due" if is_cleaning else state.chore.code, state.deadline), []).append(
                state.chore.code
            )
    for (code, deadline), chores in due.items():
        yield Reminder(
            stable,
            away.record_id,
            code,
            situation.enrolment.measure.chores[chores[0]].reminder,
            deadline,
            tuple(chores),
        )
    if situation.forgotten_after and now - away.start >= situation.forgotten_after:
        yield Reminder(stable, away.record_id, "left_open", LEFT_OPEN, away.start)


def due_at(farms: QuerySet[Membership, Any]) -> Iterator[Reminder]:
    """Yield the reminders of this moment, for a job that sends them to people who are not looking."""
    now = timezone.now()
    recent = Q(kind=Kind.VACANCY) | Q(kind=Kind.GRAZING, start__gte=now - OLDEST_WINDOW)
    still_open = Entry.objects.filter(recent, end=None, stable__farm__in=farms).current()
    for stable in Stable.objects.filter(id__in=still_open.values("stable")).select_related("farm"):
        if stable.is_in_use(stable.today()) and (found := situation(stable, now)):
            yield from reminders(found)
    ailing = Sensor.objects.in_place().filter(Q(silent_from__lte=now) | ~Q(low_since=None), stable__farm__in=farms)
    for sensor in ailing.select_related("stable__farm"):
        yield from sensor_reminders(sensor, now) if sensor.stable.is_in_use(sensor.stable.today()) else ()


def sensor_reminders(sensor: Sensor, now: datetime) -> Iterator[Reminder]:
    if sensor.last_heard_at and sensor.is_silent(now):
        yield Reminder(sensor.stable, sensor.id, "silent", SILENT[sensor.watches], sensor.last_heard_at, recurs=True)
    if sensor.low_since:
        yield Reminder(sensor.stable, sensor.id, "battery", LOW_BATTERY[sensor.watches], sensor.low_since, recurs=True)
