"""The week grid: seven lines of a paper calendar, stored all together or not at all."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from typing import Any
from uuid import UUID, uuid4

from django.db import transaction
from django.db.models import Q
from django.http import QueryDict
from django.utils.translation import gettext

from calculations.day_row import COUNTS
from calculations.messages import InvalidInput, Message, gettext_noop, refusal
from calculations.records import SHAPES, Record, parse_record
from calculations.vocabulary import Kind, Method
from compliance.accounts.models import User
from compliance.logbook import selectors as logbook
from compliance.logbook import services
from compliance.logbook.models import AuthorRole, Entry
from compliance.logbook.services import FORM, Logged
from compliance.logbook.services.batches import together
from compliance.registry.models import Stable
from compliance.registry.services import lock_stable
from compliance.today.day_forms import CARRIED_DOWN, DayForm, Line, place_of
from compliance.today.rewriting import rewrite
from compliance.web.language import LANGUAGE

SHOWN = "shown"
"""Under this name a day's line says which entries its cells showed, since only those can be changed through it."""


@dataclass
class WeekDay:
    date: date
    form: DayForm
    shown: list[Entry]
    others: list[Entry]
    """These do not fit in the cells."""

    @property
    def shown_name(self) -> str:
        return self.form.add_prefix(SHOWN)


class Week:
    def __init__(self, stable: Stable, monday: date, day_form: type[DayForm], data: QueryDict | None) -> None:
        self.stable, self.data, self.origin = stable, data, together(uuid4())
        self.added = 0
        self.notices: list[str] = []
        dates = [day for number in range(7) if (day := monday + timedelta(days=number)) <= stable.today()]
        from_a_log = Q(author_role=AuthorRole.MACHINE) | (Q(details__method=Method.ROBOT) & ~Q(origin__channel="form"))
        by_hand = logbook.records(stable).exclude(from_a_log & Q(kind=Kind.CLEANING)).reverse()
        left = list(logbook.records_between(by_hand, stable, monday, monday + timedelta(days=7)))
        self.days = [self._day(day, day_form(data, prefix=day.isoformat()), left) for day in dates]
        for name, count in logbook.last_counts(stable).items():
            if name in CARRIED_DOWN:
                self.days[0].form.initial.setdefault(name, count)

    def _day(self, day: date, form: DayForm, left: list[Entry]) -> WeekDay:
        """Take the day's entries from those that are `left`. A range of days stays there for the next."""
        zone = self.stable.zone
        places: dict[str | None, Entry] = {}
        own = {entry.record.id: entry for entry in left if entry.author_role != AuthorRole.INSPECTOR}
        for record in form.fitting(day, [entry.record for entry in own.values()], zone):
            places.setdefault(place_of(record), own[record.id])
        shown = list(places.values())
        for entry in shown:
            form.initial.update(form.cells_of(entry.record, zone))
        others = [one for one in left if one not in shown and one.start.astimezone(zone).date() == day]
        left[:] = [one for one in left if one not in shown or SHAPES[one.record.kind].whole_days]
        return WeekDay(day, form, shown, others)

    @property
    def has_errors(self) -> bool:
        return any(day.form.errors for day in self.days)

    @transaction.atomic
    def save(self, user: User) -> bool:
        """Try every line, so that all mistakes show at once, and keep them only if there was none."""
        lock_stable(self.stable.id)
        counts: dict[str, int] = {}
        for day in self.days:
            day.shown = self._as_it_was_shown(day)
            if not day.form.is_valid():
                continue
            shown = {place_of(entry.record) or "": entry for entry in day.shown}
            lines = {place: Line({}, {"start": place}) for place in shown}
            for line in (lines | {line.place: line for line in day.form.lines(day.date, counts)}).values():
                try:
                    self._count(self._store(user, day.date, line.fields, shown.get(line.place)))
                except InvalidInput as error:
                    day.form.refuse(line, error)
        transaction.set_rollback(self.has_errors)
        return not self.has_errors

    def _as_it_was_shown(self, day: WeekDay) -> list[Entry]:
        uids = []
        for text in self.data.getlist(day.shown_name) if self.data else ():
            with suppress(ValueError):
                uids.append(UUID(text))
        found = logbook.entries(self.stable).records().filter(uid__in=uids).select_related("stable")
        return [entry for entry in found if place_of(entry.record) in day.form.fields]

    def _store(self, user: User, day: date, fields: dict[str, Any], shown: Entry | None) -> Logged | None:
        by: dict[str, Any] = {"user": user, "stable": self.stable, "origin": FORM}
        if "end" in fields and "kind" not in fields:
            if shown:
                raise refusal(gettext_noop("Give the time out too."), "start")
            window, end = self._window_to_close(fields["end"].replace(tzinfo=self.stable.zone))
            return services.close_record(record_id=window.record_id, data={"end": end}, **by) if window else None
        record = parse_record(fields, self.stable.zone).record if fields else None
        if shown:
            return rewrite(user, shown, day, record)
        assert record is not None
        if window := self._open_version(record):
            return services.close_record(record_id=window.record_id, data={"end": fields["end"]}, **by)
        if self._is_logged(record):
            return None
        return services.log_record(user=user, stable=self.stable, data=fields, origin=self.origin)

    def _count(self, logged: Logged | None) -> None:
        if logged:
            self.added += logged.created
            self.notices += [notice.text(gettext) for notice in (*logged.notices, *self._overnight(logged.entry))]

    def _is_logged(self, record: Record) -> bool:
        """The same line again adds nothing. Another window at the same time is a mistake."""
        start, end = record.start.instant, (record.end or record.start).instant
        there = list(logbook.records(self.stable, kind=record.kind).touching(start, end))
        if any(entry.record._replace(id="", note="") == record for entry in there):
            return True
        if record.kind == Kind.GRAZING and any(record.clashes_with(entry.record) for entry in there):
            raise refusal(gettext_noop("This overlaps a window in the logbook. Correct that one instead."), "start")
        return False

    def _open_version(self, record: Record) -> Entry | None:
        """Return the open window that this line completes."""
        if record.kind != Kind.GRAZING or record.end is None:
            return None
        minute = (record.start.instant, record.start.instant + timedelta(seconds=59))
        there = logbook.open_records(self.stable).filter(kind=Kind.GRAZING, start__range=minute)
        return next((one for one in there if all(one.details[name] == getattr(record, name) for name in COUNTS)), None)

    def _window_to_close(self, typed: datetime) -> tuple[Entry | None, datetime]:
        """Find the window that a lone time in ends: one that was open then, or that went out later that day."""
        windows = logbook.records(self.stable, kind=Kind.GRAZING)
        next_day = typed + timedelta(days=1)
        starts_for = {typed: (typed - timedelta(days=1), typed), next_day: (typed, next_day.replace(hour=0, minute=0))}
        for end, starts in starts_for.items():
            if window := windows.filter(end=None, start__range=starts).first():
                return window, end
        if windows.filter(end__in=list(starts_for)).exists():
            return None, typed
        raise refusal(gettext_noop("Give the time out too."), "start")

    def _overnight(self, entry: Entry) -> Iterator[Message]:
        record, zone = entry.record, self.stable.zone
        if (
            record.kind == Kind.GRAZING
            and not entry.is_withdrawn
            and record.end
            and record.end.local(zone).date() > record.start.local(zone).date()
        ):
            template = gettext_noop("The herd that went out on %(date)s is logged as back in on the next day.")
            yield Message((), template, {"date": LANGUAGE.day(record.start.isoformat(zone))})
