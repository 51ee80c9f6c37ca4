"""A logged fact, and the one validation that every way of entering it shares."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal
from typing import Annotated, Any, NamedTuple, Self
from zoneinfo import ZoneInfo

from calculations import limits
from calculations.exact import plain
from calculations.fields import REQUIRED, Form, Reader, as_mapping, is_blank, read_fields
from calculations.messages import InvalidInput, Message, gettext_noop
from calculations.record_fields import Field
from calculations.times import Moment, clock_change_notice, midnight, to_moment
from calculations.vocabulary import Kind, Method, Scope, VentilationState

NEVER = datetime.max.replace(tzinfo=UTC)
# A file can make every record overlap every other, and a few of those pairs say enough.
MOST_RUNNING = 20


@dataclass(frozen=True)
class Shape:
    """The fields that a kind has besides `start` and `note`, and how its times are written."""

    required: tuple[str, ...] = ()
    optional: tuple[str, ...] = ()
    needs_time: bool = False
    whole_days: bool = False

    @property
    def fields(self) -> tuple[str, ...]:
        return (*self.required, *self.optional)

    @property
    def can_be_open(self) -> bool:
        return "end" in self.optional and not self.whole_days


_GRAZING, _PASS, _TOTAL = (Kind.GRAZING,), (Kind.CLEANING,), (Kind.CLEANING_TOTAL,)
_RULING, _WATER = (Kind.DISALLOWED,), Method.WATER
_WHOLE_DAYS = (Kind.CLEANING_TOTAL, Kind.VENTILATION)
# A record of these kinds that is still open after so long was probably forgotten.
USUALLY_OVER_AFTER = {Kind.GRAZING: timedelta(hours=12)}


def _animals(label: str, **kinds: Any) -> Field:
    return Field(int, label, limits.MAX_ANIMALS, **kinds)


class Record(NamedTuple):
    kind: Annotated[Kind, Field(Kind)]
    start: Annotated[Moment, Field(Moment)]
    end: Annotated[
        Moment | None, Field(Moment, required_by=_RULING, optional_for=(Kind.GRAZING, Kind.VACANCY, *_WHOLE_DAYS))
    ] = None
    herd: Annotated[int, _animals(gettext_noop("Animals that belong to this stable"), required_by=_GRAZING)] = 0
    out: Annotated[int, _animals(gettext_noop("Animals that went out"), required_by=_GRAZING)] = 0
    sick_bay: Annotated[int, _animals(gettext_noop("Animals in the sick bay"), optional_for=_GRAZING)] = 0
    method: Annotated[Method | None, Field(Method, gettext_noop("Method"), required_by=_PASS + _TOTAL)] = None
    passes: Annotated[int, Field(int, gettext_noop("Passes on each day"), limits.MAX_PASSES, required_by=_TOTAL)] = 0
    litres_per_m2: Annotated[
        Decimal | None,
        Field(
            Decimal,
            gettext_noop("Litres per m²"),
            limits.MAX_LITRES,
            optional_for=_PASS + _TOTAL,
            hint=gettext_noop("For water only."),
        ),
    ] = None
    state: Annotated[
        VentilationState | None, Field(VentilationState, gettext_noop("Ventilation"), required_by=(Kind.VENTILATION,))
    ] = None
    note: Annotated[str, Field(str, gettext_noop("Note"), limits.MAX_NOTE_LENGTH)] = ""
    id: Annotated[str, Field(str, highest=limits.MAX_ID_LENGTH)] = ""
    group: Annotated[
        str,
        Field(
            str,
            gettext_noop("Group"),
            limits.MAX_GROUP_LENGTH,
            optional_for=_GRAZING,
            hint=gettext_noop("Only if the herd goes out in groups. Then count just this group as having gone out."),
        ),
    ] = ""
    scope: Annotated[Scope | None, Field(Scope, gettext_noop("What is ruled out"), optional_for=_RULING)] = None

    @property
    def group_key(self) -> str:
        return self.group.strip().casefold()

    def covered(self, zone: ZoneInfo) -> tuple[datetime, datetime]:
        """Return its start and end, with a bare date at either end taken as that whole date."""
        end = self.end or self.start
        return (
            midnight(self.start.local(zone).date(), zone) if self.start.date_only else self.start.instant,
            midnight(end.local(zone).date() + timedelta(days=1), zone) if end.date_only else end.instant,
        )

    def clashes_with(self, other: "Record") -> bool:
        """Return whether two records give two accounts of the same time. The windows of two groups do not."""
        if (self.kind, self.method) != (other.kind, other.method) or self.kind not in CAN_CLASH:
            return False
        if SHAPES[self.kind].can_be_open:
            are_two_groups = self.group_key and other.group_key and self.group_key != other.group_key
            return not are_two_groups and self.overlaps(other)
        share_a_date = self.start <= (other.end or other.start) and other.start <= (self.end or self.start)
        return share_a_date and self._replace(note="").details() != other._replace(note="").details()

    @property
    def is_open(self) -> bool:
        return self.end is None and SHAPES[self.kind].can_be_open

    def overlaps(self, other: "Record") -> bool:
        """Compare two windows or vacancies. Touching is no overlap, and an open window is taken to last half a day."""

        def end(record: Record) -> datetime:
            if record.end:
                return record.end.instant
            return (
                record.start.instant + USUALLY_OVER_AFTER[record.kind] if record.kind in USUALLY_OVER_AFTER else NEVER
            )

        return self.start.instant < end(other) and other.start.instant < end(self)

    def details(self) -> dict[str, Any]:
        """Return the kind's own fields and the note, as JSON values in one spelling."""
        values = {name: value for name in _DETAILS[self.kind] if not is_blank(value := getattr(self, name))}
        if self.litres_per_m2 is not None:
            values["litres_per_m2"] = plain(self.litres_per_m2)
        return values

    @classmethod
    def from_details(cls, kind: str, start: Moment, end: Moment | None, details: dict[str, Any], id: str) -> Self:
        """Do the reverse of `details`, for values that were validated when they were stored."""
        typed = {name: _TYPES[name](value) if name in _TYPES else value for name, value in details.items()}
        return cls(Kind(kind), start, end, id=id, **typed)

    def as_dict(self, zone: ZoneInfo) -> dict[str, Any]:
        """Return the record as a case file holds it, without its id."""
        end = {"end": self.end.isoformat(zone)} if self.end else {}
        return {"kind": self.kind, "start": self.start.isoformat(zone), **end, **self.details()}


FIELDS: dict[str, Field] = {name: hint.__metadata__[0] for name, hint in Record.__annotations__.items()}
LOGGED_FIELDS = {name: field for name, field in FIELDS.items() if name != "id"}
READERS: dict[str, Reader[Any]] = {name: field.reader() for name, field in FIELDS.items()}
SHAPES = {
    kind: Shape(
        tuple(name for name, field in FIELDS.items() if kind in field.required_by),
        tuple(name for name, field in FIELDS.items() if kind in field.optional_for),
        needs_time=kind in _GRAZING + _PASS,
        whole_days=kind in _WHOLE_DAYS,
    )
    for kind in Kind
}
_FORMS: dict[str, Form] = {
    kind: Form(
        required={name: READERS[name] for name in ("kind", "start", *shape.required)},
        optional={name: READERS[name] for name in (*shape.optional, "note", "id")},
        # A table of records leaves the columns of other kinds blank.
        may_be_blank=READERS,
    )
    for kind, shape in SHAPES.items()
}
_DETAILS = {kind: tuple(name for name in (*shape.fields, "note") if name != "end") for kind, shape in SHAPES.items()}
CAN_CLASH = tuple(kind for kind, shape in SHAPES.items() if shape.can_be_open or shape.whole_days)
# JSON has whole numbers and texts of its own.
_TYPES = {name: field.type for name, field in FIELDS.items() if field.type not in (int, str)}


def clashes(records: Iterable[Record]) -> Iterator[tuple[Record, Record]]:
    """Yield records that clash, the earlier first."""
    running: list[Record] = []
    for record in sorted((one for one in records if one.kind in CAN_CLASH), key=lambda one: (one.kind, one.start)):
        running = [one for one in running if one.kind == record.kind and _lasts_until(one, record.start)]
        yield from ((one, record) for one in running if one.clashes_with(record))
        running = [*running[-MOST_RUNNING:], record]


def _lasts_until(record: Record, moment: Moment) -> bool:
    return record.end.instant >= moment.instant if record.end else record.overlaps(record._replace(start=moment))


class ParsedRecord(NamedTuple):
    record: Record
    notices: list[Message]


def parse_record(data: object, zone: ZoneInfo) -> ParsedRecord:
    given = as_mapping(data)
    kind = given.get("kind")
    form = _FORMS.get(kind) if isinstance(kind, str) else None
    if form is None:
        form = _FORMS[read_fields({"kind": kind}, required={"kind": READERS["kind"]}, optional={})["kind"]]
    values, notices = form.read(given), []
    shape = SHAPES[values["kind"]]
    if shape.whole_days:
        values["start"] = _without_midnight(values["start"])
        values["end"] = _without_midnight(values.get("end", values["start"]))
    if "group" in values:
        values["group"] = values["group"].strip()
    for name in ("start", "end") if "end" in values else ("start",):
        values[name] = to_moment(written := values[name], zone)
        if notice := clock_change_notice(written, zone):
            notices.append(notice.under(name))
    record = Record(**values)
    if problems := _time_problems(record, shape, zone) + _detail_problems(record):
        raise InvalidInput(problems)
    return ParsedRecord(record, notices)


def _without_midnight(written: date | datetime) -> date | datetime:
    """Spreadsheets write a date as its midnight."""
    is_plain_midnight = isinstance(written, datetime) and written.tzinfo is None and written.time() == time.min
    return date(written.year, written.month, written.day) if is_plain_midnight else written


def _time_problems(record: Record, shape: Shape, zone: ZoneInfo) -> list[Message]:
    start, end = record.start, record.end
    if shape.needs_time and (start.date_only or (end and end.date_only)):
        name = "start" if start.date_only else "end"
        return [Message((name,), gettext_noop("Give the time of day as well as the date."))]
    if end is None:
        return []
    if shape.whole_days and not (start.date_only and end.date_only):
        name = "end" if start.date_only else "start"
        return [Message((name,), gettext_noop("This record is about whole days: give a date without a time."))]
    first, last = record.covered(zone) if record.kind in _RULING else (start.instant, end.instant)
    if shape.whole_days:
        return [Message(("end",), gettext_noop("The last day cannot be before the first."))] if last < first else []
    return [Message(("end",), gettext_noop("The end must be after the start."))] if last <= first else []


def _detail_problems(record: Record) -> list[Message]:
    if record.out + record.sick_bay > record.herd:
        template = gettext_noop("%(out)s out and %(sick_bay)s in the sick bay is more than the herd of %(herd)s.")
        return [Message(("out",), template, {"out": record.out, "sick_bay": record.sick_bay, "herd": record.herd})]
    if (record.method == _WATER) == (record.litres_per_m2 is not None):
        return []
    template = REQUIRED if record.method == _WATER else gettext_noop("Litres belong to cleaning with water only.")
    return [Message(("litres_per_m2",), template)]
