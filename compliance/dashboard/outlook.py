"""The planner's page: where the year stands, where it is heading, and what else it could earn."""

from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Any, Self

from django import forms
from django.utils.translation import gettext_lazy as _

from calculations import measures, planning
from calculations.exact import round_down
from calculations.measures.outcome import Outcome
from calculations.vocabulary import Kind
from compliance.assessments.cases import current_case
from compliance.assessments.selectors import target_of
from compliance.dashboard.chart import Chart
from compliance.logbook.models import Entry
from compliance.permits.selectors import permits, required_percent
from compliance.registry.models import Stable


class PercentField(forms.DecimalField):
    def to_python(self, value: object) -> Any:
        return super().to_python(value.replace(",", ".").removesuffix("%") if isinstance(value, str) else value)


class TargetForm(forms.Form):
    saves_nothing = True

    target = PercentField(
        label=_("Reduction to reach (%)"),
        min_value=0,
        max_value=100,
        decimal_places=2,
        localize=True,
        widget=forms.TextInput({"inputmode": "decimal"}),
    )


class Outlook:
    def __init__(self, stable: Stable, year: int, enrolment: Entry, target: Decimal | None) -> None:
        self.stable, self.case = stable, current_case(stable, year)
        self.measure = enrolment.measure
        required = required_percent(permits(stable.farm_id), stable.id, year)
        self.usual_target = target_of(required, enrolment.committed_percent)
        self.committed = None if self.usual_target is None else Fraction(self.usual_target)
        self.is_required = required is not None and required == self.usual_target
        self.target = self.committed if target is None else Fraction(target)
        self.is_over = year < stable.today().year or not stable.is_in_use(stable.today())
        self.is_empty_now = any(record.is_open for record in self.case.timeline.of(Kind.VACANCY))
        self.pace = None if self.is_over else planning.at_present_pace(self.case)
        self._so_far = measures.judge(self.case)
        self._forecast = measures.judge(self.pace.case) if self.pace else None

    def aiming_at(self, target: Fraction | None) -> Self:
        self.target = target
        return self

    @property
    def earned(self) -> Fraction:
        return round_down(self._so_far.reduction, 1)

    @property
    def forecast(self) -> Fraction | None:
        return round_down(self._forecast.reduction, 1) if self._forecast else None

    @cached_property
    def chart(self) -> Chart:
        year = self.case.calendar
        days_begun = len(year.clip(0, year.day_of(self.case.now) + 1))
        forecast = _running(self._forecast, year.length) if self._forecast else []
        return Chart(year, _running(self._so_far, days_begun), forecast, self.committed)

    @cached_property
    def need(self) -> planning.Need | None:
        if self.target is None:
            return None
        if self.is_over and self.earned < self.target:
            return planning.Need(state="out_of_reach", percent=self.earned)
        return planning.need(self.case, self.target)

    @cached_property
    def recommended(self) -> planning.Alternative | None:
        return planning.recommended(self.alternatives, self.case.enrolment.states()[-1], self.target)

    @property
    def recommendation_falls_short(self) -> bool:
        best = self.recommended
        return best is not None and Fraction(best.result["reduction_percent"]) < (self.target or 0)

    @cached_property
    def alternatives(self) -> list[planning.Alternative]:
        hours = int(Decimal((self._forecast or self._so_far).figures.get("counted_hours", 0)))
        own = self.case.enrolment.measure
        return sorted(planning.alternatives(self.case, hours), key=lambda one: one.enrolment.measure != own)


def _running(outcome: Outcome, days: int) -> list[Fraction]:
    return [outcome.earned_by(first_days) for first_days in range(days + 1)]
