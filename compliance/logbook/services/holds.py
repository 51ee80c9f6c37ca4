"""What an inspector corrected or rejected in an enrolment stays so, field by field, until an inspector lifts it."""

from collections.abc import Collection

from django.db.models import QuerySet
from django.utils import timezone

from calculations.enrolment import Enrolment
from calculations.messages import Message, gettext_noop, refusal
from compliance.accounts.access import require_inspector
from compliance.accounts.models import User
from compliance.logbook import selectors
from compliance.logbook.models import Entry, Hold
from compliance.logbook.wording import hold_text
from compliance.registry.models import Stable
from compliance.web.errors import Conflict, Forbidden

SEEN_ON_THE_FARM = (
    *("category", "places", "sick_bay_places", "floor", "interventions"),
    *("rules", "emission_factor", "averaging_years"),
)
"""An inspector can correct these. The measure and the commitment are the farm's choice."""

REJECTABLE = ("measure", "category", "floor", "interventions", "rules", "emission_factor")
"""A number is corrected instead, since barring 100 places would leave 101."""

REJECTED_WHOLE: dict[str, object] = {"interventions": [], "emission_factor": None}
"""Rejecting one of these leaves the stable with none, for the same reason."""


def hold_corrections(user: User, old: Entry, new: Entry, *, slip: bool) -> None:
    """Restoring a rejected enrolment lifts what its rejection held."""
    stable, now = new.stable, new.latest_details
    if old.is_withdrawn:
        lift(user=user, holds=stable.holds.filter(sequence=old.sequence), reason=new.reason)
    for field in (field for field in SEEN_ON_THE_FARM if _values(old, field) != _values(new, field)):
        replaced = stable.holds.filter(field=field, first_year=new.enrolled_year, is_barred=False)
        lift(user=user, holds=replaced, reason=new.reason)
        if not slip:
            _hold(new, field, now[field], is_barred=False)


def hold_rejection(rejection: Entry, fields: Collection[str]) -> None:
    if "floor" in fields and len(_values(rejection, "floor")) > 1:
        raise refusal(gettext_noop("This enrolment has more than one floor. Correct it instead."), "fields")
    for field in fields:
        value = REJECTED_WHOLE.get(field, rejection.latest_details[field])
        _hold(rejection, field, value, is_barred=field not in REJECTED_WHOLE)


def lift(*, user: User, holds: QuerySet[Hold], reason: str) -> None:
    require_inspector(user)
    holds.filter(lifted_at=None).update(lifted_at=timezone.now(), lifted_by=user, lifted_because=reason)


def require_within_holds(stable: Stable, year: int, enrolment: Enrolment) -> None:
    broken = [hold for hold in selectors.holds_in(stable, year) if hold.is_broken_by(enrolment)]
    template = gettext_noop("An inspector ruled on this, and only an inspector can lift that. %(ruling)s.")
    problems = [Message((hold.field,), template, {"ruling": hold_text(hold)}) for hold in broken]
    if problems:
        raise Conflict(problems) if any(hold.is_barred for hold in broken) else Forbidden(problems)


def _values(entry: Entry, field: str) -> set[str]:
    return {repr(state.as_dict()[field]) for state in entry.enrolment.states()}


def _hold(entry: Entry, field: str, value: object, *, is_barred: bool) -> None:
    from_the_entry = {"record_id": entry.record_id, "sequence": entry.sequence, "reason": entry.reason}
    entry.stable.holds.create(
        first_year=entry.enrolled_year, field=field, value=value, is_barred=is_barred, **from_the_entry
    )
