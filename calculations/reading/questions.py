"""What the reader asks where a file can mean two things, and the answers that it takes."""

from collections.abc import Mapping
from enum import StrEnum
from typing import NamedTuple

from calculations import limits
from calculations.fields import Reader, one_of, read_fields, text, whole_number
from calculations.messages import Message, gettext_noop, quoted, refusal
from calculations.reading.columns import ROLES
from calculations.reading.zones import parse_zone
from calculations.times import DEFAULT_ZONE


class Option(NamedTuple):
    help: str
    """The command line and the API's schema show this."""
    choices: tuple[str, ...] = ()
    read: Reader[object] = text(200)
    is_remembered: bool = True


def _read_zone(value: object) -> object:
    if parse_zone(text(200)(value), DEFAULT_ZONE) is None:
        raise refusal(gettext_noop("%(value)s is not a time zone, such as Europe/Brussels."), value=quoted(value))
    return value


OPTIONS = {
    "layout": Option("what the file is", tuple(ROLES)),
    "only": Option("the one stable or herd to read, of several in the file"),
    # Next year's file has the same header.
    "year": Option(
        "the year of dates that have none", read=whole_number(limits.FIRST_YEAR, limits.LAST_YEAR), is_remembered=False
    ),
    "clock": Option("whether 9:00 to 4:00 ends that afternoon (12) or the next night (24)", ("12", "24")),
    "in_means": Option("whether a bare “in” is into the stable or onto a paddock", ("stable", "paddock")),
    "date_range": Option("whether the times in a row for several dates hold for each", ("each_day", "unbroken")),
    "yes_means": Option("what a yes means in a column of yes and no", ("out", "in", "nothing")),
    "passes_per_day": Option("the most passes that are really made in a day", read=whole_number(1, limits.MAX_PASSES)),
    "timezone": Option("the zone of the file's times, such as UTC or Europe/London", read=_read_zone),
}


class Source(StrEnum):
    OPEN = "open"
    GIVEN = "given"
    REMEMBERED = "remembered"
    ASSUMED = "assumed"
    """The reading that is plainly meant, and earns no more than the other."""


class Question(NamedTuple):
    option: str
    message: Message
    signature: str
    """This identifies the header that the question is about."""
    choices: tuple[str, ...] = ()
    answer: str = ""
    source: Source = Source.OPEN


def read_answers(given: Mapping[str, object]) -> dict[str, str]:
    """Check the answers among the given fields, and leave the other fields out."""
    readers = {name: one_of(one.choices) if one.choices else one.read for name, one in OPTIONS.items()}
    answers = read_fields({name: given.get(name) for name in OPTIONS}, required={}, optional=readers)
    return {name: str(answer) for name, answer in answers.items()}
