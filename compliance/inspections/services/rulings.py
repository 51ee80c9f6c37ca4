"""Overruling the farm's entries, and ruling out time."""

from collections.abc import Collection, Iterable
from typing import Any
from uuid import UUID

from django.db import transaction

from calculations.messages import gettext_noop, refusal
from calculations.records import Record, parse_record
from calculations.times import midnight
from calculations.vocabulary import Kind, Scope
from compliance.accounts.access import require_inspector
from compliance.accounts.models import User
from compliance.inspections import ruled_out
from compliance.inspections.models import Observation, Visit
from compliance.inspections.services.visits import require_of_the_farm, start_visit
from compliance.logbook import selectors as logbook
from compliance.logbook.models import AuthorRole, Entry
from compliance.logbook.services import overruling
from compliance.logbook.services.appending import Origin
from compliance.registry.models import Stable
from compliance.registry.services import lock_stable
from compliance.web.once import create_once


@transaction.atomic
def disallow(
    *, user: User, visit: Visit, stable: Stable, reason: str, origin: Origin, id: UUID | None = None, **stretch: Any
) -> tuple[Observation, bool]:
    """Rule out the time from `start` to `end`, in a `scope`. Doing so twice in one visit does it once."""
    start_visit(user=user, visit=visit)
    require_of_the_farm(visit, stable)
    record = parse_record({"kind": Kind.DISALLOWED, "scope": Scope.ALL, **stretch}, lock_stable(stable.id).zone).record
    fields = {"stable": stable, "kind": Observation.Kind.DISALLOWED, "start": record.start.isoformat(stable.zone)}
    for alike in visit.observations.filter(**fields, note=reason, withdrawn_because=""):
        if record.as_dict(stable.zone).items() <= alike.disallowed[0].items():
            return alike, False
    new = Observation(visit=visit, note=reason, author=user, **fields, **{"id": id} if id else {})
    observation, _ = create_once(new, [], Observation.objects.none())
    rule_out(observation, [record], origin)
    observation.record_id = observation.disallowed[0]["record"]
    observation.save()
    return observation, True


@transaction.atomic
def rule_on(
    *,
    user: User,
    visit: Visit,
    stable: Stable,
    record_id: UUID,
    reason: str,
    origin: Origin,
    changes: object = None,
    slip: bool = False,
    fields: Collection[str] = (),
) -> Observation:
    """Correct a record or enrolment or, without `changes`, reject it.

    The time that a record loses by this is ruled out, unless it was a `slip`, which the farm may enter again.
    """
    start_visit(user=user, visit=visit)
    require_of_the_farm(visit, stable)
    by: dict[str, Any] = {"user": user, "stable": stable, "record_id": record_id, "reason": reason, "origin": origin}
    by["slip"] = slip
    entry = overruling.reject(**by, fields=fields) if changes is None else overruling.overrule(**by, changes=changes)
    observation = visit.observations.create(
        stable=stable,
        kind=Observation.Kind.REJECTED if changes is None else Observation.Kind.CORRECTED,
        start=entry.recorded_at.astimezone(stable.zone).isoformat(timespec="minutes"),
        note=entry.reason,
        record_id=record_id,
        subject={
            "year": entry.year,
            "was": _as_shown(logbook.entries(stable).get(uid=str(entry.supersedes))),
            "now": _as_shown(entry),
        },
        author=user,
    )
    if entry.kind == Kind.DISALLOWED:
        _note_whether_it_stands(entry)
    elif not entry.is_enrolment:
        for earlier in Observation.objects.filter(stable=stable, record_id=record_id):
            take_back_what_followed(user=user, observation=earlier, reason=reason, origin=origin)
        rule_out(observation, [] if slip else _what_follows(entry, visit), origin)
    return observation


def rule_out(observation: Observation, stretches: Iterable[Record], origin: Origin) -> None:
    stable = observation.stable
    for stretch in stretches:
        data = stretch.as_dict(stable.zone)
        entry = overruling.log_as_inspector(
            user=observation.author, stable=stable, data=data | {"note": observation.note}, origin=origin
        )
        observation.disallowed.append(data | {"record": str(entry.record_id), "is_withdrawn": False})
    observation.save(update_fields=["disallowed"])


def take_back_what_followed(*, user: User, observation: Observation, reason: str, origin: Origin) -> None:
    for stretch in observation.disallowed:
        withdraw_disallowance(
            user=user, stable=observation.stable, record_id=UUID(stretch["record"]), reason=reason, origin=origin
        )


@transaction.atomic
def withdraw_disallowance(*, user: User, stable: Stable, record_id: UUID, reason: str, origin: Origin) -> None:
    """This needs no visit. Whatever the time was ruled out for, such as a sighting, stands."""
    require_inspector(user)
    entry = logbook.deciding_entry(lock_stable(stable.id), record_id)
    if entry.kind != Kind.DISALLOWED:
        raise refusal(gettext_noop("This record rules out no time."))
    if not entry.is_withdrawn:
        by: dict[str, Any] = {"user": user, "stable": stable, "reason": reason, "origin": origin}
        _note_whether_it_stands(overruling.reject(**by, record_id=record_id))


def _note_whether_it_stands(entry: Entry) -> None:
    for observation in Observation.objects.filter(stable=entry.stable_id):
        for stretch in (one for one in observation.disallowed if one["record"] == str(entry.record_id)):
            stretch["is_withdrawn"] = entry.is_withdrawn
            if observation.kind == Observation.Kind.DISALLOWED:
                observation.withdrawn_because = entry.reason if entry.is_withdrawn else ""
            observation.save(update_fields=["disallowed", "withdrawn_because"])


def _what_follows(ruling: Entry, visit: Visit) -> list[Record]:
    stable, now = ruling.stable, None if ruling.is_withdrawn else ruling.record
    history = logbook.history(stable, ruling.record_id)
    if not (by_the_farm := history.exclude(author_role=AuthorRole.INSPECTOR).last()):
        return ruled_out.by_a_sighting(stable, now.start) if now and now.kind == Kind.ANIMALS_INSIDE else []
    versions = [one for one in ruled_out.amended_since(history, midnight(visit.date, stable.zone)) if one.end]
    versions += [] if by_the_farm.is_withdrawn else [by_the_farm.record]
    return list(dict.fromkeys(stretch for was in versions for stretch in ruled_out.by_overruling(stable, was, now)))


def _as_shown(entry: Entry) -> dict[str, Any]:
    return dict(entry.details) if entry.is_enrolment else entry.record._replace(note="").as_dict(entry.stable.zone)
