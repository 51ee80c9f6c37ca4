"""A logbook as it stood at an earlier moment, and what has been done to it since."""

from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property

from django.db.models import Q
from django.utils import timezone

from calculations import Case, Result
from calculations.assessment import judge
from compliance.assessments.cases import load_case
from compliance.logbook import selectors as logbook
from compliance.logbook.models import Action
from compliance.logbook.querysets import EntryQuerySet
from compliance.registry.models import Stable
from compliance.statements.composing import calendar_year


@dataclass
class AsItStood:
    stable: Stable
    year: int
    at: datetime

    @cached_property
    def length(self) -> int:
        return logbook.length_at(self.stable, self.at)

    @cached_property
    def then(self) -> Result | None:
        return self.result_at(self.length)

    def result_at(self, length: int) -> Result | None:
        case = self._case(length, self.at)
        return judge(case) if case else None

    @cached_property
    def with_hindsight(self) -> Result | None:
        """Assess that moment by today's logbook. It differs from `then` by the changes, and not by the days since."""
        if (case := self._todays_case) is None:
            return None
        begun = [record for record in case.records if record.start.instant <= self.at]
        return judge(replace(case, records=begun, as_of=min(self.at, case.as_of or self.at)))

    @cached_property
    def now(self) -> Result | None:
        return judge(self._todays_case) if self._todays_case else None

    def records(self) -> EntryQuerySet:
        within = calendar_year(self.stable, self.year)
        found = logbook.entries(self.stable).records().current(self.length).touching(within.start, within.end)
        return found.order_by("-start", "-sequence")

    def changes(self) -> EntryQuerySet:
        """Later entries that amend something, or add to the time before that moment."""
        return self._later().filter(~Q(action=Action.ADD) | Q(start__lte=self.at)).order_by("-sequence")

    def added_since(self) -> int:
        return self._later().filter(action=Action.ADD, start__gt=self.at).count()

    def _later(self) -> EntryQuerySet:
        within = calendar_year(self.stable, self.year)
        return logbook.entries(self.stable).filter(sequence__gt=self.length).ever_touching(within.start, within.end)

    @cached_property
    def _todays_case(self) -> Case | None:
        return self._case(logbook.head(self.stable).length, timezone.now())

    def _case(self, length: int, now: datetime) -> Case | None:
        if not logbook.enrolments([self.stable], up_to=length).filter(year=self.year).exists():
            return None
        return load_case(self.stable, self.year, length=length, now=min(now, timezone.now())).case
