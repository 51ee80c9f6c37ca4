from datetime import timedelta

from django.conf import settings
from django.db.models import Q
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from calculations.vocabulary import Kind
from compliance.accounts.mailing import mail_once
from compliance.accounts.models import Role, User
from compliance.logbook.models import Entry
from compliance.registry.models import Membership, Stable
from compliance.today.models import MailedReminder
from compliance.today.reminders import Reminder, reminders
from compliance.today.situation import situation
from compliance.web.links import public_url

OLDEST_WINDOW = timedelta(days=14)


def mail_due_reminders() -> None:
    if not settings.MAIL_ENABLED:
        return
    now = timezone.now()
    readers = Membership.objects.filter(user__wants_reminder_mail=True, user__is_active=True, user__role=Role.FARMER)
    recent = Q(kind=Kind.VACANCY) | Q(kind=Kind.GRAZING, start__gte=now - OLDEST_WINDOW)
    still_open = Entry.objects.filter(recent, end=None, stable__farm__in=readers.values("farm")).current()
    for stable in Stable.objects.filter(id__in=still_open.values("stable")).select_related("farm"):
        found = situation(stable, now) if stable.is_in_use(stable.today()) else None
        for reminder in reminders(found) if found else ():
            for membership in readers.filter(farm=stable.farm).select_related("user"):
                _mail_once(membership.user, reminder)


def _mail_once(user: User, reminder: Reminder) -> None:
    def letter() -> tuple[str, str]:
        links = {name: public_url() + reverse(name) for name in ("today", "account")}
        body = render_to_string("today/reminder_mail.txt", {"reminder": reminder, **links})
        return _("Reminder for %(stable)s") % {"stable": reminder.stable.name}, body

    occasion = {"stable": reminder.stable, "record_id": reminder.record_id, "key": reminder.key}
    mail_once(user, letter, MailedReminder.objects, **occasion)
