"""A page of the logbook as its days, with each day's passes folded into a line."""

from collections.abc import Iterable, Iterator
from datetime import date
from itertools import groupby
from typing import NamedTuple
from zoneinfo import ZoneInfo

from calculations.vocabulary import Kind
from compliance.logbook.models import Action, Entry

FOLDED_FROM = 3


class LoggedDay(NamedTuple):
    date: date
    entries: list[Entry]
    passes: int
    first_pass: str = ""
    last_pass: str = ""


def by_day(newest_first: Iterable[Entry], zone: ZoneInfo) -> Iterator[LoggedDay]:
    """A pass that was changed, or has a note, keeps a line of its own."""
    for day, group in groupby(newest_first, lambda entry: entry.start.astimezone(zone).date()):
        entries = list(group)
        plain = [
            one for one in entries if one.kind == Kind.CLEANING and one.action == Action.ADD and not one.record.note
        ]
        if len(plain) < FOLDED_FROM:
            yield LoggedDay(day, entries, 0)
        else:
            first, last = (f"{one.start.astimezone(zone):%H:%M}" for one in (plain[-1], plain[0]))
            yield LoggedDay(day, [one for one in entries if one not in plain], len(plain), first, last)
