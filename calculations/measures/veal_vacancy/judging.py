"""A day counts once the floor is cleared, if the pit was emptied promptly or no air moves over it."""

from __future__ import annotations

from fractions import Fraction
from typing import TYPE_CHECKING

import numpy as np

from calculations.case import Case
from calculations.local_year import Flags, LocalYear, local_year
from calculations.measures.empty_periods import EmptyPeriods, Period
from calculations.measures.outcome import Outcome, climb, step, working
from calculations.records import Record
from calculations.times import DAY
from calculations.vocabulary import Correction, Kind, VentilationState

if TYPE_CHECKING:
    from calculations.measures.veal_vacancy.rules import VealVacancyRules

STILL_AIR = {"ventilation": [VentilationState.OFF.value, VentilationState.MINIMAL.value]}


def judge(case: Case, rules: VealVacancyRules) -> Outcome:
    numbers = range(case.year - case.enrolment.averaging_years + 1, case.year + 1)
    years = [_count_year(case, local_year(number, case.enrolment.timezone), rules) for number in numbers]
    totals = [Fraction(int(empty.sheet.counted.sum()), DAY) for empty in years]
    this_year, days = years[-1], int(totals[-1])
    readings = set().union(*(empty.readings for empty in years))

    steps = [step("empty_days", days, "days", periods=len(this_year.periods), days=working(totals[-1]))]
    mean = sum(totals, Fraction()) / len(totals)
    if len(years) > 1:
        steps.append(step("mean_days", mean, "days", totals=list(map(working, totals)), years=list(numbers)))
        readings |= {"averaging", "average-as-agreed"}
    percent, last_step, shortfall = climb(case, rules.steps, mean if len(years) > 1 else days)

    def earned_by(first_days: int) -> Fraction:
        so_far = Fraction(this_year.sheet.counted_in_first(first_days), DAY)
        return rules.steps.reached(sum(totals[:-1], so_far) / len(totals))[1]

    return Outcome(
        reduction=percent,
        sheet=this_year.sheet,
        findings=[*(finding for empty in years for finding in empty.sheet.findings), *shortfall],
        steps=[*steps, last_step],
        figures={"counted_days": days},
        readings=readings,
        earned_by=earned_by,
    )


def _count_year(case: Case, year: LocalYear, rules: VealVacancyRules) -> EmptyPeriods:
    empty = EmptyPeriods(case, year, int(rules.prompt_days.value))
    cleared, pit = case.timeline.events(Kind.FLOOR_CLEARED), case.timeline.events(Kind.PIT_EMPTIED)
    ventilation = _ventilation_per_day(case, year)
    is_still = np.array([record is not None and record.state != VentilationState.ACTIVE for record in ventilation])
    is_active = np.array([record is not None for record in ventilation]) & ~is_still
    is_strict = case.heeds(Correction.CLEANING_AFTER_THE_ANIMALS)
    for period in empty.periods:
        countable = empty.after_required(
            period, cleared, code="floor_not_cleared", late_reading="late-clearing", after_the_animals=is_strict
        )
        since_leaving = empty.for_the_pit(period)
        emptied = empty.first_event(since_leaving, pit, after_the_animals=is_strict)
        if emptied and empty.is_prompt(since_leaving, emptied[1]):
            over_a_full_pit = np.arange(year.length) < emptied[1] * case.heeds(Correction.FANS_OVER_A_FULL_PIT)
            counts = ~(is_active & over_a_full_pit)
            _note_fans(empty, period, ventilation, counts, emptied[1])
        else:
            counts = is_still
            _note_ventilation(empty, since_leaving, ventilation)
        days = slice(countable.days.start, countable.days.stop)
        empty.sheet.counted[days] += countable.per_day() * (counts & ~empty.ruled_out)[days]
    if empty.sheet.counted[is_active].any():
        empty.readings.add("drying-days")
    return empty


def _note_fans(
    empty: EmptyPeriods, period: Period, ventilation: list[Record | None], counts: Flags, pit_day: int
) -> None:
    for day in period.empty.days:
        if not counts[day] and (record := ventilation[day]):
            found = {"ventilation": VentilationState.ACTIVE.value, "pit": empty.year.date_of(pit_day).isoformat()}
            empty.sheet.lose("ventilation_active", range(day, day + 1), [record, *period.records], STILL_AIR, found)


def _ventilation_per_day(case: Case, year: LocalYear) -> list[Record | None]:
    """Return the record that decides for each day: an active one, if there is any."""
    records = case.timeline.of(Kind.VENTILATION)
    return year.last_covering(sorted(records, key=lambda record: record.state == VentilationState.ACTIVE))


def _note_ventilation(empty: EmptyPeriods, period: Period, ventilation: list[Record | None]) -> None:
    pit_may_follow, days_ended = empty.can_still_be_prompt(period), empty.year.days_ended_by(empty.now)
    causes, blamed = empty.blame(period)
    for day in period.empty.days:
        record, days = ventilation[day], range(day, day + 1)
        if record is None:
            for_now = pit_may_follow or day >= days_ended
            records, found = [*causes, *period.records], {"ventilation": None, **blamed}
            empty.sheet.lose("ventilation_not_logged", days, records, STILL_AIR, found, for_now=for_now)
        elif record.state == VentilationState.ACTIVE:
            records, found = [*causes, record, *period.records], {"ventilation": record.state.value, **blamed}
            empty.sheet.lose("ventilation_active", days, records, STILL_AIR, found, for_now=pit_may_follow)
