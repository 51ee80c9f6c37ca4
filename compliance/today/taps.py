"""A tap on the Today page, as a phone sends it: possibly days later, and possibly twice."""

from collections.abc import Callable
from datetime import datetime, timedelta
from typing import Any

from django.db import transaction
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.translation import gettext as _

from calculations.fields import as_mapping, one_of, read_fields
from calculations.messages import InvalidInput, Message, gettext_noop, refusal
from calculations.records import SHAPES
from calculations.times import read_written_time, to_moment
from calculations.vocabulary import Kind
from compliance.accounts.models import User
from compliance.logbook import selectors as logbook
from compliance.logbook import services
from compliance.logbook.models import Action, AuthorRole, Entry
from compliance.logbook.services.checks import CLOCK_DRIFT
from compliance.registry.access import require_member
from compliance.registry.models import Stable
from compliance.registry.selectors import get_stable
from compliance.registry.services import lock_stable
from compliance.web.language import LANGUAGE
from compliance.web.readers import read_uuid

Tap = dict[str, Any]

SAME_TURNOUT = timedelta(hours=2)


class WrongClock(InvalidInput):
    def __init__(self, error: timedelta, suggested: datetime) -> None:
        template = gettext_noop("This phone’s clock was %(error)s off. Check the time of this tap.")
        super().__init__(
            [Message((), template, {"error": LANGUAGE.duration(round(abs(error).total_seconds() / 60) * 60)})]
        )
        self.suggested = suggested


@transaction.atomic
def store_tap(*, user: User, data: object) -> None:
    tap = read_fields(
        data,
        required={"id": read_uuid, "stable": read_uuid, "action": one_of(ACTIONS), "at": read_written_time},
        optional={
            "record": as_mapping,
            "target": read_uuid,
            "device_time": read_written_time,
            "clock": read_written_time,
        },
    )
    stable = lock_stable(get_stable(user, tap["stable"]).id)
    require_member(user, stable.farm)
    if logbook.entries(stable).filter(uid=tap["id"]).exists():
        return
    if "clock" in tap:
        _check_clock(tap, stable)
    sent = {"id": tap["id"], "device_time": tap.get("device_time")}
    ACTIONS[tap["action"]](tap, stable, sent, {"user": user, "stable": stable, "origin": services.FORM})


def _check_clock(tap: Tap, stable: Stable) -> None:
    """`clock` is the present by the same reckoning that gave the tap its time. A time typed by hand has none."""
    error = to_moment(tap["clock"], stable.zone).instant - timezone.now()
    if abs(error) > CLOCK_DRIFT:
        raise WrongClock(error, to_moment(tap["at"], stable.zone).instant - error)


def _log(tap: Tap, stable: Stable, sent: Tap, by: Tap) -> None:
    fields = tap.get("record", {})
    kind = read_fields({"kind": fields.get("kind")}, required={"kind": one_of(Kind)}, optional={})["kind"]
    logged = services.log_record(data={**fields, "start": _time_for(kind, tap, stable), **sent}, **by)
    if logged.created and logged.entry.record.is_open and (first := _same_turnout(logged.entry)):
        _merge(logged.entry, first, by)


def _same_turnout(second: Entry) -> Entry | None:
    """Return what another phone logged of this turnout. Counts that speak against the farm are not merged away."""
    near = (second.start - SAME_TURNOUT, second.start + SAME_TURNOUT)
    others = logbook.records(second.stable, kind=second.kind).filter(start__range=near)
    for first in others.exclude(record_id=second.record_id).exclude(author_role=AuthorRole.INSPECTOR):
        kept, dropped = first.record, second.record
        left_inside = [one.herd - one.out - one.sick_bay for one in (dropped, kept)]
        adds_nothing = left_inside[0] <= left_inside[1] and dropped.sick_bay <= kept.sick_bay
        if kept.group_key == dropped.group_key and adds_nothing and (first.end is None or first.end > second.start):
            return first
    return None


def _merge(second: Entry, first: Entry, by: Tap) -> None:
    """The earlier time holds, so that a cleaning between the two taps stays in the window."""
    reason = {"reason": _("Two phones logged the same turnout")}
    services.withdraw_record(record_id=second.record_id, data=reason, **by)
    if second.start < first.start:
        services.correct_record(
            record_id=first.record_id, data=_as_it_reads(first) | {"start": second.start} | reason, **by
        )


def _close(tap: Tap, stable: Stable, sent: Tap, by: Tap) -> None:
    record_id = _surviving(_target(tap, stable)).record_id
    if logbook.get_record(stable, record_id).is_withdrawn:
        raise refusal(gettext_noop("This record was withdrawn."))
    # If someone closed it first, both closings supersede the open version, and the logbook shows the conflict.
    last_open = logbook.history(stable, record_id).filter(end=None).exclude(action=Action.WITHDRAW).last()
    data = {"end": tap["at"], "supersedes": last_open and last_open.uid, **sent}
    closed = services.close_record(record_id=record_id, data=data, **by).entry
    # A turnout that two phones logged with other counts is not merged. The animals are in for both.
    near = (closed.start - SAME_TURNOUT, closed.start + SAME_TURNOUT)
    for twin in logbook.open_records(stable).filter(kind=closed.kind, start__range=near, start__lt=closed.end):
        if twin.author_role != AuthorRole.INSPECTOR and twin.record.group_key == closed.record.group_key:
            services.close_record(record_id=twin.record_id, data={"end": tap["at"]}, **by)


def _undo(tap: Tap, stable: Stable, sent: Tap, by: Tap) -> None:
    target, data = _target(tap, stable), {"reason": _("Tap undone"), **sent}
    if target.action == Action.CLOSE:
        services.correct_record(record_id=target.record_id, data=_as_it_reads(target) | {"end": None} | data, **by)
    else:
        services.withdraw_record(record_id=target.record_id, data=data, **by)


def _retime(tap: Tap, stable: Stable, sent: Tap, by: Tap) -> None:
    target = _surviving(_target(tap, stable))
    kind = Kind(target.kind)
    moved = ["end"] if target.action == Action.CLOSE else ["start", "end"] if SHAPES[kind].whole_days else ["start"]
    changes = dict.fromkeys(moved, _time_for(kind, tap, stable)) | {"reason": _("Time of the tap adjusted")}
    services.correct_record(record_id=target.record_id, data=_as_it_reads(target) | changes | sent, **by)


def _target(tap: Tap, stable: Stable) -> Entry:
    return get_object_or_404(logbook.entries(stable).records(), uid=tap.get("target"))


def _surviving(target: Entry) -> Entry:
    """A phone whose turnout was merged into another's goes on with that one."""
    is_gone = target.record.is_open and logbook.get_record(target.stable, target.record_id).is_withdrawn
    first = _same_turnout(target) if is_gone else None
    return logbook.history(first.stable, first.record_id)[0] if first else target


def _as_it_reads(entry: Entry) -> dict[str, Any]:
    deciding = logbook.get_record(entry.stable, entry.record_id)
    if deciding.is_withdrawn:
        raise refusal(gettext_noop("This record was withdrawn."))
    return deciding.record.as_dict(entry.stable.zone)


def _time_for(kind: Kind, tap: Tap, stable: Stable) -> object:
    return to_moment(tap["at"], stable.zone).local(stable.zone).date() if SHAPES[kind].whole_days else tap["at"]


ACTIONS: dict[str, Callable[[Tap, Stable, Tap, Tap], None]] = {
    "log": _log,
    "close": _close,
    "undo": _undo,
    "retime": _retime,
}
