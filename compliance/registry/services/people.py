"""Who belongs to a farm."""

from datetime import timedelta

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from compliance.accounts.models import User
from compliance.accounts.secrets import digest, new_secret
from compliance.registry import selectors
from compliance.registry.access import require_farmer, require_owner
from compliance.registry.models import Farm, FarmChange, FarmRole, Invitation, Membership
from compliance.registry.services.farms import lock_farm

INVITATION_LIFE = timedelta(days=14)


@transaction.atomic
def invite(*, user: User, farm: Farm, email: str, role: str) -> tuple[Invitation, str]:
    """Return the invitation and its secret. It replaces an earlier one to that address, or an earlier handover."""
    lock_farm(farm.id)
    require_owner(user, farm)
    email, secret = email.lower(), new_secret()
    expires_at = timezone.now() + INVITATION_LIFE
    invitation = Invitation(
        farm=farm, email=email, role=role, digest=digest(secret), invited_by=user, expires_at=expires_at
    )
    invitation.full_clean()
    is_member = farm.memberships.filter(user__email=email).exists()
    if email == user.email or (is_member and not invitation.is_handover):
        raise ValidationError({"email": _("This person belongs to the farm already.")})
    farm.invitations.filter(email=email).delete()
    if invitation.is_handover:
        farm.invitations.filter(role=FarmRole.OWNER).delete()
    invitation.save()
    return invitation, secret


def cancel_invitation(*, user: User, invitation: Invitation) -> None:
    require_owner(user, invitation.farm)
    invitation.delete()


@transaction.atomic
def accept_invitation(*, user: User, secret: str) -> Farm:
    require_farmer(user)
    lock_farm(selectors.get_invitation(user, secret).farm_id)
    # Read again under the lock: a handover or a cancellation may have come first.
    invitation = selectors.get_invitation(user, secret)
    farm = invitation.farm
    if invitation.is_handover:
        old = farm.memberships.get(role=FarmRole.OWNER)
        farm.changes.create(what=FarmChange.What.OWNER, old_owner=old.user, new_owner=user, changed_by=old.user)
        old.delete()
        farm.invitations.exclude(id=invitation.id).delete()
    farm.memberships.update_or_create(user=user, defaults={"role": invitation.role})
    invitation.delete()
    return farm


@transaction.atomic
def remove_member(*, user: User, membership: Membership) -> None:
    """The owner removes anyone else, and anyone else can leave."""
    lock_farm(membership.farm_id)
    if membership.user != user:
        require_owner(user, membership.farm)
    if membership.farm.memberships.filter(id=membership.id, role=FarmRole.OWNER).exists():
        raise PermissionDenied(_("A farm always has an owner. Hand it to a successor instead."))
    membership.delete()
