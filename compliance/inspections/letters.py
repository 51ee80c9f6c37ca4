"""An advice or a warning as a letter. Its heading and its legal texts are the service's own."""

from collections.abc import Iterator
from typing import Any

from django.utils import timezone, translation
from django.utils.translation import gettext as _

from compliance.documents import Block, Bullets, Cell, Column, Document, Facts, Heading, Paragraph, Table
from compliance.documents.pdf import as_data
from compliance.inspections.models import Case, Service, Step
from compliance.inspections.wording import farm_facts
from compliance.registry.models import Farm, FarmRole
from compliance.web.links import public_url
from compliance.web.templatetags.wording import when

LANGUAGE_OF_THE_REGION = "nl"


def language_of(farm: Farm) -> str:
    chosen = farm.memberships.filter(role=FarmRole.OWNER).values_list("user__language", flat=True).first()
    return chosen or LANGUAGE_OF_THE_REGION


def worded_letter(step: Step) -> dict[str, Any]:
    case, service, language = step.case, Service.get(), language_of(step.case.farm)
    with translation.override(language):
        letter = Document(
            title=step.get_kind_display(),
            subtitle=case.farm.name,
            issuer=service.heading,
            footer=_("Case %(number)s") % {"number": case.number},
            language=language,
            made_at=step.recorded_at,
            blocks=list(_blocks(step, service)),
        )
        return as_data(letter)


def case_facts(case: Case) -> list[tuple[str, str]]:
    facts = [(_("Case"), case.number), (_("Subject"), case.subject), (_("About the year"), str(case.year))]
    return [*farm_facts(case.farm), *facts, *([(_("Visit"), when(case.visit.date))] if case.visit else [])]


def _blocks(step: Step, service: Service) -> Iterator[Block]:
    yield Facts([*case_facts(step.case), (_("Date"), when(timezone.localdate(step.recorded_at)))])
    yield Heading(_("Explanation"))
    yield Paragraph(step.text)
    if actions := [[Cell(action.text), Cell(when(action.deadline))] for action in step.asked.all()]:
        yield Heading(_("What you must do"))
        yield Table([Column(_("Action"), 4), Column(_("Deadline"), is_number=True)], actions)
    if names := [file.name for file in step.attachments.all()]:
        yield Heading(_("Attachments"))
        yield Bullets(names)
    for title, subject in ((_("Legal basis"), "legal_basis"), (_("Route of appeal"), "appeal")):
        if text := service.worded(subject):
            yield Heading(title)
            yield Paragraph(text)
    yield Heading(_("Inspector"))
    yield Paragraph("\n".join(filter(None, [str(step.author), service.name])))
    address = public_url() + step.case.get_absolute_url()
    yield Paragraph(_("You can read the case and respond at %(address)s") % {"address": address}, "muted")
