"""Everything that an assessment depends on."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property, partial
from typing import Any

from calculations import limits
from calculations.enrolment import (
    CHOICE_OPTIONAL,
    CHOICE_REQUIRED,
    STABLE_OPTIONAL,
    STABLE_REQUIRED,
    Enrolment,
    check_changes_are_in,
    checked_enrolment,
)
from calculations.fields import list_of, read_fields, whole_number
from calculations.local_year import LocalYear, local_year
from calculations.messages import InvalidInput, Message
from calculations.passes import Passes
from calculations.records import Record, parse_record
from calculations.timeline import Timeline
from calculations.times import read_written_time, to_micros, to_moment
from calculations.vocabulary import Correction

read_year = whole_number(limits.FIRST_YEAR, limits.LAST_YEAR)


@dataclass(frozen=True, kw_only=True)
class Case:
    year: int
    enrolment: Enrolment
    records: Sequence[Record] = ()
    as_of: datetime | None = None
    passes: Passes | None = None
    """More `cleaning` records, packed."""
    notices: Sequence[Message] = field(default=(), compare=False)
    """How input that could mean two things was read."""

    @property
    def calendar(self) -> LocalYear:
        return local_year(self.year, self.enrolment.timezone)

    @property
    def now(self) -> int:
        return self.calendar.end if self.as_of is None else to_micros(self.as_of)

    @cached_property
    def timeline(self) -> Timeline:
        return Timeline(self.records, self.passes, needs_water=self.heeds(Correction.NO_WATER_NO_PASS))

    def heeds(self, correction: Correction) -> bool:
        return correction in self.enrolment.rules.corrections


def parse_case(data: object) -> Case:
    """Read the contents of a case file."""
    values = read_fields(
        data,
        required={
            "year": read_year,
            **CHOICE_REQUIRED,
            "stable": partial(read_fields, required=STABLE_REQUIRED, optional=STABLE_OPTIONAL),
        },
        optional={
            **CHOICE_OPTIONAL,
            "rules_version": whole_number(1, 10_000),
            "as_of": read_written_time,
            "records": lambda unread: unread,
        },
    )
    enrolment = _enrolment(values)
    zone = enrolment.timezone
    try:
        parsed = list_of(partial(parse_record, zone=zone), longest=limits.MAX_RECORDS)(values.get("records", []))
    except InvalidInput as error:
        raise InvalidInput(error.under("records")) from None
    return Case(
        year=values["year"],
        enrolment=enrolment,
        records=[record for record, _ in parsed],
        as_of=to_moment(values["as_of"], zone).instant if "as_of" in values else None,
        notices=[notice.under("records", index) for index, (_, notices) in enumerate(parsed) for notice in notices],
    )


def _enrolment(values: dict[str, Any]) -> Enrolment:
    choices = {name: values[name] for name in CHOICE_REQUIRED | CHOICE_OPTIONAL if name in values}
    try:
        enrolment = checked_enrolment(choices | values["stable"], values.get("rules_version"))
        check_changes_are_in(values["year"], enrolment)
    except InvalidInput as error:
        in_stable = STABLE_REQUIRED | STABLE_OPTIONAL
        raise InvalidInput(
            problem.under("stable") if problem.path[0] in in_stable else problem for problem in error.problems
        ) from None
    return enrolment
