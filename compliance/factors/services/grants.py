from typing import Any

from django.db import transaction
from django.utils import timezone

from calculations.messages import Message, gettext_noop
from compliance.accounts.access import require_official
from compliance.accounts.models import User
from compliance.logbook import selectors as logbook
from compliance.logbook.services.enrolments import counts_grazing_twice
from compliance.registry.models import Grant, Stable
from compliance.registry.services import lock_stable
from compliance.web.errors import Conflict
from compliance.web.once import create_once


@transaction.atomic
def record_grant(*, user: User, stable: Stable, **fields: Any) -> tuple[Grant, bool]:
    require_official(user)
    stable = lock_stable(stable.id)
    decision = {name: value for name, value in fields.items() if name != "id"}
    new = Grant(stable=stable, author=user, **fields)
    new.full_clean(validate_unique=False)
    if same := stable.grants.standing().filter(**decision).first():
        return same, False
    recorded = create_once(new, fields, stable.grants.all())
    for entry in logbook.enrolments([stable]):
        if counts_grazing_twice(stable, entry.enrolled_year, entry.enrolment):
            template = gettext_noop(
                "For %(year)s the stable claims grazing on top of its own factor. "
                "That must be changed or rejected first."
            )
            raise Conflict([Message((), template, {"year": entry.year})])
    return recorded


@transaction.atomic
def withdraw_grant(*, user: User, grant: Grant, reason: str) -> None:
    """Refuse while an enrolment uses the grant, as that would go on saying that its factor was granted."""
    require_official(user)
    stable = lock_stable(grant.stable_id)
    stable.grants.standing().filter(id=grant.id).update(
        withdrawn_at=timezone.now(), withdrawn_by=user, withdrawal_reason=reason
    )
    for entry in logbook.enrolments([stable]):
        factor, year = entry.details["emission_factor"], entry.enrolled_year
        if entry.details["factor_basis"] == "granted" and not stable.grants.backing(factor, year).exists():
            template = gettext_noop(
                "The stable is enrolled with this factor for %(year)s. That must be changed or rejected first."
            )
            raise Conflict([Message((), template, {"year": year})])
