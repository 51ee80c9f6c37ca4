"""A saved record whose cells were changed in the week grid."""

from datetime import date, timedelta
from typing import Any

from django.utils.translation import gettext as _

from calculations.records import SHAPES, Record
from calculations.times import Moment, to_moment
from compliance.accounts.models import User
from compliance.logbook import selectors as logbook
from compliance.logbook import services
from compliance.logbook.models import Entry
from compliance.logbook.services import Logged


def rewrite(user: User, shown: Entry, day: date, typed: Record | None) -> Logged | None:
    """Make the logbook say what is `typed` of a day, where it showed an entry. Return nothing if it does already."""
    stable, old = shown.stable, shown.record
    by: dict[str, Any] = {"user": user, "stable": stable, "origin": services.FORM}
    about = {"reason": _("Changed in the week grid"), "supersedes": shown.uid}
    new = typed and _keeping_what_cells_hide(typed, shown)
    if SHAPES[old.kind].whole_days:
        if new and new.details() == old.details():
            return None
        cut = _cut_out(day, shown, by)
        return services.log_record(data=new.as_dict(stable.zone), **by) if new else cut
    if new == old:
        return None
    if new is None:
        return services.withdraw_record(record_id=shown.record_id, data=about, **by)
    if old.is_open and new.end and new._replace(end=None) == old:
        data = {"end": new.end.isoformat(stable.zone), "supersedes": shown.uid}
        return services.close_record(record_id=shown.record_id, data=data, **by)
    return services.correct_record(record_id=shown.record_id, data=new.as_dict(stable.zone) | about, **by)


def _keeping_what_cells_hide(typed: Record, shown: Entry) -> Record:
    """A cell has no seconds, no note, and no word on whether a scraper or a robot did it."""
    old, zone = shown.record, shown.stable.zone

    def minute(moment: Moment | None) -> str | None:
        return moment and moment.isoformat(zone)[:16]

    start = old.start if minute(typed.start) == minute(old.start) else typed.start
    end = old.end if minute(typed.end) == minute(old.end) else typed.end
    return typed._replace(start=start, end=end, method=old.method, note=old.note, id=old.id)


def _cut_out(day: date, shown: Entry, by: dict[str, Any]) -> Logged | None:
    """An earlier day of the week may have cut the range already, so what is left of it is looked up anew."""
    stable, reason = shown.stable, {"reason": _("Changed in the week grid")}
    covering = logbook.records_between(logbook.records(stable, kind=shown.kind), stable, day, day)
    if (entry := next((one for one in covering if one.details == shown.details), None)) is None:
        return None
    before, after = (to_moment(day + timedelta(days=days), stable.zone) for days in (-1, 1))
    parts = (entry.record._replace(end=before), entry.record._replace(start=after))
    kept = [part.as_dict(stable.zone) for part in parts if part.end and part.start <= part.end]
    if not kept:
        return services.withdraw_record(record_id=entry.record_id, data=reason, **by)
    corrected = services.correct_record(record_id=entry.record_id, data=kept[0] | reason, **by)
    services.log_records(data=kept[1:], **by)
    return corrected
