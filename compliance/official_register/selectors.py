from uuid import UUID

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.shortcuts import get_object_or_404

from compliance.accounts.access import require_official
from compliance.accounts.models import User
from compliance.registry import selectors as registry
from compliance.registry.models import Farm, FarmRole, Membership


def identifiable_farms(user: User) -> QuerySet[Farm]:
    """An admin sees no logbook, but keeps the register, and so sees who a farm is."""
    require_official(user)
    return registry.all_farms() if user.is_admin else registry.farms(user)


def registered_farms(user: User, text: str = "") -> QuerySet[Farm]:
    """Each has `is_claimed`."""
    owners = Membership.objects.filter(farm=OuterRef("id"), role=FarmRole.OWNER)
    found = identifiable_farms(user).filter(registry.named_or_numbered(text) | Q(address__icontains=text))
    return found.filter(is_registered=True).annotate(is_claimed=Exists(owners)).select_related("claim_code")


def get_registered_farm(user: User, farm_id: UUID) -> Farm:
    return get_object_or_404(registered_farms(user), id=farm_id)
