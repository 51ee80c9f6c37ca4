"""An inspector's visits, for their own calendar. Whoever has its secret address can read it."""

from datetime import timedelta

from django.conf import settings
from django.shortcuts import get_object_or_404
from django.utils import timezone, translation
from django.utils.translation import gettext as _
from icalendar import Calendar, Event

from compliance.accounts.models import Role, User
from compliance.accounts.secrets import digest, new_secret
from compliance.inspections.models import CalendarFeed, Visit
from compliance.inspections.selectors.visits import own_visits
from compliance.web.links import public_url

LOOKS_BACK = timedelta(days=90)


def new_feed(inspector: User) -> str:
    """Return its secret, which is not stored. An earlier address stops working."""
    secret = new_secret()
    CalendarFeed.objects.update_or_create(inspector=inspector, defaults={"digest": digest(secret)})
    return secret


def calendar_for(secret: str) -> bytes:
    feeds = CalendarFeed.objects.filter(inspector__is_active=True, inspector__role=Role.INSPECTOR)
    inspector = get_object_or_404(feeds, digest=digest(secret)).inspector
    calendar = Calendar({"prodid": "-//Stalboek//Visits//EN", "version": "2.0", "x-wr-calname": "Stalboek"})
    with translation.override(inspector.language or settings.LANGUAGE_CODE):
        for visit in own_visits(inspector).filter(date__gte=timezone.localdate() - LOOKS_BACK):
            calendar.add_component(_event(visit))
    return bytes(calendar.to_ical())


def _event(visit: Visit) -> Event:
    event, farm = Event(), visit.farm
    fields = {
        "uid": str(visit.id),
        "dtstamp": timezone.now(),
        "dtstart": visit.date,
        "dtend": visit.date + timedelta(days=1),
        "summary": _("Visit") + f": {farm}",
        "location": farm.address,
        "description": farm.phone,
        "url": public_url() + visit.get_absolute_url(),
        "class": "PRIVATE",
    }
    for name, value in fields.items():
        if value:
            event.add(name, value)
    return event
