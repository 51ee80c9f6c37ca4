"""What differs: from the version before, and from the enrolment as it first was."""

from collections.abc import Iterator
from datetime import datetime
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext

from compliance.documents import Block, Cell, Column, Facts, Heading, Paragraph, Table
from compliance.logbook.models import Action, AuthorRole
from compliance.logbook.wording import ENROLMENT_LABELS, enrolment_value, kind_label
from compliance.statements.document import words
from compliance.statements.document.judgement import verdict_label
from compliance.statements.document.summary import farm_label, farm_value
from compliance.statements.evidence.content import Difference, LaterEntry, Revision, Superseded
from compliance.web.language import LANGUAGE
from compliance.web.templatetags.wording import when

OTHER_NUMBERS = {
    "counted_hours": gettext_lazy("Hours that count"),
    "counted_days": gettext_lazy("Empty days that count"),
    "animals": gettext_lazy("Average number of animals"),
    "site_kg": gettext_lazy("The site (kg)"),
    "visit_count": gettext_lazy("Visits"),
    "case_count": gettext_lazy("Cases"),
    "rules_version": gettext_lazy("Version of the rule set"),
    "calculation_version": gettext_lazy("Version of the calculation"),
}
OTHER_WORDS = {
    "force_majeure": gettext_lazy("Force majeure"),
    "retired_on": gettext_lazy("Retired"),
    "verdict": gettext_lazy("Verdict"),
    "permit": gettext_lazy("Permit"),
}
REVISIONS_LISTED = 20


def blocks(superseded: Superseded) -> Iterator[Block]:
    yield Heading(_("Changes since version %(version)s") % superseded)
    yield Facts([(_("Reason"), superseded["reason"] or _("None was given."))])
    yield from changes(superseded)


def changes(superseded: Superseded) -> Iterator[Block]:
    if superseded["differences"]:
        yield Table(
            [Column(_("Stable"), 2), Column(_("What"), 2), Column(_("Was"), 2), Column(_("Now"), 2)],
            [_difference(difference) for difference in superseded["differences"]],
        )
    else:
        yield Paragraph(_("The figures are the same."))
    if superseded["entries"]:
        yield Paragraph(_("These logbook entries came after it:"))
        yield Table(
            [Column(_("Stable"), 2), Column(_("Record"), 2), Column(_("Entry"), 4)],
            [_entry(entry) for entry in superseded["entries"]],
        )
    if more := superseded["entry_count"] - len(superseded["entries"]):
        yield Paragraph(
            ngettext("And %(count)s earlier entry.", "And %(count)s earlier entries.", more) % {"count": more}, "muted"
        )


def revisions(found: list[Revision]) -> Iterator[Block]:
    def row(one: Revision) -> list[Cell]:
        by = f"{when(datetime.fromisoformat(one['recorded_at']))} · {AuthorRole(one['role']).label}"
        values = (Cell(_value(one["field"], value)) for value in (one["was"], one["now"]))
        return [Cell(by, one["reason"]), Cell(str(ENROLMENT_LABELS[one["field"]])), *values]

    yield Heading(_("Changes to the enrolment"))
    yield Table(
        [Column(_("When"), 3), Column(_("What"), 2), Column(_("Was"), 2), Column(_("Now"), 2)],
        list(map(row, found[-REVISIONS_LISTED:])),
    )
    if earlier := len(found[:-REVISIONS_LISTED]):
        text = ngettext("And %(count)s earlier change.", "And %(count)s earlier changes.", earlier)
        yield Paragraph(text % {"count": earlier}, "muted")


def _difference(difference: Difference) -> list[Cell]:
    field = difference["field"]
    label = (words.FIGURE_LABELS | ENROLMENT_LABELS | OTHER_NUMBERS | OTHER_WORDS).get(field) or farm_label(field)
    if field == "name" and difference["was"] is None:
        label = _("New stable")
    values = (_value(field, value) for value in (difference["was"], difference["now"]))
    return [Cell(difference["stable"] or _("The farm")), Cell(str(label)), *map(Cell, values)]


def _value(field: str, value: Any) -> str:
    if value in (None, "", []):
        return "–"
    if field == "force_majeure":
        return "\n".join(map(words.force_majeure, value))
    if field == "verdict":
        return verdict_label(value)
    if field == "retired_on":
        return LANGUAGE.day(value)
    if field in words.FIGURE_LABELS:
        return words.figure(field, value)
    if field in ENROLMENT_LABELS:
        return enrolment_value(field, value)
    return LANGUAGE.number(str(value)) if field in OTHER_NUMBERS else farm_value(field, value)


def _entry(entry: LaterEntry) -> list[Cell]:
    number = _("Entry %(number)s") % {"number": entry["sequence"]}
    what = f"{Action(entry['action']).label} · {AuthorRole(entry['role']).label} · {number}"
    return [
        Cell(entry["stable"]),
        Cell(kind_label(entry["kind"]), LANGUAGE.day(entry["start"])),
        Cell(what, entry["reason"]),
    ]
