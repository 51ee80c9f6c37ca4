"""A visit's report. The farm can read it, so it is made of nothing that the farm cannot see."""

from collections.abc import Iterator

from django.utils import timezone
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from compliance.accounts.models import User
from compliance.documents import Block, Bullets, Cell, Column, Document, Facts, Heading, Paragraph, Photos, Table
from compliance.inspections.models import Attachment, Check, Observation, Visit
from compliance.inspections.selectors.visits import observations
from compliance.inspections.wording import observation_context, observation_title, stretch_text
from compliance.logbook.checklist import Point
from compliance.registry.models import Stable
from compliance.web.templatetags.wording import when


def visit_report(visit: Visit) -> Document:
    found, checks, farm = list(observations(visit)), list(visit.checks.select_related("author")), visit.farm
    facts = [
        (_("Address"), farm.address),
        (_("Province"), farm.get_province_display()),
        (_("Enterprise number"), farm.enterprise_number),
        (_("Farm number"), farm.farm_number),
        (_("Date"), when(visit.date)),
        (_("Inspector"), str(visit.inspector)),
        (_("Started"), when(visit.started_at) if visit.started_at else ""),
        (_("Finished"), _by(when(visit.finished_at), visit.finished_by) if visit.finished_at else ""),
        (_("Conclusion"), visit.conclusion),
    ]
    blocks: list[Block] = [
        Facts([fact for fact in facts if fact[1]]),
        Paragraph(
            _("Stalboek keeps track of what was seen and asked. It sets no fines and claims no legal force."), "muted"
        ),
    ]
    for stable in farm.stables.all():
        about_it = [one for one in found if one.stable_id == stable.id]
        blocks += _stable(stable, [check for check in checks if check.stable_id == stable.id], about_it)
    return Document(
        title=_("Visit report"),
        subtitle=farm.name,
        footer=" · ".join([_("Visit report"), str(visit.id), _("as of %(moment)s") % {"moment": when(timezone.now())}]),
        language=get_language() or "en",
        made_at=timezone.now(),
        blocks=blocks,
        watermark="" if visit.finished_at else _("DRAFT"),
    )


def photos_of(visit: Visit) -> dict[str, bytes]:
    photos = Attachment.objects.filter(observation__visit=visit).values_list("id", "content")
    return {f"{photo_id}.jpg": bytes(content) for photo_id, content in photos}


def _by(what: str, person: User | None) -> str:
    return f"{what} · {person}" if person else what


def _stable(stable: Stable, checks: list[Check], found: list[Observation]) -> Iterator[Block]:
    def row(check: Check) -> list[Cell]:
        is_met = check.outcome == Check.Outcome.AS_REQUIRED
        outcome = Cell(check.get_outcome_display(), tone="success" if is_met else "error")
        return [Cell(Point(check.point, terms=check.terms).text, str(check.author or "")), outcome]

    yield Heading(stable.name, 1)
    if checks:
        yield Table([Column(_("Checked"), 8), Column(_("Outcome"), 1.2, is_number=True)], list(map(row, checks)))
    elif not found:
        yield Paragraph(_("Nothing was recorded for this stable."), "muted")
    for observation in found:
        yield from _observation(observation)


def _observation(observation: Observation) -> Iterator[Block]:
    yield Heading(observation_title(observation))
    entered = _("Entered on %(moment)s") % {"moment": when(observation.recorded_at)}
    yield Paragraph(f"{observation_context(observation)}\n{_by(entered, observation.author)}".strip(), "muted")
    if observation.disallowed:
        yield Bullets([stretch_text(stretch, observation.stable) for stretch in observation.disallowed])
    if observation.note:
        yield Paragraph(observation.note)
    if observation.withdrawn_because:
        yield Paragraph(_("Withdrawn") + f": {observation.withdrawn_because}", "warning")
    if photos := observation.photos.all():
        yield Photos([f"{photo.id}.jpg" for photo in photos], _("Photo by the inspector"))
    if replies := observation.replies.all():
        yield Facts(
            [(_("Response of the farm") + f", {_by(when(one.recorded_at), one.author)}", one.text) for one in replies]
        )
