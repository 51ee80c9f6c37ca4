"""All that an inspector takes along about one stable."""

from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import Any

from django.utils import timezone

from calculations.vocabulary import Kind
from compliance.inspections.forms.visits import ChecklistForm, ObservationForm
from compliance.inspections.models import Check, Lead, Observation, Visit
from compliance.inspections.selectors import visits as selectors
from compliance.logbook import selectors as logbook
from compliance.logbook.checklist import Point
from compliance.logbook.models import Entry, Hold
from compliance.permits.models import Permit
from compliance.permits.terms import PermitLine
from compliance.registry.models import Stable

PASSES_SHOWN, OTHERS_SHOWN = 3, 5


@dataclass
class Stop:
    visit: Visit
    stable: Stable
    permit: Permit | None
    observations: list[Observation]
    now: datetime

    @cached_property
    def last_enrolment(self) -> Entry | None:
        return selectors.last_enrolment_for(self.visit, self.stable)

    @property
    def enrolment(self) -> Entry | None:
        return self.last_enrolment if self.last_enrolment and self.last_enrolment.year == self.visit.date.year else None

    @cached_property
    def points(self) -> list[Point]:
        return selectors.points_for(self.visit, self.stable)

    @cached_property
    def outcomes(self) -> dict[str, Any]:
        return dict(self.visit.checks.filter(stable=self.stable).values_list("point", "outcome"))

    @property
    def failed(self) -> list[Point]:
        return [point for point in self.points if self.outcomes.get(point.code) == Check.Outcome.NOT_AS_REQUIRED]

    @property
    def checklist(self) -> ChecklistForm:
        return ChecklistForm(points=self.points, initial=self.outcomes, auto_id=f"{self.stable.id}-%s")

    @property
    def observation_form(self) -> ObservationForm:
        start = timezone.localtime(self.now, self.stable.zone).isoformat(timespec="minutes")
        measure = self.enrolment.details["measure"] if self.enrolment else None
        options: dict[str, Any] = {"initial": {"start": start}, "auto_id": f"{self.stable.id}-%s"}
        return ObservationForm(measure=measure, days=[self.visit.date], **options)

    @property
    def line(self) -> PermitLine | None:
        return self.permit.line_for(self.stable.id) if self.permit else None

    @property
    def holds(self) -> list[Hold]:
        return logbook.holds_in(self.stable, self.visit.date.year)

    @cached_property
    def claims(self) -> list[Entry]:
        return list(selectors.claims_at(self.stable, self.now))

    @cached_property
    def lead(self) -> Lead | None:
        return Lead.objects.filter(stable=self.stable, year=self.visit.date.year).first()

    @property
    def latest(self) -> list[Entry]:
        passes = logbook.records(self.stable, kind=Kind.CLEANING)[:PASSES_SHOWN]
        others = logbook.records(self.stable).exclude(kind=Kind.CLEANING)[:OTHERS_SHOWN]
        return sorted([*passes, *others], key=lambda entry: entry.start, reverse=True)
