from collections import defaultdict
from collections.abc import Iterable
from decimal import Decimal
from uuid import UUID

from django.shortcuts import get_object_or_404

from compliance.accounts.models import User
from compliance.permits.models import Permit, PermitQuerySet, PermitStatus
from compliance.registry.selectors import get_farm


def permits(farm_id: UUID) -> PermitQuerySet:
    return Permit.objects.filter(farm=farm_id).with_status()


def permits_by_farm(farm_ids: Iterable[UUID]) -> defaultdict[UUID, list[Permit]]:
    found = defaultdict(list)
    for permit in Permit.objects.filter(farm__in=farm_ids).with_status():
        found[permit.farm_id].append(permit)
    return found


def get_permit(user: User, farm_id: UUID, permit_id: UUID) -> Permit:
    return get_object_or_404(permits(get_farm(user, farm_id).id), id=permit_id)


def permit_for(found: Iterable[Permit], year: int) -> Permit | None:
    """Pick one from a farm's permits, which come newest first. A declared one serves only where none is confirmed.

    A later confirmation of the same reference is a correction. Between references the later start decides, so
    entering an old permit afterwards does not push the present one aside.
    """
    found = list(found)
    confirmed = sorted((permit for permit in found if permit.is_confirmed), key=lambda one: one.confirmation or 0)
    last_of_its_start = {(permit.reference, permit.first_year): permit for permit in confirmed}.values()
    corrected = {one.reference: one for one in confirmed if one in last_of_its_start and one.covers(year)}.values()
    declared = next((one for one in found if one.status == PermitStatus.DECLARED and one.covers(year)), None)
    return max(corrected, key=lambda permit: (permit.first_year, permit.confirmation), default=declared)


def required_percent(found: Iterable[Permit], stable_id: UUID, year: int) -> Decimal | None:
    """Return the percentage that binds a stable, which the farm's own word about its permit does not."""
    permit = permit_for(found, year)
    line = permit.line_for(stable_id) if permit and permit.is_confirmed else None
    return Decimal(line["required_percent"]) if line and line["required_percent"] else None


def is_timely_only(found: Iterable[Permit], year: int) -> bool:
    permit = permit_for(found, year)
    return bool(permit and permit.is_confirmed and permit.timely_only)
