"""What importing a file would do. The preview shows this, and the import carries it out."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from django.db.models import Q

from calculations.messages import Message, gettext_noop
from calculations.reading import Reading, RowNote, read_sheets
from calculations.reading.grid import Sheet
from calculations.reading.results import Found
from calculations.vocabulary import Kind
from compliance.files.choices import Choices
from compliance.files.matching import Contradiction, Match, match
from compliance.files.replacing import Removal, removals
from compliance.logbook.clashes import warnings_for
from compliance.logbook.closed_years import closed_year_of, closed_years
from compliance.logbook.models import AuthorRole, Entry
from compliance.logbook.querysets import Action, EntryQuerySet
from compliance.logbook.services.checks import problems_from_a_farm
from compliance.registry.models import Stable

MARGIN = timedelta(days=1)
UNREADABLE = Message((), gettext_noop("Some rows cannot be read. Put them right, or choose to leave them out."))


@dataclass(frozen=True)
class Plan:
    stable: Stable
    choices: Choices
    reading: Reading
    problems: list[RowNote]
    match: Match
    replaced: list[Removal]

    @property
    def corrections(self) -> list[Contradiction]:
        return [one for one in self.match.contradictions if self._may_change(one.stored)]

    @property
    def removals(self) -> list[Removal]:
        return [one for one in self.replaced if self._may_change(one.stored)]

    @property
    def clashes(self) -> list[RowNote]:
        """Return the rows that, once stored, would overlap or contradict another record."""
        found = [*self.match.new, *(one.found for one in self.corrections)]
        gone = {one.stored.record.id for one in self.corrections} | {one.stored.record.id for one in self.removals}
        warnings = warnings_for(self.stable, [one.record for one in found], without=gone)
        return [RowNote(*place(found[at]), warning) for at, warning in warnings]

    def is_upset_by(self, later: EntryQuerySet) -> bool:
        """A robot that goes on logging does not upset a file about other days."""
        spans = [span for part in self.reading.parts if (span := part.span)]
        starts = [one.record.start.instant for one in self.reading.found()] if later.exists() else []
        moments = [*starts, *(moment for span in spans for moment in span)]
        elsewhere = ~Q(start__range=(min(moments) - MARGIN, max(moments) + MARGIN)) if moments else Q()
        return later.exclude(elsewhere, kind=Kind.CLEANING, action=Action.ADD).exists()

    def _may_change(self, stored: Entry) -> bool:
        is_wanted = self.choices.correct and str(stored.record_id) not in self.choices.keep
        return is_wanted and stored.author_role != AuthorRole.INSPECTOR

    @property
    def obstacles(self) -> list[Message]:
        return [*self.reading.obstacles, *([UNREADABLE] if self.problems and not self.choices.skip_unreadable else [])]


def read(stable: Stable, sheets: list[Sheet], choices: Choices) -> Reading:
    return read_sheets(sheets, stable.zone, choices.options(stable))


def plan(stable: Stable, reading: Reading, choices: Choices, now: datetime) -> Plan:
    found = list(reading.found())
    untimely = [
        RowNote(*place(one), Message((), problem.template, problem.values))
        for one in found
        for problem in problems_from_a_farm(one.record, stable, now)
    ]
    matched = match(stable, _without(found, untimely))
    # Rows that the logbook has already are no problem, so a file may well go back into a closed year.
    closed = closed_years(stable)
    changes = [(one, one.record) for one in matched.new] if closed else []
    changes += [
        (one.found, record) for one in matched.contradictions for record in (one.found.record, one.stored.record)
    ]
    too_late = [
        RowNote(*place(one), year.refusal) for one, record in changes if (year := closed_year_of(record, closed))
    ]
    untimely += {(note.sheet, note.line): note for note in too_late}.values()
    replaced = [] if reading.obstacles else removals(stable, reading, matched.accounted_for)
    if too_late:
        matched = match(stable, _without(found, untimely))
    replaced = [one for one in replaced if not closed_year_of(one.stored.record, closed)]
    return Plan(stable, choices, reading, [*reading.problems, *untimely], matched, replaced)


def _without(found: list[Found], problems: list[RowNote]) -> list[Found]:
    """A row counts whole or not at all."""
    refused = {(note.sheet, note.line) for note in problems}
    return [one for one in found if place(one) not in refused] if refused else found


def place(found: Found) -> tuple[str, int]:
    return found.table.sheet.name, found.line
