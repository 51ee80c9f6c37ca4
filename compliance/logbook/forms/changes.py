"""From the floor and claim that a farmer says a stable has now, and since when, to the terms of its whole year."""

from collections.abc import Collection
from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from calculations.enrolment import Enrolment

CHANGE, CORRECTION = "change", "correction"
Terms = dict[str, Any]


def terms_after(old: Enrolment, typed: Terms, holds: str, since: date | None, taken_back: Collection[str]) -> Terms:
    """Only what differs from the last stretch is touched, so no change moves to 1 January unless the farmer says so."""
    first, last = old.as_dict(), old.states()[-1].as_dict()
    changes = [change for change in first.get("changes", []) if change["from"] not in taken_back]
    different = {name: value for name, value in typed.items() if value != last[name]}
    if different and not holds:
        raise ValidationError({"holds": _("Say since when the floor or the interventions are like this.")})
    if (holds == CHANGE) != bool(since):
        raise ValidationError({"since": _("A real change needs its date, and a correction has none.")})
    if since:
        return {name: first[name] for name in typed} | {"changes": _with_change(changes, different, since)}
    others = ({name: value for name, value in change.items() if name not in different} for change in changes)
    return {name: first[name] for name in typed} | different | {"changes": [one for one in others if len(one) > 1]}


def _with_change(changes: list[Terms], different: Terms, since: date) -> list[Terms]:
    """With the same terms, it is the last change that gets another date."""
    if not different and not changes:
        raise ValidationError({"holds": _("The floor and the interventions are the same as before.")})
    if not different or (changes and changes[-1]["from"] == since.isoformat()):
        changes, different = changes[:-1], changes[-1] | different
    if changes and changes[-1]["from"] >= since.isoformat():
        raise ValidationError({"since": _("There is a later change. Take that back first, and enter them in order.")})
    return [*changes, different | {"from": since.isoformat()}]
