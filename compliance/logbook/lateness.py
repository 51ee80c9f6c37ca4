"""When an entry counts as late, and whose it is. Free of Django, so that a bundle's checker can tell as well."""

from datetime import datetime, timedelta

from calculations import rulesets
from calculations.timeliness import Source, Terms
from compliance.logbook import chain

LATE_AFTER = timedelta(hours=48)
"""The API's `late` and statements in format 1 go by this. All else goes by the rule set's days."""


def is_late(action: str, start: datetime, end: datetime | None, recorded_at: datetime) -> bool:
    """Return whether the earliest thing that an entry adds to the logbook was long past when it was entered."""
    happened = end if action == "close" and end else start
    return action != "withdraw" and recorded_at - happened > LATE_AFTER


def usual_grace() -> timedelta:
    """Return the time to enter a record, for a page that is not about one year's rule set."""
    return timedelta(days=rulesets.load(rulesets.DEFAULT).timely_days)


def source_of(role: str, channel: str, *, is_tapped: bool) -> Source | None:
    """What a person's program sends is their word, as what they type is."""
    if role == "inspector":
        return None
    if role == "machine":
        return Source.MACHINES
    if channel == "import":
        return Source.FILES
    return Source.TAPS if is_tapped and channel == "form" else Source.TYPING


def terms_in(entry: chain.Canonical, received: datetime) -> Terms:
    enrolment = None if entry["action"] == "withdraw" else chain.enrolment_in(entry["details"])
    return Terms(entry["year"], enrolment, received, entry["author"]["role"] == "inspector")
