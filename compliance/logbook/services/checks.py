"""What the service asks of an entry beyond the calculation package's validation, which knows no clock or store."""

from collections.abc import Callable, Iterator, Mapping
from datetime import datetime, timedelta
from typing import Any, TypeVar

from calculations.fields import UNKNOWN_FIELD, Reader, as_mapping, read_fields
from calculations.messages import InvalidInput, Message, gettext_noop
from calculations.records import Record
from calculations.times import MICROSECOND, read_written_time, to_moment
from calculations.vocabulary import INSPECTORS_KINDS
from compliance.logbook.models import Entry
from compliance.registry.models import Stable
from compliance.web.language import LANGUAGE
from compliance.web.once import ID_IN_USE as ID_IN_USE
from compliance.web.readers import read_uuid

T = TypeVar("T")

CLOCK_DRIFT = timedelta(minutes=5)


def device_readers(stable: Stable) -> dict[str, Reader[Any]]:
    """Return the fields that a client may send with any entry."""
    return {"id": read_uuid, "device_time": lambda value: to_moment(read_written_time(value), stable.zone).instant}


def read_enveloped(
    data: object,
    read_content: Callable[[dict[str, object]], T],
    *,
    required: Mapping[str, Reader[Any]],
    optional: Mapping[str, Reader[Any]],
) -> tuple[T, dict[str, Any]]:
    """Read a flat object as its content and the named fields around it, and report the problems of both."""
    given = as_mapping(data)
    around = {name: value for name, value in given.items() if name in required or name in optional}
    problems = []
    try:
        envelope = read_fields(around, required=required, optional=optional)
    except InvalidInput as error:
        problems = error.problems
    try:
        content = read_content({name: value for name, value in given.items() if name not in around})
    except InvalidInput as error:
        problems = [*(_also_expecting(problem, [*required, *optional]) for problem in error.problems), *problems]
    if problems:
        raise InvalidInput(problems)
    return content, envelope


def _also_expecting(problem: Message, names: list[str]) -> Message:
    if problem.template != UNKNOWN_FIELD:
        return problem
    known = dict.fromkeys([*str(problem.values["known"]).split(", "), *names])
    return Message(problem.path, problem.template, {"known": ", ".join(known)})


def timing_problems(record: Record, stable: Stable, now: datetime) -> Iterator[Message]:
    latest = now + CLOCK_DRIFT
    for name, moment in (("start", record.start), ("end", record.end)):
        if moment is None:
            continue
        day = moment.local(stable.zone).date()
        # A period may end at the very midnight on which the stable retires.
        last_day_used = (moment.instant - MICROSECOND).astimezone(stable.zone).date() if name == "end" else day
        if day > latest.astimezone(stable.zone).date() if moment.date_only else moment.instant > latest:
            yield Message((name,), gettext_noop("This is in the future. Log it once it has happened."))
        elif not stable.is_in_use(last_day_used) and record.kind not in INSPECTORS_KINDS:
            retired = {"date": LANGUAGE.day(str(stable.retired_on))}
            yield Message((name,), gettext_noop("The stable is retired from %(date)s."), retired)


def problems_from_a_farm(record: Record, stable: Stable, now: datetime) -> Iterator[Message]:
    """Yield what speaks against a record from a farmer, a machine or a file."""
    if record.kind in INSPECTORS_KINDS:
        yield Message(("kind",), gettext_noop("Only an inspector can write this kind of record."))
    yield from timing_problems(record, stable, now)


def says_the_same(stored: Entry, sent: Entry) -> bool:
    def meaning(entry: Entry) -> tuple[object, ...]:
        return entry.action, entry.record_id, entry.reason, entry.content()

    return meaning(stored) == meaning(sent)
