"""One stable's pages."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from fractions import Fraction
from typing import Any

from django.utils.formats import date_format
from django.utils.translation import gettext as _

from calculations import Result, rulesets
from calculations.exact import fixed
from calculations.measures import definition_of
from calculations.result import Finding, Step
from calculations.wording import labels
from compliance.assessments.year_view import YearView
from compliance.documents import Block, Bullets, Cell, Column, Facts, Heading, Paragraph, Table
from compliance.logbook.lateness import LATE_AFTER
from compliance.logbook.wording import ENROLMENT_LABELS, enrolment_facts
from compliance.statements.document import oversight, words
from compliance.statements.document.calendar import calendar
from compliance.statements.document.differences import revisions
from compliance.statements.evidence.content import StablePart, Tally
from compliance.web.language import LANGUAGE, say
from compliance.web.templatetags.wording import late_points_text

RUNS_LISTED = 24


def blocks(part: StablePart, *, required: words.Required | None, is_draft: bool, starts_page: bool) -> Iterator[Block]:
    enrolment, result = part["enrolment"], part["result"]
    assert enrolment is not None
    assert result is not None
    view = YearView(result, date.fromisoformat(part["retired_on"]) if part["retired_on"] else None)
    outcome, measure = words.outcome(part, required), definition_of(result["measure"])
    yield Heading(part["name"], 1, starts_page)
    yield words.figures(result)
    if late := late_points_text(result.get("late_points", {})):
        yield Paragraph(late, "warning")
    facts = enrolment_facts(enrolment)
    if grant := part["grant"]:
        after = [label for label, _value in facts].index(str(ENROLMENT_LABELS["factor_basis"])) + 1
        facts.insert(
            after, (_("Decision on that factor"), f"{grant['reference']}, {LANGUAGE.day(grant['decided_on'])}")
        )
    if required:
        facts.append((_("Required by the permit"), words.figure("required_percent", required.percent)))
    yield Facts([*facts, (_("Outcome"), ": ".join(filter(None, [outcome.text, outcome.detail])))])
    yield from (Paragraph(say(labels.CAVEATS[code]), "warning") for code in result["caveats"] if code != "non_binding")
    averaged = max(len(step["terms"].get("years", [result["year"]])) for step in result["steps"])
    if averaged < enrolment["averaging_years"]:
        yield Paragraph(
            _("Years averaged: %(count)s, as the stable has not been enrolled for this average for longer.")
            % {"count": averaged}
        )
    if part["revisions"]:
        yield from revisions(part["revisions"])
    yield from oversight.in_full(part)
    if part["force_majeure"]:
        yield Heading(_("Force majeure, which changes no figure"))
        yield Bullets([words.force_majeure(one) for one in part["force_majeure"]])
    if measure.can_earn:
        yield Heading(_("Day by day"))
        yield calendar(view)
    if measure.calendar_note:
        yield Paragraph(say(measure.calendar_note), "muted")
    yield Heading(_("The sum"))
    yield _sum(view)
    exactness = _("The sum is exact; its lines are shown to at most six decimals.")
    versions = _("Rule set %(rules)s version %(rules_version)s, calculation version %(calculation_version)s.") % result
    yield Paragraph(f"{exactness} {versions}", "muted")
    if measure.can_earn:
        yield from _losses(view)
        yield from _records(part["records"], result)
    if enrolment["declarations"]:
        yield Heading(_("To be declared") if is_draft else _("Declared"))
        yield Bullets([say(labels.DECLARATIONS[code]) for code in enrolment["declarations"]])
    if result["readings"]:
        yield Heading(_("Where the sources are silent, these readings of ours mattered"))
        yield Bullets([say(labels.READINGS[code]) for code in result["readings"]])


def _sum(view: YearView) -> Table:
    def sources(step: Step) -> str:
        return "\n".join(f"{source['document']}, {source['where']}" for source in step["sources"])

    return Table(
        [Column(_("Line"), 3), Column(_("Working and source"), 6), Column(_("Result"), 1.6, is_number=True)],
        [[Cell(step["label"]), Cell(step["sum"], sources(step)), Cell(value)] for step, value in view.steps()],
    )


def _losses(view: YearView) -> Iterator[Block]:
    yield Heading(_("What did not count"))
    if causes := view.causes():
        yield Table(
            [Column(_("Cause"), 3), Column(_("Dates"), 6), Column(_("Days"), 1.6, is_number=True)],
            [
                [Cell(say(labels.FINDINGS[cause.code])), Cell(_dates(cause.findings)), Cell(str(cause.days))]
                for cause in causes
            ],
        )
        if len(causes) > 1:
            yield Paragraph(_("A day can have more than one cause."), "muted")
    else:
        yield Paragraph(_("No logged day was lost."))
    if remarks := view.remarks():
        yield Bullets([f"{say(labels.FINDINGS[remark['code']])}. {remark['message']}" for remark in remarks])


def _dates(findings: list[Finding]) -> str:
    runs: list[list[date]] = []
    for first, last in sorted(
        [date.fromisoformat(day or "") for day in (one["date"], one["until"])] for one in findings
    ):
        if runs and (first - runs[-1][1]).days <= 1:
            runs[-1][1] = max(runs[-1][1], last)
        else:
            runs.append([first, last])
    listed = ["–".join(date_format(day, _("j M")) for day in dict.fromkeys(run)) for run in runs[:RUNS_LISTED]]
    return ", ".join(listed + ["…"] * (len(runs) > RUNS_LISTED))


def _records(tallies: list[Tally], result: Result) -> Iterator[Block]:
    titles = {"late": _("Entered late"), "corrected": _("Corrected"), "imported": _("Imported")}
    titles |= {"machines": _("From machines")} if "timely_percent" in result else {}

    def row(label: str, counted: Sequence[Mapping[str, Any]]) -> list[Cell]:
        total = sum(one["records"] for one in counted)
        counts = (sum(one[name] for one in counted) for name in titles)
        shares = (f"{count} ({LANGUAGE.number(fixed(Fraction(100 * count, total), 1))}%)" for count in counts)
        return [Cell(label), Cell(str(total)), *map(Cell, shares)]

    yield Heading(_("How the records were entered"))
    if not tallies:
        yield Paragraph(_("No records."))
        return
    yield Table(
        [Column(_("Kind"), 2), *(Column(title, 1.3, is_number=True) for title in (_("Records"), *titles.values()))],
        [row(say(labels.KINDS[tally["kind"]]), [tally]) for tally in tallies],
        row(_("Total"), tallies),
    )
    if "timely_percent" in result:
        days = {"days": rulesets.load(result["rules"], result["rules_version"]).timely_days}
        note = _("Late is entered or changed more than %(days)s days afterwards. It counts, but not as in time.") % days
    else:
        hours = {"hours": int(LATE_AFTER.total_seconds()) // 3600}
        note = _("Late is more than %(hours)s hours after the event. None of this changes a figure.") % hours
    yield Paragraph(note, "muted")
