"""The week grid: seven lines of a paper calendar, stored all together or not at all."""

from collections.abc import Iterator
from datetime import date, datetime, timedelta
from typing import Any, NamedTuple

from django import forms
from django.db import transaction
from django.http import QueryDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calculations.day_row import COUNTS, DayRow
from calculations.messages import InvalidInput, Message, gettext_noop, refusal
from calculations.records import Record, parse_record
from calculations.vocabulary import Kind
from calculations.wording import labels
from compliance.accounts.models import User
from compliance.logbook import selectors as logbook
from compliance.logbook import services
from compliance.logbook.forms.fields import TimeOfDayField
from compliance.logbook.models import Entry
from compliance.registry.models import Stable
from compliance.registry.services import lock_stable
from compliance.web.forms import DecimalTextField, choices
from compliance.web.language import LANGUAGE

CARRIED_DOWN = ("herd", "sick_bay")


class Line(NamedTuple):
    """A record's fields, and the cells that are not named as those fields are."""

    fields: dict[str, Any]
    cells: dict[str, str]


def _count(label: Any) -> forms.IntegerField:
    return forms.IntegerField(
        label=label, required=False, min_value=0, widget=forms.TextInput({"inputmode": "numeric"})
    )


class DayForm(forms.Form):
    hint: Any
    kind_for_a_range: Kind
    range_label: Any

    def __init__(self, data: QueryDict | None, *, day: date, initial: dict[str, Any]) -> None:
        super().__init__(data, prefix=day.isoformat(), initial=initial)
        self.day = day
        self.logged: list[Entry] = []

    def lines(self, counts: dict[str, int]) -> Iterator[Line]:
        """`counts` are those of the line above, and are updated for the line below."""
        raise NotImplementedError


class GrazingDayForm(DayForm):
    hint = _(
        "Fill in only the days with grazing. Times can be 830, 8u30 or 8:30. An empty herd or sick bay is that of the "
        "line above. Fill in “Went out” only if animals stayed in that were not in the sick bay."
    )
    kind_for_a_range, range_label = Kind.CLEANING_TOTAL, _("Cleaning totals for a range of days")

    out_at = TimeOfDayField(label=_("Out"), required=False)
    in_at = TimeOfDayField(label=_("In"), required=False)
    scraped_at = TimeOfDayField(label=_("Scraped"), required=False)
    flushed_at = TimeOfDayField(label=_("Flushed"), required=False)
    litres_per_m2 = DecimalTextField(label=_("l/m²"), required=False)
    herd = _count(_("Herd"))
    out = _count(_("Went out"))
    sick_bay = _count(_("Sick bay"))

    def lines(self, counts: dict[str, int]) -> Iterator[Line]:
        counts.update({name: self.cleaned_data[name] for name in CARRIED_DOWN if self.cleaned_data[name] is not None})
        self.cleaned_data.update(counts)
        if self.cleaned_data["out"] is None:
            self.cleaned_data["out"] = max(counts.get("herd", 0) - counts.get("sick_bay", 0), 0)
        row = DayRow(day=self.day, **self.cleaned_data)
        if row.litres_per_m2 and row.flushed_at is None:
            self.add_error("flushed_at", _("Give the time of flushing too."))
        if row.out_at is None and row.in_at is not None:
            yield Line(
                {"end": datetime.combine(self.day, self.cleaned_data["in_at"])}, {"end": "in_at", "start": "out_at"}
            )
        yield from (Line(*record) for record in row.records())


class VentilationDayForm(DayForm):
    hint = ""
    kind_for_a_range, range_label = Kind.VENTILATION, _("Ventilation for a range of days")

    state = forms.ChoiceField(
        label=_("Ventilation"), required=False, choices=lambda: [("", "–"), *choices(labels.VENTILATION_STATES)]
    )

    def lines(self, counts: dict[str, int]) -> Iterator[Line]:
        if state := self.cleaned_data["state"]:
            yield Line({"kind": Kind.VENTILATION, "start": self.day, "state": state}, {"start": "state"})


DAY_FORMS: dict[Kind, type[DayForm]] = {Kind.GRAZING: GrazingDayForm, Kind.VENTILATION: VentilationDayForm}


class Week:
    def __init__(self, stable: Stable, monday: date, day_form: type[DayForm], data: QueryDict | None) -> None:
        self.stable = stable
        self.added = 0
        self.notices: list[str] = []
        counts = {name: count for name, count in logbook.last_counts(stable).items() if name in CARRIED_DOWN}
        days = [day for number in range(7) if (day := monday + timedelta(days=number)) <= stable.today()]
        self.forms = [day_form(data, day=day, initial=counts if day == monday else {}) for day in days]
        by_hand = logbook.records(stable).exclude(kind=Kind.CLEANING, details__method="robot").reverse()
        for entry in logbook.records_between(by_hand, stable, monday, monday + timedelta(days=6)):
            first = entry.record.start.local(stable.zone).date()
            until = entry.record.end.local(stable.zone).date() if entry.record.end and entry.end_date_only else first
            for form in self.forms:
                if first <= form.day <= (until if entry.kind != Kind.VACANCY else first):
                    form.logged.append(entry)

    @property
    def has_errors(self) -> bool:
        return any(form.errors for form in self.forms)

    @transaction.atomic
    def save(self, user: User) -> bool:
        """Try every line, so that all mistakes show at once, and keep them only if there was none."""
        lock_stable(self.stable.id)
        counts: dict[str, int] = {}
        for form in self.forms:
            for line in list(form.lines(counts)) if form.is_valid() else ():
                try:
                    self._store(user, line.fields)
                except InvalidInput as error:
                    for problem in error.problems:
                        field = str(problem.path[0]) if problem.path else "start"
                        form.add_error(line.cells.get(field, field), problem.text(gettext))
        transaction.set_rollback(self.has_errors)
        return not self.has_errors

    def _store(self, user: User, fields: dict[str, Any]) -> None:
        by: dict[str, Any] = {"user": user, "stable": self.stable, "origin": services.FORM}
        if "kind" not in fields:
            window, end = self._window_to_close(fields["end"].replace(tzinfo=self.stable.zone))
            logged = services.close_record(record_id=window.record_id, data={"end": end}, **by) if window else None
        elif window := self._open_version(record := parse_record(fields, self.stable.zone).record):
            logged = services.close_record(record_id=window.record_id, data={"end": fields["end"]}, **by)
        else:
            logged = None if self._is_logged(record) else services.log_record(data=fields, **by)
        if logged:
            self.added += 1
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
            and record.end
            and record.end.local(zone).date() > record.start.local(zone).date()
        ):
            template = gettext_noop("The herd that went out on %(date)s is logged as back in on the next day.")
            yield Message((), template, {"date": LANGUAGE.day(record.start.isoformat(zone))})
