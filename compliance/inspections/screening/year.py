"""A stable's year as the signals see it: its records, with how and when each was entered."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import Any, NamedTuple
from zoneinfo import ZoneInfo

from calculations import Case, Result
from calculations.records import Record
from calculations.vocabulary import Kind
from compliance.inspections.screening import thresholds
from compliance.logbook.lateness import is_late, usual_grace
from compliance.logbook.models import Entry
from compliance.logbook.querysets import Action
from compliance.sensors.gates import GateWatch

Signal = dict[str, Any]
Found = dict[str, int] | None
"""The numbers that a signal's wording needs, if it fires."""


class Line(NamedTuple):
    record: Record
    action: str
    recorded_at: datetime
    by_inspector: bool
    is_typed: bool
    """Neither from a file nor from a machine."""

    @property
    def is_late(self) -> bool:
        happened = self.record.end if self.action == Action.CLOSE and self.record.end else self.record.start
        return self.recorded_at - happened.instant > usual_grace()

    @property
    def is_hindsight(self) -> bool:
        """After a visit, two days are long enough to think of something."""
        end = self.record.end and self.record.end.instant
        if self.is_typed:
            return is_late(self.action, self.record.start.instant, end, self.recorded_at)
        return self.recorded_at - (end or self.record.start.instant) > thresholds.IMPORT_LATE_AFTER


@dataclass
class Year:
    case: Case
    result: Result
    lines: Sequence[Line]
    """They come in the logbook's order, superseded ones too."""
    enrolments: Sequence[Entry]
    """These are the farm's own versions of the year's enrolment, in order."""
    milestones: Sequence[datetime]
    """When visits started, observations were made, cases were opened and statements were issued."""
    gates: Sequence[GateWatch] = ()

    @property
    def zone(self) -> ZoneInfo:
        return self.case.enrolment.timezone

    @cached_property
    def own(self) -> list[Line]:
        """Return the deciding line of each of the farm's own records, in order of time."""
        return sorted(
            (line for line in current(self.lines) if not line.by_inspector), key=lambda line: line.record.start
        )

    @cached_property
    def rejections(self) -> list[Line]:
        return [line for line in self.lines if line.by_inspector and line.action == Action.WITHDRAW]

    @cached_property
    def sightings(self) -> list[Line]:
        return [line for line in self.lines if line.by_inspector and line.action == Action.ADD]

    @cached_property
    def passes(self) -> list[Line]:
        return [line for line in self.own if line.record.kind == Kind.CLEANING]

    @cached_property
    def windows(self) -> list[Record]:
        return [line.record for line in self.own if line.record.kind == Kind.GRAZING and line.record.end]


def current(lines: Iterable[Line]) -> list[Line]:
    deciding: dict[str, Line] = {}
    for line in lines:
        if line.by_inspector or not (line.record.id in deciding and deciding[line.record.id].by_inspector):
            deciding[line.record.id] = line
    return [line for line in deciding.values() if line.action != Action.WITHDRAW]
