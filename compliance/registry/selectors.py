import re
from typing import TypeVar
from uuid import UUID

from django.db.models import Count, Model, Prefetch, Q, QuerySet
from django.shortcuts import get_object_or_404
from django.utils import timezone

from compliance.accounts.access import require_admin
from compliance.accounts.models import ALL_PROVINCES, Role, User
from compliance.accounts.secrets import digest
from compliance.registry.access import require_member
from compliance.registry.models import Farm, FarmChange, FarmRole, Invitation, Membership, Opening, Stable

WORDS_SEARCHED = 8
MOST_FARMS_AS_CARDS = 4
"""Someone with more farms than this works from a table."""

Found = TypeVar("Found", bound=Model)


def all_farms() -> QuerySet[Farm]:
    return Farm.objects.filter(merged_into=None)


def farms(user: User) -> QuerySet[Farm]:
    """The one definition of who can see a farm. Admins and analysts see none."""
    if user.role == Role.FARMER:
        return Farm.objects.filter(memberships__user=user)
    if user.area == ALL_PROVINCES:
        return all_farms()
    if user.role == Role.INSPECTOR:
        return all_farms().filter(Q(province__in=[user.area, ""]) | Q(id__in=user.retained_farms.values("farm")))
    return Farm.objects.none()


def is_open_to(user: User, farm: Farm) -> bool:
    return user.is_active and farms(user).filter(id=farm.id).exists()


def search_farms(user: User, text: str) -> QuerySet[Farm]:
    return farms(user).filter(named_or_numbered(text) | Q(address__icontains=text))


def named_or_numbered(text: str) -> Q:
    matches, digits = Q(name__icontains=text), re.sub(r"[.\s]", "", without_country(text))
    if re.fullmatch("[0-9]{6,20}", digits):
        # Farm and herd numbers are stored as they were typed.
        typed = "[. ]*".join(digits)
        return matches | Q(enterprise_number=digits) | Q(farm_number__regex=typed) | Q(herd_number__regex=typed)
    return matches | Q(farm_number__iexact=text) | Q(herd_number__iexact=text) if text else matches


def words_to_search(text: str) -> list[str]:
    return without_country(text).split()[:WORDS_SEARCHED]


def without_country(text: str) -> str:
    """Official numbers are written with and without their BE."""
    return re.sub(r"\bBE\s*(?=[0-9])", "", text, flags=re.IGNORECASE)


def stables(user: User) -> QuerySet[Stable]:
    return Stable.objects.filter(farm__in=farms(user)).select_related("farm")


def get_farm(user: User, farm_id: UUID) -> Farm:
    return opened(user, farms(user), farm_id)


def opened(user: User, visible: QuerySet[Found], found_id: UUID) -> Found:
    """Get a farm, or something of one. If the user is from outside the farm, it can see that they looked."""
    found = get_object_or_404(visible, id=found_id)
    farm_id = getattr(found, "farm_id", found_id)
    if user.is_inspector or user.memberships.filter(farm=farm_id, role=FarmRole.ADVISER).exists():
        _note_opening(user, farm_id)
    return found


def _note_opening(user: User, farm_id: UUID) -> None:
    as_who = {"as_inspector": user.is_inspector}
    Opening.objects.get_or_create(farm_id=farm_id, user=user, day=timezone.localdate(), defaults=as_who)


def get_own_farm(user: User, farm_id: UUID) -> Farm:
    farm = get_farm(user, farm_id)
    require_member(user, farm)
    return farm


def get_stable(user: User, stable_id: UUID) -> Stable:
    return opened(user, stables(user), stable_id)


def get_own_stable(user: User, stable_id: UUID) -> Stable:
    """Get a stable for a page that only the farm's own people may open."""
    stable = get_stable(user, stable_id)
    require_member(user, stable.farm)
    return stable


def people(farm: Farm) -> QuerySet[Membership]:
    return farm.memberships.select_related("user").order_by("-role", "joined_at")


def people_to_remind(farms: QuerySet[Farm] | list[Farm]) -> QuerySet[Membership]:
    """Return who is reminded of what the authority expects: the owner, and those who asked for reminders."""
    wanted = Q(role=FarmRole.OWNER) | Q(user__wants_reminder_mail=True)
    active = Membership.objects.filter(wanted, farm__in=farms, user__is_active=True, user__role=Role.FARMER)
    return active.select_related("user", "farm")


def changes(farm: Farm) -> QuerySet[FarmChange]:
    return farm.changes.select_related("old_owner", "new_owner", "changed_by").order_by("-changed_at", "-id")


def open_invitations() -> QuerySet[Invitation]:
    return Invitation.objects.filter(expires_at__gt=timezone.now()).select_related("farm", "invited_by")


def get_invitation(user: User, secret: str) -> Invitation:
    return get_object_or_404(open_invitations(), digest=digest(secret), email=user.email)


def farms_sharing_an_enterprise_number(admin: User) -> QuerySet[Farm]:
    """Each farm has its owner's membership in `ownership`."""
    require_admin(admin)
    numbers = all_farms().exclude(enterprise_number="").values("enterprise_number").annotate(farms=Count("id"))
    shared = numbers.filter(farms__gt=1).values("enterprise_number")
    owners = Prefetch("memberships", Membership.objects.filter(role=FarmRole.OWNER).select_related("user"), "ownership")
    return (
        all_farms().filter(enterprise_number__in=shared).prefetch_related(owners).order_by("enterprise_number", "name")
    )
