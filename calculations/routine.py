"""Which of a measure's chores are done, and by when the others are due."""

from dataclasses import replace
from datetime import datetime, timedelta

from calculations.case import Case
from calculations.enrolment import Enrolment
from calculations.measures import rules_of
from calculations.measures.chores import Chore, Routine
from calculations.moved import moved
from calculations.records import Record
from calculations.result import Finding
from calculations.timeline import Series
from calculations.times import MICROSECOND, from_micros, midnight, to_micros
from calculations.vocabulary import Correction, Kind

moved(__name__, "calculations.measures.daily_grazing.routine", "METHODS_PER_NEED", "SCRAPING")


def routine(enrolment: Enrolment) -> Routine | None:
    return rules_of(enrolment).routine(enrolment)


def chores_start(case: Case, away: Record, chore: Chore | None = None) -> datetime:
    if chore and chore.outlasts_soiling:
        case = replace(case, records=[record for record in case.records if record.kind != Kind.SOILING])
    return rules_of(case.enrolment).chores_start(case, away)


def spoilers(case: Case, window: Record) -> list[Finding]:
    return rules_of(case.enrolment).spoilers(case, window)


def deadline(case: Case, chore: Chore, start: datetime) -> datetime | None:
    """The last instant that is in time."""
    if chore.within_dates is not None:
        zone = case.enrolment.timezone
        return midnight(start.astimezone(zone).date() + timedelta(days=chore.within_dates + 1), zone) - MICROSECOND
    return None if chore.within is None else start + chore.within


def attempts(case: Case, chore: Chore, start: datetime) -> list[Record]:
    """Return the records that were meant to do a chore, whether or not they were in time and enough."""
    if chore.within is None:
        return done_by(case, chore, start)
    is_ignored = case.heeds(Correction.NO_WATER_NO_PASS)
    passes = (record for record in case.timeline.of(chore.kind) if record.method in chore.methods)
    return [record for record in passes if not (is_ignored and record.litres_per_m2 == 0)]


def done_by(case: Case, chore: Chore, start: datetime) -> list[Record]:
    """Return the records that do a chore: a timely cleaning, the first emptying or clearing, or today's ventilation."""
    zone = case.enrolment.timezone
    if chore.is_daily:
        today = from_micros(case.now).astimezone(zone).date()
        logged = case.timeline.of(chore.kind)
        return [
            one for one in logged if one.start.local(zone).date() <= today <= (one.end or one.start).local(zone).date()
        ]
    if chore.within is None:
        seen_inside = case.timeline.events(Kind.ANIMALS_INSIDE).within(to_micros(start), to_micros(start))
        if seen_inside and chore.outlasts_soiling:
            chore = replace(chore, dates_early=0, after_the_animals=True)
        first_midnight = midnight(start.astimezone(zone).date() - timedelta(days=chore.dates_early), zone)
        timed_from = start if chore.after_the_animals else first_midnight
        for record in case.timeline.of(chore.kind):
            if record.start.instant >= (first_midnight if record.start.date_only else timed_from):
                return [record]
        return []

    def in_time(series: Series) -> range:
        return series.within(to_micros(start), to_micros(start + (chore.within or timedelta())))

    timeline = case.timeline
    flushed = timeline.water.litres(in_time(timeline.water)) >= chore.least_litres
    counting = [timeline.mechanical, timeline.manual, *([timeline.water] if flushed else [])]
    return [record for series in counting for record in series.named(in_time(series)) if record.method in chore.methods]
