"""Readers of loose values that the service needs beside those of the calculation package."""

from contextlib import suppress
from uuid import UUID

from calculations import limits
from calculations.exact import fixed, plain
from calculations.fields import REQUIRED, Reader, number, text
from calculations.messages import gettext_noop, quoted, refusal
from calculations.reading.words import yes_or_no


def read_uuid(value: object) -> UUID:
    if isinstance(value, UUID | str):
        with suppress(ValueError):
            return UUID(str(value))
    raise refusal(gettext_noop("Expected a UUID, not %(value)s."), value=quoted(value))


def filled(longest: int) -> Reader[str]:
    def read_filled(value: object) -> str:
        if words := text(longest)(value).strip():
            return words
        raise refusal(REQUIRED)

    return read_filled


read_reason = filled(limits.MAX_NOTE_LENGTH)


def read_percent(value: object) -> str:
    percent = number(0, 100)(value)
    return plain(percent) if "." in plain(percent) else fixed(percent, 1)


def read_yes_or_no(value: object) -> bool:
    answer = value if isinstance(value, bool) else yes_or_no(value) if isinstance(value, str) else None
    if answer is None:
        raise refusal(gettext_noop("Expected yes or no, not %(value)s."), value=quoted(value))
    return answer
