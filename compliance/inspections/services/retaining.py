"""A farm that moves to another province stays with the inspectors who have work there."""

from datetime import timedelta
from uuid import UUID

from django.db.models import Q
from django.utils import timezone

from compliance.inspections.models import Step, Visit
from compliance.inspections.models.cases import CLOSING
from compliance.logbook.models import AuthorRole
from compliance.registry.models import Farm, RetainedFarm

AFTERCARE = timedelta(days=30)
"""After finishing a visit an inspector still reads its report, and may open a case from it."""


def retain(farm: Farm) -> None:
    retained = (RetainedFarm(farm=farm, inspector_id=one) for one in _inspectors_at_work(farm.id, timedelta()))
    RetainedFarm.objects.bulk_create(retained, ignore_conflicts=True)


def let_go_of_finished_farms() -> None:
    for retained in RetainedFarm.objects.all():
        if retained.inspector_id not in _inspectors_at_work(retained.farm_id, AFTERCARE):
            retained.delete()


def _inspectors_at_work(farm_id: UUID, lately: timedelta) -> set[UUID]:
    since = timezone.now() - lately
    visits = Visit.objects.filter(Q(finished_at=None) | Q(finished_at__gt=since), farm=farm_id)
    steps = Step.objects.filter(case__farm=farm_id, role=AuthorRole.INSPECTOR)
    steps = steps.filter(~Q(case__state__in=CLOSING) | Q(recorded_at__gt=since))
    return {*visits.values_list("inspector", flat=True), *steps.values_list("author", flat=True)}
