from datetime import timedelta

from django.conf import settings
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.translation import gettext as _

from compliance.accounts.mailing import mail_once
from compliance.accounts.models import Role, User
from compliance.registry.models import Membership
from compliance.today.models import MailedReminder
from compliance.today.reminders import Reminder, due_at
from compliance.web.links import public_url

STILL_OF_USE = timedelta(hours=6)


def mail_due_reminders() -> None:
    if not settings.MAIL_ENABLED:
        return
    readers = Membership.objects.filter(user__wants_reminder_mail=True, user__is_active=True, user__role=Role.FARMER)
    for reminder in due_at(readers.values("farm")):
        for membership in readers.filter(farm=reminder.stable.farm).select_related("user"):
            _mail_once(membership.user, reminder)


def _mail_once(user: User, reminder: Reminder) -> None:
    def letter() -> tuple[str, str]:
        links = {name: public_url() + reverse(name) for name in ("today", "account")}
        body = render_to_string("today/reminder_mail.txt", {"reminder": reminder, **links})
        return _("Reminder for %(stable)s") % {"stable": reminder.stable.name}, body

    occasion = {"stable": reminder.stable, "record_id": reminder.record_id, "key": reminder.key}
    mail_once(user, letter, MailedReminder.objects, STILL_OF_USE, **occasion)
