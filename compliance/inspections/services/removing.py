"""What has been kept for as long as the service has set. Nothing goes until an admin confirms it."""

from collections.abc import Collection
from datetime import datetime
from uuid import UUID

from django.db import transaction
from django.db.models import Exists, Max, OuterRef, Q, QuerySet
from django.utils import timezone

from compliance.accounts.access import require_admin
from compliance.accounts.models import User
from compliance.inspections.models import Attachment, Case, Removal, Service, SignedReport, Visit
from compliance.inspections.selectors.cases import SETTLED, kept


def cases_due() -> QuerySet[Case]:
    """The term runs from the last thing that was added."""
    found = kept(Case.objects.filter(SETTLED)).annotate(since=Max("steps__recorded_at")).order_by("since", "id")
    years = Service.get().case_years
    return found.filter(since__lte=_years_ago(years)) if years else found.none()


def visits_due() -> QuerySet[Visit]:
    """Photos stay for as long as a case may need them: one from that visit, or any of the farm that is not settled."""
    needed = kept(Case.objects.filter(Q(visit=OuterRef("id")) | ~SETTLED, farm=OuterRef("farm")))
    photos = Attachment.objects.filter(observation__visit=OuterRef("id"))
    found = Visit.objects.filter(Exists(photos), ~Exists(needed)).order_by("date", "id")
    years = Service.get().photo_years
    return found.filter(finished_at__lte=_years_ago(years)) if years else found.none()


@transaction.atomic
def remove(*, admin: User, ids: Collection[UUID]) -> int:
    """Remove those of the confirmed cases and visits' photos that are still due. Return how many."""
    require_admin(admin)
    list(Case.objects.filter(id__in=ids).select_for_update(no_key=True))
    cases, visits = list(cases_due().filter(id__in=ids)), list(visits_due().filter(id__in=ids))
    Removal.objects.bulk_create(Removal(id=one.pk, admin=admin) for one in (*cases, *visits))
    Attachment.objects.filter(Q(step__case__in=cases) | Q(observation__visit__in=visits)).delete()
    # The signed reports show the photos. They are signed anew without them.
    SignedReport.objects.filter(report__visit__in=visits).delete()
    for case in cases:
        case.actions.all().delete()
        case.steps.all().delete()
    return len(cases) + len(visits)


def _years_ago(years: int) -> datetime:
    now = timezone.now()
    return now.replace(year=now.year - years, day=min(now.day, 28) if now.month == 2 else now.day)
