"""What daily grazing has in common under the advice and under the former Dutch rule."""

from dataclasses import replace
from datetime import date, datetime
from fractions import Fraction

from calculations.case import Case
from calculations.measures.daily_grazing import planning
from calculations.measures.definition import MeasureRules
from calculations.measures.forecasting import Need, Pace
from calculations.messages import gettext_noop
from calculations.records import Record
from calculations.result import Finding
from calculations.times import MICROSECOND, Moment, from_micros
from calculations.vocabulary import Kind

ALL_GO_OUT = gettext_noop("All animals go out together. Only the sick bay stays in.")


class GrazingRules(MeasureRules):
    def longest_average(self) -> int:
        return 1

    def chores_start(self, case: Case, away: Record) -> datetime:
        return away.start.instant

    def spoilers(self, case: Case, away: Record) -> list[Finding]:
        out_too = [one for one in case.records if away.group and one.group and one.is_open]
        ended = [one._replace(end=Moment(from_micros(case.now) + MICROSECOND)) for one in {away, *out_too}]
        events = [record for record in case.records if record.kind in (Kind.SOILING, Kind.ANIMALS_INSIDE)]
        bare = replace(case.enrolment, interventions=frozenset(), changes=())
        alone = replace(case, records=[*ended, *events], enrolment=bare)
        can_mend = ("too_short", "not_cleaned_in_time")
        return [found for found in self.judge(alone).findings if found["until"] and found["code"] not in can_mend]

    def need(self, case: Case, target: Fraction, start: int) -> Need:
        return planning.hours_needed(self, case, target, start)

    def pace(self, case: Case, today: date) -> Pace:
        return planning.with_last_season(planning.repeating_recent_days(case, today), case, today)
