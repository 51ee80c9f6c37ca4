"""What importing a file would do. The preview shows this, and the import carries it out."""

from dataclasses import dataclass
from datetime import datetime

from calculations.messages import Message, gettext_noop
from calculations.reading import Reading, RowNote, read_sheets
from calculations.reading.grid import Sheet
from calculations.reading.results import Found
from compliance.files.choices import Choices
from compliance.files.matching import Contradiction, Match, match
from compliance.logbook.models import AuthorRole
from compliance.logbook.services.checks import timing_problems
from compliance.registry.models import Stable

UNREADABLE = Message((), gettext_noop("Some rows cannot be read. Put them right, or choose to leave them out."))


@dataclass(frozen=True)
class Plan:
    stable: Stable
    choices: Choices
    reading: Reading
    problems: list[RowNote]
    match: Match

    @property
    def corrections(self) -> list[Contradiction]:
        """What an inspector entered is not the farm's to correct."""
        wanted = self.match.contradictions if self.choices.correct else []
        return [one for one in wanted if one.stored.author_role != AuthorRole.INSPECTOR]

    @property
    def obstacles(self) -> list[Message]:
        return [*self.reading.obstacles, *([UNREADABLE] if self.problems and not self.choices.skip_unreadable else [])]


def read(stable: Stable, sheets: list[Sheet], choices: Choices) -> Reading:
    return read_sheets(sheets, stable.zone, choices.options(stable.farm))


def plan(stable: Stable, reading: Reading, choices: Choices, now: datetime) -> Plan:
    found = list(reading.found())
    untimely = [
        RowNote(*place(one), Message((), problem.template, problem.values))
        for one in found
        for problem in timing_problems(one.record, stable, now)
    ]
    # A row counts whole or not at all.
    refused = {(note.sheet, note.line) for note in untimely}
    usable = [one for one in found if place(one) not in refused]
    return Plan(stable, choices, reading, [*reading.problems, *untimely], match(stable, usable))


def place(found: Found) -> tuple[str, int]:
    return found.table.sheet.name, found.line
