"""What an inspector saw, and the farm's answer."""

from collections.abc import Sequence
from typing import Any

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.utils import timezone

from calculations.fields import REQUIRED
from calculations.messages import InvalidInput, Message, gettext_noop, refusal
from calculations.records import Record
from calculations.times import read_moment
from calculations.vocabulary import Kind, VentilationState
from compliance.accounts.access import require_inspector
from compliance.accounts.models import User
from compliance.inspections import ruled_out, uploads
from compliance.inspections.models import Attachment, Observation, Reply, Visit
from compliance.inspections.selectors.visits import claims_at
from compliance.inspections.services.rulings import rule_out, take_back_what_followed
from compliance.inspections.services.visits import require_of_the_farm, start_visit
from compliance.logbook import selectors as logbook
from compliance.logbook.services import overruling
from compliance.logbook.services.appending import Origin
from compliance.logbook.services.checks import timing_problems
from compliance.registry.access import require_member
from compliance.registry.models import Stable
from compliance.web.errors import Conflict
from compliance.web.once import create_once


def observe(
    *,
    user: User,
    visit: Visit,
    stable: Stable,
    start: str,
    origin: Origin,
    photos: Sequence[UploadedFile] = (),
    **fields: Any,
) -> tuple[Observation, bool]:
    """The kinds that the rules know also enter the logbook, as the inspector's."""
    require_inspector(user)
    require_of_the_farm(visit, stable)
    moment = read_moment(start, stable.zone, "start")
    if problems := list(timing_problems(Record(Kind.SOILING, moment), stable, timezone.now())):
        raise InvalidInput(problems)
    if fields["kind"] == Observation.Kind.OTHER and not fields.get("note"):
        raise refusal(REQUIRED, "note")
    attachments = uploads.checked(photos, "photos")
    made_at = fields.get("made_at")
    logged = claims_at(stable, moment.instant, as_known_at=made_at)
    claims = [entry.record._replace(note="").as_dict(stable.zone) for entry in logged]
    new = Observation(
        visit=visit, stable=stable, start=moment.isoformat(stable.zone), claims=claims, author=user, **fields
    )
    with transaction.atomic():
        start_visit(user=user, visit=visit, at=made_at)
        # Going back and saving again sends the same under another id. A phone's queue never does.
        alike = visit.observations.filter(
            stable=stable, kind=new.kind, start=new.start, note=new.note, withdrawn_because=""
        )
        new.id = (None if made_at else alike.values_list("id", flat=True).first()) or new.id
        fields.pop("id", None)
        observation, created = create_once(new, ["stable", "start", *fields], visit.observations.all())
        if created and observation.kind in Observation.FOR_THE_LOGBOOK:
            entry = overruling.log_as_inspector(user=user, stable=stable, data=_as_record(observation), origin=origin)
            observation.record_id = entry.record_id
            observation.save()
            if observation.kind == Kind.ANIMALS_INSIDE:
                rule_out(observation, ruled_out.by_a_sighting(stable, moment), origin)
        _attach(observation, attachments)
    return observation, created


def add_photos(*, user: User, observation: Observation, photos: Sequence[UploadedFile]) -> None:
    require_inspector(user)
    attachments = uploads.checked(photos, "photos")
    with transaction.atomic():
        start_visit(user=user, visit=observation.visit)
        _attach(observation, attachments)


@transaction.atomic
def withdraw_observation(*, user: User, observation: Observation, reason: str, origin: Origin) -> None:
    """An inspector can take back their own mistake, also after the visit. It stays visible, with the reason."""
    require_inspector(user)
    if observation.is_ruling:
        raise Conflict([Message((), gettext_noop("To undo this, correct the record again."))])
    if not Observation.objects.filter(id=observation.id, withdrawn_because="").update(withdrawn_because=reason):
        return
    observation.withdrawn_because = reason
    take_back_what_followed(user=user, observation=observation, reason=reason, origin=origin)
    stable, record_id = observation.stable, observation.record_id
    if record_id and not logbook.deciding_entry(stable, record_id).is_withdrawn:
        overruling.reject(user=user, stable=stable, record_id=record_id, reason=reason, origin=origin)
    observation.refresh_from_db()


def reply(*, user: User, observation: Observation, **fields: Any) -> tuple[Reply, bool]:
    role = require_member(user, observation.visit.farm)
    new = Reply(observation=observation, author=user, role=role, **fields)
    return create_once(new, fields, observation.replies.all())


def _as_record(observation: Observation) -> dict[str, str]:
    data = {"kind": observation.kind, "start": observation.start, "note": observation.note}
    if observation.kind == Kind.VENTILATION:
        return data | {"start": observation.start[:10], "state": VentilationState.ACTIVE}
    return data


def _attach(observation: Observation, photos: list[Attachment]) -> None:
    known = set(observation.photos.values_list("sha256", flat=True))
    new = {photo.sha256: photo for photo in photos if photo.sha256 not in known}
    if len(known) + len(new) > uploads.MAX_FILES:
        raise refusal(uploads.TOO_MANY, "photos", limit=uploads.MAX_FILES)
    for photo in new.values():
        photo.farm_id, photo.observation = observation.visit.farm_id, observation
        photo.save()
