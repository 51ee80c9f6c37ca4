from uuid import UUID

from django.db.models import QuerySet
from django.http import Http404
from django.shortcuts import get_object_or_404

from compliance.accounts.access import require_admin
from compliance.accounts.models import User
from compliance.factors.models import DAY_NUMBERS, Campaign, Site
from compliance.registry import selectors as registry
from compliance.registry.models import Stable
from compliance.registry.selectors import named_or_numbered


def sites(user: User) -> QuerySet[Site]:
    """Measurements are seen by those who see the stable's logbook."""
    return Site.objects.filter(stable__in=registry.stables(user)).select_related("campaign", "stable__farm")


def campaigns(user: User) -> QuerySet[Campaign]:
    return Campaign.objects.filter(id__in=sites(user).values("campaign"))


def get_campaign(user: User, campaign_id: UUID) -> Campaign:
    return get_object_or_404(campaigns(user), id=campaign_id)


def get_site(user: User, campaign_id: UUID, stable_id: UUID, number: int = 1) -> Site:
    if number not in DAY_NUMBERS:
        raise Http404
    return get_object_or_404(sites(user), campaign=campaign_id, stable=registry.get_stable(user, stable_id))


def get_stable_for_grants(user: User, stable_id: UUID) -> Stable:
    """An admin sees no logbook, but can record a decision."""
    return get_object_or_404(Stable, id=stable_id) if user.is_admin else registry.get_stable(user, stable_id)


def find_stables(admin: User, text: str) -> QuerySet[Stable]:
    require_admin(admin)
    found = (
        Stable.objects.filter(farm__in=registry.all_farms().filter(named_or_numbered(text)))
        if text
        else Stable.objects.none()
    )
    return found.select_related("farm").order_by("farm__name", "name", "id")
