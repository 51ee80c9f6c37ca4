"""The one-time code in a letter, which makes whoever holds it the owner of a registered farm."""

import re
import secrets
from collections.abc import Iterable
from datetime import timedelta
from textwrap import wrap

from django.db import transaction
from django.utils import timezone

from calculations.messages import gettext_noop, refusal
from compliance.accounts.access import require_official
from compliance.accounts.models import User
from compliance.accounts.secrets import digest
from compliance.official_register.models import ClaimCode
from compliance.registry.access import require_farmer
from compliance.registry.models import Farm, FarmChange, FarmRole
from compliance.registry.services import lock_farm
from compliance.web.limits import seconds_to_wait

# Crockford's alphabet has no letters that look like digits. Sixteen of these are 80 bits.
ALPHABET, LENGTH = "0123456789ABCDEFGHJKMNPQRSTVWXYZ", 16
LOOKALIKES = str.maketrans("OIL", "011")
CODE_LIFE = timedelta(days=180)
TRIES_PER_MINUTE = 10


@transaction.atomic
def issue_codes(*, user: User, farms: Iterable[Farm]) -> dict[Farm, str]:
    """Each code is shown this once, and ends the farm's earlier one."""
    require_official(user)
    codes = {farm: "".join(secrets.choice(ALPHABET) for _ in range(LENGTH)) for farm in farms}
    expires_at = timezone.now() + CODE_LIFE
    ClaimCode.objects.filter(farm__in=codes).delete()
    ClaimCode.objects.bulk_create(
        ClaimCode(farm=farm, digest=digest(code), printed_by=user, expires_at=expires_at)
        for farm, code in codes.items()
    )
    return {farm: "-".join(wrap(code, 4)) for farm, code in codes.items()}


@transaction.atomic
def claim_farm(*, user: User, code: str) -> Farm:
    """A letter for a farm that was claimed before takes it from everyone who had it, as that claim may be false."""
    require_farmer(user)
    if seconds_to_wait(f"claim:{user.id}", TRIES_PER_MINUTE):
        raise refusal(gettext_noop("Too many tries. Wait a minute."), "code")
    typed = re.sub(r"[\W_]", "", code).upper().translate(LOOKALIKES)
    valid = ClaimCode.objects.filter(digest=digest(typed), expires_at__gt=timezone.now())
    farm_id = valid.values_list("farm", flat=True).first()
    farm = lock_farm(farm_id) if farm_id else None
    if farm is None or not valid.delete()[0]:
        raise refusal(
            gettext_noop("This code is wrong, used or expired. An inspector can send you a new letter."), "code"
        )
    old = farm.memberships.filter(role=FarmRole.OWNER).select_related("user").first()
    if old is None or old.user != user:
        farm.memberships.all().delete()
        farm.invitations.all().delete()
        farm.memberships.create(user=user, role=FarmRole.OWNER)
        farm.changes.create(
            what=FarmChange.What.OWNER, old_owner=old.user if old else None, new_owner=user, changed_by=user
        )
    return farm
