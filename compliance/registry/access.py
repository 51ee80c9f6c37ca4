"""What someone who can see a farm may do there. `selectors` decides what they can see."""

from django.core.exceptions import PermissionDenied
from django.utils.translation import gettext as _

from compliance.accounts.models import User
from compliance.registry.models import Farm, FarmRole


def role_at(user: User, farm: Farm) -> FarmRole | None:
    # A farmer who became an inspector keeps their memberships, but may no longer act on them.
    membership = farm.memberships.filter(user=user).first() if user.is_farmer else None
    return FarmRole(membership.role) if membership else None


def require_farmer(user: User) -> None:
    if not user.is_farmer:
        raise PermissionDenied(_("Only a farmer’s account can have a farm."))


def require_member(user: User, farm: Farm) -> FarmRole:
    if role := role_at(user, farm):
        return role
    raise PermissionDenied(_("Only the farm’s own people can do this."))


def require_owner(user: User, farm: Farm) -> None:
    if role_at(user, farm) != FarmRole.OWNER:
        raise PermissionDenied(_("Only the farm’s owner can do this."))
