"""When an entry counts as late. Free of Django, so that a bundle's checker can tell as well."""

from datetime import datetime, timedelta

LATE_AFTER = timedelta(hours=48)


def is_late(action: str, start: datetime, end: datetime | None, recorded_at: datetime) -> bool:
    """Return whether the earliest thing that an entry adds to the logbook was long past when it was entered."""
    happened = end if action == "close" and end else start
    return action != "withdraw" and recorded_at - happened > LATE_AFTER
