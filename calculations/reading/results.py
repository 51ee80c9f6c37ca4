"""What reading a file gives. Every row is in one place: it gave records, was skipped, or has problems."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import UTC, date, datetime
from heapq import merge
from itertools import chain
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from calculations.local_year import Integers
from calculations.messages import Message
from calculations.reading.questions import Question
from calculations.reading.tables import Table
from calculations.records import Record
from calculations.times import Moment
from calculations.vocabulary import Kind, Method

Span = tuple[datetime, datetime]


class RowNote(NamedTuple):
    sheet: str
    line: int
    message: Message
    column: str = ""
    value: str = ""

    def __str__(self) -> str:
        place = [
            f"sheet {self.sheet}" if self.sheet else "",
            f"line {self.line}",
            self.column and f"column {self.column}",
        ]
        return f"{', '.join(filter(None, place))}: {self.message}"


class Found(NamedTuple):
    record: Record
    table: Table
    line: int
    counts_declared: bool


class RobotPasses(NamedTuple):
    """A log's ordinary rows, as arrays."""

    seconds: Integers
    lines: Integers

    def records(self) -> Iterator[Record]:
        for second in self.seconds.tolist():
            yield Record(Kind.CLEANING, Moment(datetime.fromtimestamp(second, UTC)), method=Method.ROBOT)


class GateDay(NamedTuple):
    """The moment at which the most animals were out, on a day in a gate's log."""

    day: date
    out: int
    herd: int
    stayed_in: tuple[str, ...]
    """Only animals that the log knows from the weeks around that day can be named."""


@dataclass
class Part:
    """One table's records, each with its line."""

    table: Table
    records: list[Record] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    robot_passes: RobotPasses = field(default_factory=lambda: RobotPasses(*np.zeros((2, 0), np.int64)))
    counts_declared: bool = False
    span: Span | None = None
    """The time that the table is about, days indoors and failed passes included."""
    unreadable_spans: list[Span] = field(default_factory=list)


@dataclass
class Reading:
    parts: list[Part] = field(default_factory=list)
    problems: list[RowNote] = field(default_factory=list)
    skipped: list[RowNote] = field(default_factory=list)
    row_notices: list[RowNote] = field(default_factory=list)
    notices: list[Message] = field(default_factory=list)
    unknown: Table | None = None
    """If no table was recognised: the likeliest one, for a user to explain."""
    missing_counts: set[str] = field(default_factory=set)
    obstacles: list[Message] = field(default_factory=list)
    """Why nothing can be stored until the user says more."""
    questions: list[Question] = field(default_factory=list)
    """Those without an answer are among the obstacles too, with their option as the path."""
    names: tuple[str, ...] = ()
    """These name all the stables or herds in the file, chosen or not."""
    gate_days: list[GateDay] = field(default_factory=list)

    def __len__(self) -> int:
        return sum(len(part.records) + len(part.robot_passes.lines) for part in self.parts)

    def records(self) -> list[Record]:
        return [record for part in self.parts for record in chain(part.records, part.robot_passes.records())]

    @property
    def first_table(self) -> Table | None:
        return self.parts[0].table if self.parts else self.unknown

    def found(self) -> Iterator[Found]:
        """The records come in the order of the file."""
        for part in self.parts:
            in_bulk = zip(part.robot_passes.lines.tolist(), part.robot_passes.records(), strict=True)
            for line, record in merge(zip(part.lines, part.records, strict=True), in_bulk, key=itemgetter(0)):
                yield Found(record, part.table, line, part.counts_declared and record.kind == Kind.GRAZING)

    def notice(self, message: Message) -> None:
        if message not in self.notices:
            self.notices.append(message)

    def obstruct(self, message: Message) -> None:
        if message not in self.obstacles:
            self.obstacles.append(message)

    def put(self, question: Question) -> None:
        if all((one.option, *one[2:]) != (question.option, *question[2:]) for one in self.questions):
            self.questions.append(question)
            if not question.answer:
                self.obstruct(question.message.under(question.option))
