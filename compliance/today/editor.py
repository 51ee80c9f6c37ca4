"""The calendar as an editor: one line of a paper calendar, entered for each of the days that are picked."""

from collections import Counter
from collections.abc import Iterator
from datetime import date, timedelta
from functools import cached_property
from uuid import UUID

from django.db import transaction
from django.http import QueryDict
from django.utils import timezone
from django.utils.translation import gettext as _

from calculations.measures import rules_of
from calculations.messages import InvalidInput, gettext_noop, refusal
from calculations.records import SHAPES, Record, parse_record
from calculations.vocabulary import Kind
from compliance.accounts.models import User
from compliance.assessments.cases import current_view
from compliance.assessments.year_view import Cause, YearView
from compliance.logbook import selectors as logbook
from compliance.logbook import services
from compliance.logbook.models import Entry
from compliance.logbook.querysets import EntryQuerySet
from compliance.logbook.services.batches import in_runs, together
from compliance.logbook.services.checks import problems_from_a_farm
from compliance.registry.models import Stable
from compliance.registry.services import lock_stable
from compliance.today.day_forms import CARRIED_DOWN, DayForm, Line, TotalsDayForm, day_form_for, place_of
from compliance.web.forms import DaysField, OnceForm


class Editor:
    def __init__(self, stable: Stable, enrolment: Entry, data: QueryDict | None) -> None:
        self.stable, self.year = stable, enrolment.enrolled_year
        last = min(date(self.year, 12, 31), stable.today(), (stable.retired_on or date.max) - timedelta(days=1))
        self.picker = OnceForm(data)
        self.picker.fields["days"] = DaysField(first=date(self.year, 1, 1), last=last)
        has_claim = any(rules_of(terms).daily_cleaning(terms) for terms in enrolment.enrolment.states())
        counts = {name: count for name, count in logbook.last_counts(stable).items() if name in CARRIED_DOWN}
        kinds: list[type[DayForm]] = [day_form_for(enrolment), *[TotalsDayForm] * has_claim]
        self.forms = [kind(data, initial=counts) for kind in dict.fromkeys(kinds)]
        self.records: list[Record] = []
        self.left_alone: set[date] = set()
        """These days have such a record already. It may be a tap, which paper should not overwrite."""

    def read(self) -> bool:
        """Make the records, and return whether there are any and nothing is wrong."""
        forms = [self.picker, *self.forms]
        if all([form.is_valid() for form in forms]):  # noqa: C419 (each must be checked, to show its errors)
            self.records = in_runs(record for form in self.forms for record in self._records(form))
        if self.picker.is_bound and not any(form.errors for form in forms) and not self.records:
            taken = _("These days have that already. Change it in the week grid.")
            self.picker.add_error(None, taken if self.left_alone else _("Fill in what happened on these days."))
        return bool(self.records) and not any(form.errors for form in forms)

    @transaction.atomic
    def save(self, user: User) -> UUID | None:
        """Return the id under which it can be undone. Sending the same form again stores nothing more."""
        lock_stable(self.stable.id)
        batch_id: UUID = self.picker.fields_with_id()["id"] if self.picker.is_valid() else UUID(int=0)
        if self.read():
            data = [record.as_dict(self.stable.zone) for record in self.records]
            services.log_records(user=user, stable=self.stable, data=data, origin=together(batch_id))
            return batch_id
        is_a_repeat = self.left_alone and not self.records and logbook.batch(self.stable, batch_id).exists()
        return batch_id if is_a_repeat else None

    @property
    def days(self) -> list[date]:
        days: list[date] = self.picker.cleaned_data["days"]
        return days

    @cached_property
    def after(self) -> YearView:
        view = current_view(self.stable, self.year, adding=self.records)
        assert view is not None
        return view

    def verdicts(self) -> list[tuple[str, int]]:
        return Counter(self.after.day(day)["verdict"] for day in self.days).most_common()

    def losses(self) -> list[Cause]:
        """Return why picked days would not count in full, with one finding for each cause."""
        picked = {day.isoformat() for day in self.days}
        found = ((cause, [one for one in cause.findings if one["date"] in picked]) for cause in self.after.causes())
        return [cause._replace(findings=findings[:1]) for cause, findings in found if findings]

    def _records(self, form: DayForm) -> Iterator[Record]:
        for day in self.days:
            records = [record for line in list(form.lines(day, {})) if (record := self._checked(form, line))]
            if form.errors:
                return
            new = [record for record in records if not self._is_taken(record)]
            # A pass belongs to its window, so it is left out with it.
            new = [] if any(one.kind == Kind.GRAZING and one not in new for one in records) else new
            self.left_alone |= {day} if new != records else set()
            yield from new

    def _checked(self, form: DayForm, line: Line) -> Record | None:
        try:
            if "kind" not in line.fields:
                raise refusal(gettext_noop("Give the time out too."), "start")
            record = parse_record(line.fields, self.stable.zone).record
            if record.is_open:
                raise refusal(gettext_noop("Give the time in too."), "end")
            if problems := list(problems_from_a_farm(record, self.stable, timezone.now())):
                raise InvalidInput(problems)
        except InvalidInput as error:
            form.refuse(line, error)
            return None
        return record

    def _is_taken(self, record: Record) -> bool:
        if record.kind == Kind.CLEANING:
            return (record.start.instant, record.method) in self._passes
        alike = (one for one in self._periods if place_of(one) == place_of(record))
        if SHAPES[record.kind].whole_days:
            return any(one.start <= record.start <= (one.end or one.start) for one in alike)
        return any(map(record.overlaps, alike))

    @cached_property
    def _periods(self) -> list[Record]:
        return logbook.as_records(self._logged().exclude(kind=Kind.CLEANING))

    @cached_property
    def _passes(self) -> set[tuple[object, ...]]:
        return set(self._logged().filter(kind=Kind.CLEANING).values_list("start", "details__method"))

    def _logged(self) -> EntryQuerySet:
        current = logbook.entries(self.stable).records().current()
        return logbook.records_between(current, self.stable, self.days[0], self.days[-1] + timedelta(days=1))
