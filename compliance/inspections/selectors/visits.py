from datetime import datetime, timedelta
from uuid import UUID

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.http import Http404
from django.shortcuts import get_object_or_404
from django.utils import timezone

from calculations.vocabulary import Kind
from compliance.accounts.access import require_inspector
from compliance.accounts.models import ALL_PROVINCES, Role, User
from compliance.inspections.models import Attachment, Check, InternalNote, Observation, Visit
from compliance.logbook import selectors as logbook
from compliance.logbook.checklist import Point, checklist
from compliance.logbook.models import Entry
from compliance.logbook.querysets import OPENED, EntryQuerySet
from compliance.registry import selectors as registry
from compliance.registry.models import Farm, Stable

NEWS_FOR = timedelta(days=30)
OUT_AT_MOST = timedelta(days=14)
"""A window that has been open for longer was forgotten, and is no claim worth a drive."""


def visits(user: User) -> QuerySet[Visit]:
    """The one definition of who can see a visit."""
    found = Visit.objects.all() if user.is_inspector else started_visits()
    return found.filter(farm__in=registry.farms(user)).select_related("farm", "inspector")


def own_visits(inspector: User) -> QuerySet[Visit]:
    return visits(inspector).filter(inspector=inspector).order_by("date", "farm__name", "id")


def inspectors_for(farm: Farm) -> QuerySet[User]:
    of_the_area = Q(area__in=[ALL_PROVINCES, farm.province]) | Q(retained_farms__farm=farm) if farm.province else Q()
    return User.objects.filter(of_the_area, role=Role.INSPECTOR, is_active=True).distinct().order_by("name", "email")


def started_visits() -> QuerySet[Visit]:
    return Visit.objects.exclude(started_at=None)


def recently_observed(user: User) -> QuerySet[Visit]:
    recent = Observation.objects.filter(visit=OuterRef("id"), recorded_at__gte=timezone.now() - NEWS_FOR)
    return visits(user).filter(Exists(recent))


def get_visit(user: User, visit_id: UUID) -> Visit:
    """A plan is not among the farm's records: looking at one must not show up in who opened those."""
    planned = visits(user).filter(id=visit_id, started_at=None).first()
    return planned or registry.opened(user, visits(user), visit_id)


def get_visit_to_work_on(user: User, visit_id: UUID) -> Visit:
    visit = get_visit(user, visit_id)
    require_inspector(user)
    return visit


def get_stable_at(user: User, visit: Visit, stable_id: UUID) -> Stable:
    return registry.opened(user, registry.stables(user).filter(farm=visit.farm), stable_id)


def observations(visit: Visit) -> QuerySet[Observation]:
    return visit.observations.select_related("stable", "author").prefetch_related("photos", "replies__author")


def get_observation(user: User, visit_id: UUID, observation_id: UUID) -> Observation:
    return get_object_or_404(observations(get_visit(user, visit_id)), id=observation_id)


def get_attachment(user: User, attachment_id: UUID) -> Attachment:
    return registry.opened(user, Attachment.objects.filter(farm__in=registry.farms(user)), attachment_id)


def get_farm_unnoticed(user: User, farm_id: UUID) -> Farm:
    """Get a farm without noting that its records were opened: an inspector's plans and notes are not those."""
    if not user.is_inspector:
        raise Http404
    return get_object_or_404(registry.farms(user), id=farm_id)


def internal_notes(user: User, farm: Farm) -> QuerySet[InternalNote]:
    notes = InternalNote.objects.filter(farm=farm).select_related("author")
    return notes if user.is_inspector else notes.none()


def enrolment_for(visit: Visit, stable: Stable) -> Entry | None:
    return logbook.enrolment(stable, visit.date.year)


def last_enrolment_for(visit: Visit, stable: Stable) -> Entry | None:
    return logbook.enrolments([stable]).filter(year__lte=visit.date.year).last()


def points_for(visit: Visit, stable: Stable) -> list[Point]:
    """A point that failed comes back until it passes, also if the stable no longer claims what it was about."""
    entry = last_enrolment_for(visit, stable)
    points = {point.code: point for point in (checklist(entry.enrolment) if entry else [])}
    others = Check.objects.filter(stable=stable).exclude(visit=visit)
    for check in [*still_failing(others), *visit.checks.filter(stable=stable)]:
        points.setdefault(check.point, Point(check.point, terms=check.terms))
    return list(points.values())


def still_failing(checks: QuerySet[Check]) -> list[Check]:
    """Return the answers of "no" that no later check of the same point in the same stable has put right."""
    failing: dict[tuple[UUID, str], list[Check]] = {}
    for check in checks.select_related("visit").order_by("visit__date", "visit__started_at", "id"):
        earlier = failing.pop((check.stable_id, check.point), [])
        if check.outcome == Check.Outcome.NOT_AS_REQUIRED:
            failing[check.stable_id, check.point] = [*earlier, check]
    return [check for found in failing.values() for check in found]


def claims_at(stable: Stable, instant: datetime, as_known_at: datetime | None = None) -> EntryQuerySet:
    """Return the windows and vacancies that the logbook has for a moment, or had at an earlier time."""
    length = logbook.length_at(stable, as_known_at) if as_known_at else None
    found = logbook.records(stable) if length is None else logbook.entries(stable).current(length)
    return found.filter(kind__in=[Kind.GRAZING, Kind.VACANCY]).touching(instant, instant)


def out_now(user: User) -> EntryQuerySet:
    require_inspector(user)
    now = timezone.now()
    in_use = Q(stable__retired_on=None) | Q(stable__retired_on__gt=timezone.localdate())
    recent = Q(kind=Kind.VACANCY) | Q(kind=Kind.GRAZING, start__gte=now - OUT_AT_MOST)
    found = Entry.objects.filter(OPENED, recent, in_use, start__lte=now, stable__farm__in=registry.farms(user))
    return found.current().select_related("stable__farm").order_by("-start", "id")
