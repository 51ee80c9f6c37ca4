from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any
from uuid import UUID

from django.db.models import Exists, F, OuterRef, Q, QuerySet
from django.utils import timezone

from compliance.assessments.freshness import has_new_entries, is_outdated_by_itself, outdated_by_itself
from compliance.assessments.models import Assessment
from compliance.logbook import selectors as logbook
from compliance.logbook.models import Entry
from compliance.logbook.querysets import EntryQuerySet
from compliance.registry.models import Stable
from compliance.web.prepared import prepared


@dataclass(frozen=True)
class Standing:
    """An enrolled year of a stable, with its latest assessment."""

    stable: Stable
    year: int
    enrolment: Entry
    assessment: Assessment | None
    up_to_date: bool

    @property
    def shortfall(self) -> Decimal | None:
        """The percentage points still lacking, if there is both a commitment and a figure."""
        committed = self.enrolment.committed_percent
        if committed is None or self.assessment is None:
            return None
        return max(committed - self.assessment.reduction_percent, Decimal(0))

    @property
    def year_has_ended(self) -> bool:
        return self.year < self.stable.today().year


def standings(stables: Sequence[Stable], year: int | None = None, *, with_results: bool = False) -> list[Standing]:
    """Oldest year first. The same few queries for any number of stables, unless they have unchecked entries."""
    by_id = {stable.id: stable for stable in stables}
    in_year = Q() if year is None else Q(year=year)
    stored = _to_check(with_results).filter(in_year, stable__in=stables)
    assessments = {(assessment.stable_id, assessment.year): assessment for assessment in stored}
    return [
        _standing(
            by_id[enrolment.stable_id], enrolment, assessments.get((enrolment.stable_id, enrolment.enrolled_year))
        )
        for enrolment in logbook.enrolments(stables).filter(in_year)
    ]


def standings_of(stable: Stable) -> list[Standing]:
    """`standings` for one stable, by prepared queries."""
    assessments = {assessment.year: assessment for assessment in stored_assessments(stable_id=stable.id)}
    return [
        _standing(stable, entry, assessments.get(year)) for year, entry in logbook.enrolments_by_year(stable).items()
    ]


def standing(stable: Stable, year: int) -> Standing | None:
    if enrolment := logbook.enrolment(stable, year):
        return _standing(stable, enrolment, next(iter(_with_result(stable_id=stable.id, year=year)), None))
    return None


@prepared
def stored_assessments(*, stable_id: UUID) -> QuerySet[Assessment]:
    """Without their results."""
    return _to_check(with_results=False).filter(stable=stable_id)


@prepared
def _with_result(*, stable_id: UUID, year: int) -> QuerySet[Assessment]:
    return _to_check(with_results=True).filter(stable=stable_id, year=year)


def _to_check(with_results: bool) -> QuerySet[Assessment]:
    wanted = Assessment.objects.all() if with_results else Assessment.objects.defer("result")
    return wanted.annotate(length=logbook.length_of("stable"), retires=F("stable__retired_on"))


def _standing(stable: Stable, enrolment: Entry, assessment: Any) -> Standing:
    """Of an assessment from `_to_check`, if there is one."""
    up_to_date = (
        assessment is not None
        and not is_outdated_by_itself(assessment, assessment.retires, timezone.now())
        and (assessment.length == assessment.checked_through or not has_new_entries(assessment))
    )
    return Standing(stable, enrolment.enrolled_year, enrolment, assessment, up_to_date)


def stables_to_check() -> Iterable[UUID]:
    """Stables with a year that was never assessed, is outdated, or has entries that nobody has looked at yet."""
    behind = Assessment.objects.annotate(length=logbook.length_of("stable")).filter(
        outdated_by_itself(timezone.now()) | Q(length__gt=F("checked_through"))
    )
    return behind.values_list("stable", flat=True).union(never_assessed().values_list("stable", flat=True))


def never_assessed() -> EntryQuerySet:
    assessed = Assessment.objects.filter(stable=OuterRef("stable"), year=OuterRef("year"))
    return Entry.objects.enrolments().filter(~Exists(assessed)).current()
