from datetime import datetime, timedelta
from typing import TYPE_CHECKING, Any, Self
from uuid import UUID

from django.db import models
from django.db.models import BooleanField, DateTimeField, Exists, F, Func, IntegerField, OuterRef, Q, Value
from django.db.models.sql.compiler import SQLCompiler
from django.utils.translation import gettext_lazy as _

from calculations.records import SHAPES

if TYPE_CHECKING:
    from compliance.logbook.models import Entry  # noqa: F401

ENROLMENT = "enrolment"
LONGEST = 2**31 - 1
KINDS_WITH_AN_END = [ENROLMENT, *(kind for kind, shape in SHAPES.items() if "end" in shape.fields)]
KINDS_WITHOUT_AN_END = [kind for kind in SHAPES if kind not in KINDS_WITH_AN_END]
OPENED = Q(kind__in=[str(kind) for kind, shape in SHAPES.items() if shape.can_be_open], end=None)


class Action(models.TextChoices):
    ADD = "add", _("Logged")
    CORRECT = "correct", _("Corrected")
    CLOSE = "close", _("Closed")
    WITHDRAW = "withdraw", _("Withdrawn")


class AuthorRole(models.TextChoices):
    OWNER = "owner", _("Owner")
    COLLEAGUE = "colleague", _("Colleague")
    ADVISER = "adviser", _("Adviser")
    INSPECTOR = "inspector", _("Inspector")
    MACHINE = "machine", _("Machine")


class _LateFrom(Func):
    """For adding time on SQLite, Django would call into Python on every row."""

    output_field = DateTimeField()
    template = "(%(expressions)s + INTERVAL '%(seconds)d seconds')"

    def __init__(self, moment: str, grace: timedelta) -> None:
        super().__init__(moment, seconds=int(grace.total_seconds()))

    def as_sqlite(self, compiler: SQLCompiler, connection: Any, **_: Any) -> Any:
        # SQLite's own function drops the microseconds, so they are put back.
        template = "(datetime(substr(%(expressions)s, 1, 19), '+%(seconds)d seconds') || substr(%(expressions)s, 20))"
        return self.as_sql(compiler, connection, template=template)


AMENDING = Q(supersedes__isnull=False)


class PublishedLength(Func):
    """A stable's logbook ends here or earlier. What lies beyond is still being written, and may never count."""

    output_field = IntegerField()
    template = (
        f"COALESCE((SELECT length FROM logbook_reservation held WHERE held.stable_id = %(expressions)s), {LONGEST})"
    )


class _Prevails(Func):
    """No other version of the record outranks this one. This is SQL, as the ORM builds it slower than it runs."""

    output_field = BooleanField()
    # Without the "+ 0", SQLite takes the index of sequence numbers, and reads the whole logbook for a single row.
    sql = """{sequence} + 0 <= {up_to} AND NOT EXISTS (
        SELECT 1 FROM logbook_entry rival
        WHERE rival.stable_id = {stable} AND rival.record_id = {record_id}
        AND rival.sequence <> {sequence} AND rival.sequence <= {up_to}
        AND (rival.author_role = 'inspector', rival.sequence) > ({author_role} = 'inspector', {sequence})
    )"""
    columns = ("stable", "record_id", "author_role", "sequence")

    def __init__(self, up_to: int | None) -> None:
        super().__init__(*self.columns, PublishedLength("stable") if up_to is None else up_to)

    def as_sql(self, compiler: SQLCompiler, *_: Any, **__: Any) -> tuple[str, tuple[Any, ...]]:
        *columns, (up_to, parameters) = map(compiler.compile, self.get_source_expressions())
        names = {name: sql for name, (sql, _) in zip(self.columns, columns, strict=True)}
        return f"({self.sql.format(up_to=up_to, **names)})", (*parameters, *parameters)


def _touches(start: datetime, end: datetime) -> Q:
    lasts_until_then = Q(end=None) | Q(end__gte=start)
    return Q(kind__in=KINDS_WITHOUT_AN_END, start__range=(start, end)) | Q(
        lasts_until_then, kind__in=KINDS_WITH_AN_END, start__lte=end
    )


class EntryQuerySet(models.QuerySet["Entry"]):
    def of(self, stable: UUID | OuterRef) -> Self:
        """PostgreSQL takes a stable that its statistics lack to have one entry, and then compares each with all the
        others. A subquery hides which stable it is, so that it plans for a usual one.
        """
        hidden = Func(Value(stable), template="(SELECT %(expressions)s)") if isinstance(stable, UUID) else stable
        return self.filter(stable=hidden)

    def prevailing(self, up_to: int | None = None) -> Self:
        """Return each record's deciding entry, in the logbook as it stood at a length: the last, but an inspector's
        first.
        """
        return self.filter(_Prevails(up_to))

    def current(self, up_to: int | None = None) -> Self:
        return self.prevailing(up_to).exclude(action=Action.WITHDRAW)

    def records(self) -> Self:
        return self.exclude(kind=ENROLMENT)

    def corrections_and_withdrawals(self) -> Self:
        """It is said so that the index of amendments is taken."""
        return self.filter(AMENDING).exclude(action=Action.CLOSE)

    def enrolments(self) -> Self:
        return self.filter(kind=ENROLMENT)

    def current_enrolments(self, up_to: int | None = None) -> Self:
        """The farm cannot amend an inspector's enrolment. It adds another for that year, which takes its place."""
        same_year = type(self)(self.model).enrolments().filter(stable=OuterRef("stable"), year=OuterRef("year"))
        later = same_year.alias(place=F("sequence") + 0).filter(
            place__gt=OuterRef("sequence"), place__lte=up_to or LONGEST
        )
        return self.enrolments().current(up_to).filter(~Exists(later.filter(action=Action.ADD)))

    def touching(self, start: datetime, end: datetime) -> Self:
        """Entries about any time from `start` to `end`. An open record is about all time after its start."""
        return self.filter(_touches(start, end))

    def ever_touching(self, start: datetime, end: datetime, or_else: Q | None = None) -> Self:
        """Entries of which some version touches that time: moving a record out of a year changes that year too."""
        return self.filter(Exists(self._same_record().filter(_touches(start, end) | (or_else or Q()))))

    def received_after(self, grace: timedelta) -> Self:
        """Entries that came longer than this after their record's start."""
        return self.filter(recorded_at__gt=_LateFrom("start", grace))

    def with_conflicts(self) -> Self:
        """Adds `in_conflict`: another entry supersedes the same one as this."""
        rivals = self._same_record().filter(supersedes=OuterRef("supersedes")).exclude(id=OuterRef("id"))
        return self.annotate(in_conflict=Exists(rivals))

    def _same_record(self) -> Self:
        return type(self)(self.model).filter(stable=OuterRef("stable"), record_id=OuterRef("record_id"))
