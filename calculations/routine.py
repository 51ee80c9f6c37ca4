"""What a measure asks of a farmer while the animals are away, and by when."""

from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from fractions import Fraction
from math import floor

from calculations.case import Case
from calculations.enrolment import Enrolment
from calculations.measures import judge
from calculations.measures.daily_grazing.conditions import cleaning_need
from calculations.measures.daily_grazing.windows import sick_bay_capacity
from calculations.measures.empty_periods import EmptyPeriods
from calculations.records import Record
from calculations.result import Finding
from calculations.rulesets import schema
from calculations.timeline import Series
from calculations.times import HOUR, MICROSECOND, Moment, from_micros, midnight, to_micros
from calculations.vocabulary import MECHANICAL, CleaningNeed, Floor, Kind, Method

SCRAPING = (Method.SCRAPER, Method.ROBOT)
METHODS_PER_NEED: dict[CleaningNeed, dict[str, tuple[Method, ...]]] = {
    CleaningNeed.ANY: {"clean": (*SCRAPING, Method.MANUAL, Method.WATER)},
    CleaningNeed.MECHANICAL: {"scrape": SCRAPING},
    CleaningNeed.WATER: {"flush": (Method.WATER,)},
    CleaningNeed.MECHANICAL_OR_WATER: {"scrape_or_flush": (*SCRAPING, Method.WATER)},
    CleaningNeed.MECHANICAL_AND_WATER: {"scrape": SCRAPING, "flush": (Method.WATER,)},
}


@dataclass(frozen=True)
class Chore:
    code: str
    kind: Kind
    within: timedelta | None = None
    """For cleaning: how long after turnout it may be done."""
    within_dates: int | None = None
    """For an empty stable: on how many dates after the first it is still prompt."""
    methods: tuple[Method, ...] = ()
    least_litres: Fraction = Fraction()
    unless_prompt: str = ""
    """The chore that, done promptly, makes this one needless."""

    @property
    def is_daily(self) -> bool:
        return self.kind == Kind.VENTILATION

    @property
    def robot_can_do_it(self) -> bool:
        return not MECHANICAL.isdisjoint(self.methods)


@dataclass(frozen=True)
class Routine:
    kind: Kind
    """The record that opens when the animals leave."""
    chores: tuple[Chore, ...] = ()
    counts_after: timedelta | None = None
    sick_bay_places: int | None = None


def routine(enrolment: Enrolment) -> Routine | None:
    match enrolment.rules.measures.get(enrolment.measure):
        case schema.DailyGrazingRules() as rules:
            return Routine(
                Kind.GRAZING,
                _cleaning_chores(enrolment, rules),
                _duration(rules.shortest_window),
                sick_bay_capacity(enrolment, rules.sick_bay_share),
            )
        case schema.HourThresholdRules() as rules:
            return Routine(Kind.GRAZING, sick_bay_places=sick_bay_capacity(enrolment, rules.sick_bay_share))
        case schema.ContinuousGrazingRules() as rules:
            pit = Chore("empty_pit", Kind.PIT_EMPTIED, within_dates=int(rules.prompt_days.value))
            return Routine(Kind.VACANCY, () if enrolment.floor == Floor.LITTERED else (pit,))
        case schema.VealVacancyRules() as rules:
            dates = int(rules.prompt_days.value)
            chores = (
                Chore("clear_floor", Kind.FLOOR_CLEARED, within_dates=dates),
                Chore("empty_pit", Kind.PIT_EMPTIED, within_dates=dates),
                Chore("log_ventilation", Kind.VENTILATION, unless_prompt="empty_pit"),
            )
            return Routine(Kind.VACANCY, chores)
        case None:
            return None


def chores_start(case: Case, away: Record) -> datetime:
    """When the clock started for the chores. An interruption of an empty period starts it anew."""
    rules = case.enrolment.rules.measures.get(case.enrolment.measure)
    if away.is_open and isinstance(rules, schema.ContinuousGrazingRules | schema.VealVacancyRules):
        is_littered = isinstance(rules, schema.ContinuousGrazingRules) and case.enrolment.floor == Floor.LITTERED
        periods = EmptyPeriods(case, case.calendar, int(rules.prompt_days.value), litter_matters=is_littered).periods
        return next((from_micros(period.start) for period in periods if period.is_open), away.start.instant)
    return away.start.instant


def deadline(case: Case, chore: Chore, start: datetime) -> datetime | None:
    """The last instant that is in time."""
    if chore.within_dates is not None:
        zone = case.enrolment.timezone
        return midnight(start.astimezone(zone).date() + timedelta(days=chore.within_dates + 1), zone) - MICROSECOND
    return None if chore.within is None else start + chore.within


def done_by(case: Case, chore: Chore, start: datetime) -> list[Record]:
    """The records that do a chore: a cleaning in time, the first emptying or clearing, or today's ventilation."""
    zone = case.enrolment.timezone
    if chore.is_daily:
        today = from_micros(case.now).astimezone(zone).date()
        logged = case.timeline.of(chore.kind)
        return [
            one for one in logged if one.start.local(zone).date() <= today <= (one.end or one.start).local(zone).date()
        ]
    if chore.within is None:
        first_midnight = midnight(start.astimezone(zone).date(), zone)
        return [record for record in case.timeline.of(chore.kind) if record.start.instant >= first_midnight][:1]

    def in_time(series: Series) -> range:
        return series.within(to_micros(start), to_micros(start + (chore.within or timedelta())))

    timeline = case.timeline
    flushed = timeline.water.litres(in_time(timeline.water)) >= chore.least_litres
    counting = [timeline.mechanical, timeline.manual, *([timeline.water] if flushed else [])]
    return [record for series in counting for record in series.named(in_time(series)) if record.method in chore.methods]


def spoilers(case: Case, window: Record) -> list[Finding]:
    """What keeps an open window from counting, however long the herd stays out and whatever is cleaned."""
    ended = window._replace(end=Moment(from_micros(case.now) + MICROSECOND))
    events = [record for record in case.records if record.kind in (Kind.SOILING, Kind.ANIMALS_INSIDE)]
    alone = replace(case, records=[ended, *events], enrolment=replace(case.enrolment, interventions=frozenset()))
    can_mend = ("too_short", "not_cleaned_in_time")
    return [found for found in judge(alone).findings if found["until"] and found["code"] not in can_mend]


def _cleaning_chores(enrolment: Enrolment, rules: schema.DailyGrazingRules) -> tuple[Chore, ...]:
    assert enrolment.floor is not None
    need = cleaning_need(rules, enrolment.floor, enrolment.interventions)
    litres = Fraction() if need == CleaningNeed.ANY else rules.flush_volume.value
    return tuple(
        Chore(code, Kind.CLEANING, within=_duration(rules.cleaning_deadline), methods=methods, least_litres=litres)
        for code, methods in METHODS_PER_NEED[need].items()
    )


def _duration(hours: schema.Figure) -> timedelta:
    return floor(hours.value * HOUR) * MICROSECOND
