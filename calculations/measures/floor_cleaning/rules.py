"""The floor earns its row of the table, with a full day's need on every day.

Source: WeComV, advies over beweiding per vloertype, Tabel 2.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date, datetime
from fractions import Fraction

import numpy as np

from calculations.case import Case
from calculations.enrolment import Enrolment
from calculations.exact import fixed, round_down
from calculations.measures import disallowed
from calculations.measures.chores import DailyCleaning
from calculations.measures.daily_grazing import rules as daily_grazing
from calculations.measures.daily_grazing.floor_year import FloorYear, mean_percent
from calculations.measures.daily_grazing.planning import cleaning_every_day, cleaning_needed, repeating_recent_days
from calculations.measures.definition import CONTROL_POINTS, ControlPoint, MeasureRules
from calculations.measures.forecasting import Need, Option, Pace, supposing
from calculations.measures.outcome import Outcome, step, working
from calculations.measures.sheet import Sheet
from calculations.messages import gettext_noop
from calculations.records import Record
from calculations.result import Finding
from calculations.rulesets.schema import Fit
from calculations.rulesets.tables import MeasureTable
from calculations.vocabulary import Kind, Scope
from calculations.wording.language import Language

KINDS = (Kind.CLEANING, Kind.CLEANING_TOTAL, Kind.DISALLOWED)


@dataclass(frozen=True)
class FloorCleaningRules(MeasureRules):
    table: daily_grazing.DailyGrazingRules

    def judge(self, case: Case) -> Outcome:
        sheet = Sheet(case.calendar)
        disallowed.enter(case, sheet, Scope.FLOOR)
        floor = FloorYear(case, self.table, time_outside=np.zeros_like(sheet.counted))
        floor.enter(sheet)
        percent = mean_percent(floor.earned(), case.calendar.length)
        rounded = step("rounded_percent", percent, "%", self.table.floor_source, places=1, sum=working(percent))
        return Outcome(
            reduction=percent,
            sheet=sheet,
            findings=sheet.findings,
            steps=[floor.step(), rounded],
            figures={"floor_percent": fixed(percent, 2)},
            readings=floor.readings(),
            earned_by=lambda days: mean_percent(floor.earned(), days),
        )

    def reach(self, case: Case) -> tuple[int, int]:
        return case.calendar.start, case.calendar.end

    def longest_average(self) -> int:
        return 1

    def rewards_interventions(self) -> bool:
        return True

    def in_brief(self, language: Language) -> list[str]:
        lines = (
            gettext_noop("The cows may stay in, or come and go as they like."),
            gettext_noop("A scraper, robot or water cleans the floor several times a day."),
            gettext_noop("The robot’s log shows it, or you confirm it with a tap."),
        )
        return list(map(language.say, lines))

    def daily_cleaning(self, enrolment: Enrolment) -> list[DailyCleaning]:
        return self.table.daily_cleaning(enrolment)

    def routine(self, enrolment: Enrolment) -> None:
        return None

    def chores_start(self, case: Case, away: Record) -> datetime:
        return away.start.instant

    def spoilers(self, case: Case, away: Record) -> list[Finding]:
        return []

    def control_points(self, enrolment: Enrolment) -> list[ControlPoint]:
        return [ControlPoint("frequency", f"{self.table.floor_source.document}, {CONTROL_POINTS}")]

    def need(self, case: Case, target: Fraction, start: int) -> Need:
        return cleaning_needed(self, case, target, start)

    def pace(self, case: Case, today: date) -> Pace:
        return replace(repeating_recent_days(case, today), grazing_until=None)

    def options(self, blank: Case, fit: Fit, hours: int, enrolled: Enrolment) -> Iterator[Option]:
        bare = blank.enrolment
        assert bare.floor is not None
        claims = self.table.claims_to_compare(bare.floor, enrolled) if bare.emission_factor is None else []
        cleaning = cleaning_every_day(blank, blank.calendar.date_of(0))
        cases = (supposing(replace(blank, enrolment=replace(bare, interventions=claim)), cleaning) for claim in claims)
        return map(Option, sorted(cases, key=lambda case: round_down(self.judge(case).reduction, 1)))


def parse(table: MeasureTable) -> FloorCleaningRules:
    return FloorCleaningRules(daily_grazing.parse(table.of(table.data["floor_table_of"])))
