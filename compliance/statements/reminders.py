"""Reminding a farm that last year's statement is still to be issued, or is outdated."""

from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from typing import NamedTuple
from uuid import UUID

from django.conf import settings
from django.db.models import Count
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.translation import gettext as _

from compliance.accounts.mailing import mail_once
from compliance.accounts.models import Role, User
from compliance.logbook.closed_years import acceptances
from compliance.logbook.models import WaitingRecord
from compliance.registry import selectors as registry
from compliance.registry.models import Farm
from compliance.statements import selectors
from compliance.statements.evidence.signing import Signer, UnusableKey
from compliance.statements.keys import expiry_warning, installation_key
from compliance.web.links import public_url


class Due(NamedTuple):
    farm: Farm
    year: int
    is_outdated: bool
    closed_by: UUID | None = None
    """This statement keeps so many of a machine's records `waiting`."""
    waiting: int = 0


def statements_due(user: User, farms: list[Farm]) -> list[Due]:
    if not user.is_farmer:
        return []
    year = selectors.last_year()
    missing = selectors.without_a_statement(Farm.objects.filter(id__in=[farm.id for farm in farms]), year)
    issued = selectors.newest(selectors.statements(user).filter(farm__in=farms, year=year)).defer(None)
    outdated = [statement.farm for statement in issued if selectors.Status(statement).code == selectors.OUTDATED]
    return [
        *(Due(farm, year, False) for farm in missing),
        *(Due(farm, year, True) for farm in outdated),
        *_waiting(farms),
    ]


def _waiting(farms: list[Farm]) -> Iterator[Due]:
    by_id, waiting = {farm.id: farm for farm in farms}, WaitingRecord.objects.filter(stable__farm__in=farms)
    for farm_id, year, count in waiting.order_by().values_list("stable__farm", "year").annotate(Count("id")):
        if acceptance := acceptances(farm_id).get(year):
            yield Due(by_id[farm_id], year, False, acceptance.statement_id, count)


def mail_reminders() -> None:
    if not settings.MAIL_ENABLED:
        return
    with suppress(UnusableKey):
        _warn_of_the_certificate(installation_key())
    year = selectors.last_year()
    for member in registry.people_to_remind(selectors.without_a_statement(Farm.objects.all(), year)):
        mail_once(member.user, partial(_letter, member.farm, year), key=f"statement {member.farm_id} {year}")


def _warn_of_the_certificate(signer: Signer) -> None:
    for admin in User.objects.filter(role=Role.ADMIN, is_active=True) if expiry_warning(signer) else ():
        mail_once(admin, lambda: (_("The signing certificate"), expiry_warning(signer)), key=signer.fingerprint)


def _letter(farm: Farm, year: int) -> tuple[str, str]:
    context = {"farm": farm, "year": year, "link": public_url() + reverse("close-year", args=[farm.id, year])}
    return _("Annual statement %(year)s") % context + f": {farm}", render_to_string("statements/reminder.txt", context)
