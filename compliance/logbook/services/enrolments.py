"""Enrolling a stable for a year."""

from datetime import date
from decimal import Decimal
from typing import Any

from django.db import transaction
from django.utils import timezone

from calculations import limits
from calculations.enrolment import Enrolment, check_changes_are_in, parse_enrolment
from calculations.fields import is_blank
from calculations.measures import definition_of
from calculations.messages import gettext_noop, refusal
from calculations.times import to_moment
from compliance.accounts.models import User
from compliance.logbook import selectors
from compliance.logbook.models import ENROLMENT, Action, AuthorRole, Entry
from compliance.logbook.services.appending import Logged, Origin, append, as_member, draft
from compliance.logbook.services.checks import read_enveloped
from compliance.logbook.services.holds import require_within_holds
from compliance.logbook.services.reserving import patiently
from compliance.registry.models import Stable
from compliance.registry.services import lock_stable
from compliance.web.readers import read_percent, read_reason


def enrolment_years(stable: Stable) -> range:
    """Allow any past year, this year and the next, as long as the stable is in use when the year starts."""
    last = stable.today().year + 1
    while last >= limits.FIRST_YEAR and not stable.is_in_use(date(last, 1, 1)):
        last -= 1
    return range(limits.FIRST_YEAR, last + 1)


@patiently
@transaction.atomic
def enrol(*, user: User, stable: Stable, year: int, data: object, origin: Origin) -> Logged:
    """Enrol, or replace the year's enrolment. Either way the user makes the declarations that go with it."""
    stable = lock_stable(stable.id)
    author = as_member(user, stable)
    if year not in enrolment_years(stable):
        template = gettext_noop("A stable can be enrolled from %(first)s up to next year, and not after it retires.")
        raise refusal(template, "year", first=limits.FIRST_YEAR)

    def read_enrolment(fields: dict[str, object]) -> Enrolment:
        return parse_enrolment(fields | ({"timezone": stable.timezone} if is_blank(fields.get("timezone")) else {}))

    around = {"committed_percent": read_percent, "reason": read_reason}
    enrolment, envelope = read_enveloped(data, read_enrolment, required={}, optional=around)
    check_changes_are_in(year, enrolment)
    if counts_grazing_twice(stable, year, enrolment):
        template = gettext_noop("The factor that was granted already includes grazing, so it takes no grazing measure.")
        raise refusal(template, "measure")
    _adopt_time_zone(stable, enrolment)
    details = details_of(stable, year, enrolment, envelope.get("committed_percent"))
    old = selectors.enrolment(stable, year)
    if old and old.details == details:
        return Logged(old, created=False)
    require_within_holds(stable, year, enrolment)
    # An inspector's entry would prevail over a correction, so the farm's starts a record of its own.
    amends = {"action": Action.CORRECT, "supersedes": old} if old and old.author_role != AuthorRole.INSPECTOR else {}
    entry = draft_enrolment(stable, year, details, origin=origin, reason=envelope.get("reason", ""), **amends)
    append(stable, [entry], author=author, at=timezone.now())
    return Logged(entry, created=True)


def details_of(stable: Stable, year: int, enrolment: Enrolment, committed_percent: str | None) -> dict[str, Any]:
    return enrolment.as_dict() | {
        "committed_percent": committed_percent,
        "declarations": enrolment.declarations(),
        "factor_basis": factor_basis(stable, year, enrolment.emission_factor),
    }


def draft_enrolment(stable: Stable, year: int, details: dict[str, Any], **fields: Any) -> Entry:
    first, last = (to_moment(day, stable.zone) for day in (date(year, 1, 1), date(year, 12, 31)))
    return draft(stable, ENROLMENT, first, last, details, year=year, **fields)


def factor_basis(stable: Stable, year: int, factor: Decimal | None) -> str | None:
    if factor is None:
        return None
    # Compared again, as SQLite compares floats, to which 7.8 and 7.80000000000000001 are the same.
    return "granted" if any(grant.factor == factor for grant in stable.grants.backing(factor, year)) else "declared"


def counts_grazing_twice(stable: Stable, year: int, enrolment: Enrolment) -> bool:
    """Any own factor is taken to be the granted one, or a hundredth more would get round this."""
    is_at_risk = enrolment.emission_factor is not None and definition_of(enrolment.measure).is_at_pasture
    return is_at_risk and stable.grants.standing().filter(includes_grazing=True, decided_on__year__lte=year).exists()


def _adopt_time_zone(stable: Stable, enrolment: Enrolment) -> None:
    if enrolment.timezone.key == stable.timezone:
        return
    if selectors.head(stable).length:
        template = gettext_noop("This stable’s logbook is kept in %(zone)s, and that cannot change.")
        raise refusal(template, "timezone", zone=stable.timezone)
    stable.timezone = enrolment.timezone.key
    stable.save(update_fields=["timezone"])
