"""Watching the deadlines of formal warnings."""

from datetime import timedelta
from functools import partial

from django.conf import settings
from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.translation import gettext as _

from compliance.accounts.mailing import mail_once
from compliance.accounts.models import User
from compliance.inspections.models import RequiredAction
from compliance.registry import selectors as registry
from compliance.web.links import public_url

NOTICE = timedelta(days=3)


def watch_deadlines() -> None:
    """Both sides get one mail as a deadline nears, and one when it has passed."""
    today, still_open = timezone.localdate(), RequiredAction.objects.filter(ended_in=None)
    still_open.filter(deadline__lt=today, is_overdue=False).update(is_overdue=True)
    if not settings.MAIL_ENABLED:
        return
    for action in still_open.filter(deadline__lte=today + NOTICE).select_related("case__farm", "asked_in__author"):
        for user in _both_sides(action):
            mail_once(user, partial(_letter, action), key=f"{action.state} {action.id}")


def _both_sides(action: RequiredAction) -> list[User]:
    farm, inspector = action.case.farm, action.asked_in.author
    is_still_theirs = registry.is_open_to(inspector, farm)
    return [member.user for member in registry.people_to_remind([farm])] + [inspector] * is_still_theirs


def _letter(action: RequiredAction) -> tuple[str, str]:
    subject = _("Past its deadline") if action.is_overdue else _("A deadline is near")
    body = render_to_string(
        "inspections/deadline.txt", {"action": action, "link": public_url() + action.case.get_absolute_url()}
    )
    return f"{subject}: {action.case.farm}", body
