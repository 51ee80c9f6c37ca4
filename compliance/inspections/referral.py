"""A case as one signed file, with an index for someone who has never seen Stalboek."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from hashlib import sha256
from io import BytesIO
from pathlib import PurePath
from typing import NamedTuple

from django.db.models import Q
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from calculations.wording import labels
from compliance.documents import Block, Bullets, Cell, Column, Document, Facts, Heading, Paragraph, Table
from compliance.documents.pdf import typeset
from compliance.inspections.letters import LANGUAGE_OF_THE_REGION, case_facts
from compliance.inspections.models import Attachment, Case, RequiredAction, Service, Step
from compliance.inspections.report import photos_of, visit_report
from compliance.inspections.selectors.visits import started_visits
from compliance.inspections.services.reports import signed_report
from compliance.inspections.wording import provenance, reading_of
from compliance.logbook import selectors as logbook
from compliance.logbook.lines import hashed_lines
from compliance.permits.models import Permit
from compliance.permits.selectors import permit_for, permits
from compliance.permits.terms import PermitLine
from compliance.statements import producing
from compliance.statements import selectors as statements
from compliance.statements.document.judgement import permit_in_words
from compliance.statements.evidence import layout
from compliance.statements.evidence.writing import write_sealed
from compliance.statements.keys import installation_signer, signed
from compliance.statements.models import StatementFile
from compliance.web.language import LANGUAGE, say
from compliance.web.templatetags.wording import when


class Exhibit(NamedTuple):
    name: str
    description: str
    content: bytes


def referral_file(referral: Step, letters: dict[Step, bytes]) -> bytes:
    """It is in the language of the inspector who referred it. Internal notes and signals are not in it."""
    case, signer, packed = referral.case, installation_signer(), BytesIO()
    steps = list(case.steps.filter(number__lte=referral.number))
    language = referral.author.language or LANGUAGE_OF_THE_REGION
    assert case.year is not None
    permit = permit_for(permits(case.farm_id), case.year)
    with translation.override(language):
        exhibits = [*_of_the_visits(case, language), *_of_the_steps(steps, letters), *_of_the_year(case, permit)]
        index = Document(
            title=_("Referral"),
            subtitle=case.farm.name,
            issuer=Service.get().heading,
            footer=_("Case %(number)s") % {"number": case.number},
            language=language,
            made_at=timezone.now(),
            blocks=list(_index(steps, permit, exhibits, signer.fingerprint)),
        )
        members = {layout.INDEX: [signed(typeset(index), signer)], **{one.name: [one.content] for one in exhibits}}
    write_sealed(packed, members, signer, {"format": layout.REFERRAL, "version": 1, "case": case.number})
    return packed.getvalue()


def _index(steps: list[Step], permit: Permit | None, exhibits: list[Exhibit], fingerprint: str) -> Iterator[Block]:
    referral, case = steps[-1], steps[-1].case
    yield Facts([*case_facts(case), (_("Referred onward"), f"{when(referral.recorded_at)} · {referral.author}")])
    yield Heading(_("Why it is referred"))
    yield Paragraph(referral.text)
    yield from _permit(permit)
    yield Heading(_("History"), 1)
    for step in steps:
        yield Heading(f"{step.number}. {step.get_kind_display()}")
        yield Paragraph(" · ".join(filter(None, [when(step.recorded_at), str(step.author), reading_of(step)])), "muted")
        yield Paragraph(step.text)
        if asked := list(map(_action, step.asked.all())):
            yield Bullets(asked)
    yield Heading(_("What this file holds"), 1)
    rows = [[Cell(one.name), Cell(one.description, f"SHA-256 {sha256(one.content).hexdigest()}")] for one in exhibits]
    yield Table([Column(_("File"), 2), Column(_("What it is"), 4.2)], rows)
    yield Heading(_("Checking it"))
    how = _(
        "The file manifest.json lists the hash of every other file, and is signed. The command “stalboek verify” "
        "checks this file, and recomputes the figures of an evidence bundle. Ask the service whether this is its key:"
    )
    yield Paragraph(f"{how}\n{fingerprint}")


def _action(action: RequiredAction) -> str:
    outcome = _("Found done") if action.state == "done" else _("Not found done")
    return " · ".join([action.text, _("by %(date)s") % {"date": when(action.deadline)}, outcome])


def _permit(permit: Permit | None) -> Iterator[Block]:
    yield Heading(_("Permit"))
    if permit is None:
        yield Paragraph(_("No confirmed permit"))
        return
    yield Paragraph(permit_in_words(permit.terms()))
    lines = [
        [Cell(line["name"]), Cell(say(labels.MEASURES[line["measure"]])), Cell(str(line["places"])), _percent(line)]
        for line in permit.terms()["stables"]
    ]
    amounts = (Column(title, is_number=True) for title in (_("Places"), _("Required")))
    yield Table([Column(_("Stable"), 2), Column(_("Measure"), 2), *amounts], lines)


def _percent(line: PermitLine) -> Cell:
    return Cell(f"{LANGUAGE.number(line['required_percent'])}%" if line["required_percent"] else "–")


def _of_the_visits(case: Case, language: str) -> Iterator[Exhibit]:
    related = Q(id=case.visit_id) | Q(date__year=case.year) | Q(started_at__gte=case.opened_at)
    for number, visit in enumerate(started_visits().filter(related, farm=case.farm).order_by("date", "started_at"), 1):
        folder, title = f"visits/{number}-{visit.date}", _("Visit of %(date)s") % {"date": when(visit.date)}
        if visit.finished_at:
            yield Exhibit(f"{folder}/report.pdf", _("Visit report") + f": {title}", signed_report(visit, language))
        else:
            draft = typeset(replace(visit_report(visit), files=photos_of(visit)))
            yield Exhibit(f"{folder}/report.pdf", _("Draft report") + f": {title}", draft)
        yield from _attached(Attachment.objects.filter(observation__visit=visit), f"{folder}/photo", title)


def _of_the_steps(steps: list[Step], letters: dict[Step, bytes]) -> Iterator[Exhibit]:
    for step in steps:
        title = f"{step.number}. {step.get_kind_display()}, {when(step.recorded_at)}"
        if step in letters:
            yield Exhibit(f"letters/{step.number}-{step.kind}.pdf", title, letters[step])
        yield from _attached(step.attachments.all(), f"attachments/{step.number}", title)


def _attached(files: Iterable[Attachment], stem: str, title: str) -> Iterator[Exhibit]:
    for number, file in enumerate(files, start=1):
        name = f"{stem}-{number}{PurePath(file.name).suffix}"
        yield Exhibit(name, f"{title}: {provenance(file)}", bytes(file.content))


def _of_the_year(case: Case, permit: Permit | None) -> Iterator[Exhibit]:
    assert case.year is not None
    if permit and permit.decision:
        yield Exhibit(layout.PERMIT, _("Permit") + f" {permit}", bytes(permit.decision))
    for statement in statements.versions(case.farm_id, case.year).reverse():
        producing.make_bundle(statement)
        stem = f"statements/{statement.year}-v{statement.version}"
        title = _("Annual statement %(year)s") % {"year": statement.year} + f", v{statement.version}"
        yield Exhibit(f"{stem}.pdf", title, statements.file_content(statement, statement.language) or b"")
        bundle = statements.file_content(statement, StatementFile.BUNDLE) or b""
        yield Exhibit(f"{stem}.zip", _("Evidence bundle") + f": {title}", bundle)
    # A statement may be missing, or older than what the inspector found.
    for stable in case.farm.stables.all():
        head = logbook.head(stable)
        lines = b"".join(line + b"\n" for line in hashed_lines(stable.id, length=head.length, head=head.hash))
        yield Exhibit(f"logbooks/{stable.id}.jsonl", _("The whole logbook of %(stable)s") % {"stable": stable}, lines)
