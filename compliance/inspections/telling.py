"""Mails about visits and cases. They name the thing and link to it, as mail is no place for what was found."""

from functools import partial

from django.utils.translation import gettext as _

from compliance.accounts.mailing import post_to
from compliance.accounts.models import User
from compliance.inspections.models import Notice, Step, Visit
from compliance.logbook.models import AuthorRole
from compliance.registry import selectors as registry
from compliance.web.links import public_url
from compliance.web.templatetags.wording import when


def tell_of_a_visit(visit: Visit, *, by: User) -> None:
    def letter() -> tuple[str, str]:
        subject = _("Your visit of %(date)s") % {"date": when(visit.date)}
        return subject, f"{visit.farm}\n{public_url()}{visit.get_absolute_url()}"

    if visit.inspector != by:
        post_to(visit.inspector, letter)


def tell_the_other_side(step: Step) -> None:
    farm = step.case.farm
    if step.role == AuthorRole.INSPECTOR:
        Notice.objects.create(step=step)
        readers = [member.user for member in registry.people_to_remind([farm])]
    else:
        last = step.case.steps.filter(role=AuthorRole.INSPECTOR).select_related("author").last()
        readers = [last.author] if last and registry.is_open_to(last.author, farm) else []
    for reader in readers:
        post_to(reader, partial(_about, step))


def _about(step: Step) -> tuple[str, str]:
    case = step.case
    subject = _("Case %(number)s") % {"number": case.number} + f": {step.get_kind_display()}"
    return subject, f"{case.farm}: {case.subject}\n\n{public_url()}{case.get_absolute_url()}"
