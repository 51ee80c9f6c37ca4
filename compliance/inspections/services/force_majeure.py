from typing import Any

from django.core.exceptions import PermissionDenied
from django.utils import timezone
from django.utils.translation import gettext as _

from compliance.accounts.models import User
from compliance.logbook.models import AuthorRole
from compliance.registry.access import require_member
from compliance.registry.models import ForceMajeure, Stable
from compliance.web.once import create_once


def record_force_majeure(*, user: User, stable: Stable, **fields: Any) -> tuple[ForceMajeure, bool]:
    role = AuthorRole.INSPECTOR if user.is_inspector else require_member(user, stable.farm)
    new = ForceMajeure(stable=stable, author=user, role=role.value, **fields)
    return create_once(new, fields, stable.force_majeure.all())


def may_withdraw(user: User, recorded: ForceMajeure) -> bool:
    return user.is_inspector == (recorded.role == AuthorRole.INSPECTOR)


def withdraw_force_majeure(*, user: User, recorded: ForceMajeure) -> None:
    if not may_withdraw(user, recorded):
        raise PermissionDenied(_("Only the side that recorded this can withdraw it."))
    ForceMajeure.objects.filter(id=recorded.id, withdrawn_at=None).update(withdrawn_at=timezone.now())
