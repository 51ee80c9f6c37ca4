"""A visit's report. The farm can read it, so it is made of nothing that the farm cannot see."""

from collections.abc import Iterator
from datetime import timedelta

from django.utils import timezone
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from calculations import Result
from compliance.accounts.models import User
from compliance.documents import Block, Bullets, Cell, Column, Document, Facts, Heading, Paragraph, Photos, Table
from compliance.inspections.history import AsItStood
from compliance.inspections.models import Attachment, Check, Observation, Service, Visit
from compliance.inspections.selectors.visits import observations, points_for
from compliance.inspections.wording import farm_facts, observation_context, observation_title, provenance, stretch_text
from compliance.logbook import selectors as logbook
from compliance.logbook.checklist import Point
from compliance.logbook.models import AuthorRole
from compliance.registry.models import Stable
from compliance.web.language import LANGUAGE
from compliance.web.templatetags.wording import when

MOMENT = timedelta(minutes=1)


def visit_report(visit: Visit) -> Document:
    found, farm = list(observations(visit)), visit.farm
    entered = _("Recorded afterwards, on %(moment)s") % {"moment": when(visit.started_at or timezone.now())}
    facts = [
        *farm_facts(farm),
        (_("Date"), " · ".join([when(visit.date), *[entered] * visit.recorded_afterwards])),
        (_("Inspector"), str(visit.inspector)),
        (_("Who was present"), visit.present or _("Not noted")),
        (_("Started"), when(visit.started_at) if visit.started_at and not visit.recorded_afterwards else ""),
        (_("Finished"), _by(when(visit.finished_at), visit.finished_by) if visit.finished_at else ""),
        (_("Conclusion"), visit.conclusion),
        (_("The farmer’s remarks"), visit.remarks or _("None noted")),
    ]
    seen_in = {stable: [one for one in found if one.stable_id == stable.id] for stable in farm.stables.all()}
    blocks: list[Block] = [Facts([fact for fact in facts if fact[1]])]
    if rows := [row for stable, seen in seen_in.items() for row in _figures(visit, stable, seen)]:
        amounts = (Column(title, 1.5, is_number=True) for title in (_("Before the visit"), _("After the visit")))
        blocks += [Heading(_("Reduction earned")), Table([Column(_("Stable"), 3), Column(_("Year")), *amounts], rows)]
    blocks.append(
        Paragraph(
            _("Stalboek keeps track of what was seen and asked. It sets no fines and claims no legal force."), "muted"
        )
    )
    for stable, seen in seen_in.items():
        blocks += _stable(visit, stable, seen)
    return Document(
        title=_("Visit report"),
        subtitle=farm.name,
        issuer=Service.get().heading,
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


def _figures(visit: Visit, stable: Stable, seen: list[Observation]) -> Iterator[list[Cell]]:
    """Both are as of the visit's end: without the inspectors' entries since its start, and with them."""
    ended = visit.finish_received_at or visit.finished_at or timezone.now()
    after = logbook.length_at(stable, ended)
    rulings = logbook.entries(stable, after).filter(author_role=AuthorRole.INSPECTOR)
    rulings = rulings.filter(recorded_at__gte=seen[0].recorded_at - MOMENT) if seen else rulings.none()
    years = {visit.date.year}
    for entry in rulings:
        first, last = (moment.astimezone(stable.zone).year for moment in (entry.start, entry.end or entry.start))
        years.update(range(first, min(last, visit.date.year) + 1))
    before = min((entry.sequence - 1 for entry in rulings), default=after)
    for year in sorted(years):
        results = {length: AsItStood(stable, year, ended).result_at(length) for length in {before, after}}
        if any(results.values()):
            yield [Cell(stable.name), Cell(str(year)), *(_earned(results[length]) for length in (before, after))]


def _earned(result: Result | None) -> Cell:
    if result is None:
        return Cell(_("Not enrolled"), tone="muted")
    return Cell(f"{LANGUAGE.number(result['reduction_percent'])}%", f"{LANGUAGE.number(result['avoided_kg'])} kg")


def _stable(visit: Visit, stable: Stable, found: list[Observation]) -> Iterator[Block]:
    checks = {check.point: check for check in visit.checks.filter(stable=stable).select_related("author")}

    def row(point: Point) -> list[Cell]:
        if (check := checks.get(point.code)) is None:
            return [Cell(point.text), Cell(_("Not checked"), tone="muted")]
        is_met = check.outcome == Check.Outcome.AS_REQUIRED
        outcome = Cell(check.get_outcome_display(), tone="success" if is_met else "error")
        return [Cell(Point(check.point, terms=check.terms).text, str(check.author or "")), outcome]

    yield Heading(stable.name, 1)
    if points := points_for(visit, stable):
        yield Table([Column(_("Control point"), 7), Column(_("Outcome"), 1.6, is_number=True)], list(map(row, points)))
    elif not found:
        yield Paragraph(_("Nothing was recorded for this stable."), "muted")
    for observation in found:
        yield from _observation(observation)


def _observation(observation: Observation) -> Iterator[Block]:
    yield Heading(observation_title(observation))
    entered = _("Entered on %(moment)s") % {"moment": when(observation.made_at or observation.recorded_at)}
    if observation.made_at and observation.recorded_at - observation.made_at > MOMENT:
        entered += ", " + _("received on %(moment)s") % {"moment": when(observation.recorded_at)}
    yield Paragraph(f"{observation_context(observation)}\n{_by(entered, observation.author)}".strip(), "muted")
    if observation.disallowed:
        yield Bullets([stretch_text(stretch, observation.stable) for stretch in observation.disallowed])
    if observation.note:
        yield Paragraph(observation.note)
    if observation.withdrawn_because:
        yield Paragraph(_("Withdrawn") + f": {observation.withdrawn_because}", "warning")
    if photos := observation.photos.all():
        yield Photos([f"{photo.id}.jpg" for photo in photos], _("Photo by the inspector"))
        yield Paragraph("\n".join(map(provenance, photos)), "muted")
    if replies := observation.replies.all():
        yield Facts(
            [(_("Response of the farm") + f", {_by(when(one.recorded_at), one.author)}", one.text) for one in replies]
        )
