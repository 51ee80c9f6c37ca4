"""Storing what an inspector's phone has queued. Each tap goes through the form that a page would use."""

from datetime import datetime, timedelta
from typing import Any

from django import forms
from django.http import QueryDict
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.datastructures import MultiValueDict

from calculations.messages import InvalidInput, Message
from compliance.accounts.models import User
from compliance.inspections.forms.visits import ConclusionForm, ObservationForm, PhotosForm
from compliance.inspections.models import Visit
from compliance.inspections.selectors.visits import get_stable_at
from compliance.inspections.services import observations, visits
from compliance.logbook.services import FORM
from compliance.registry.models import Stable

LONGEST_WAIT = timedelta(days=14)


class TapForm(forms.Form):
    id = forms.UUIDField()
    action = forms.ChoiceField(choices=[(one, one) for one in ("start", "check", "observe", "photo", "finish")])
    at = forms.DateTimeField()
    stable = forms.UUIDField(required=False)
    target = forms.UUIDField(required=False)
    point = forms.CharField(required=False)
    outcome = forms.CharField(required=False)


def store_tap(*, user: User, visit: Visit, data: QueryDict, files: MultiValueDict[str, Any]) -> None:
    """A tap whose answer was lost comes again, and is then found to be there."""
    tap, now = _valid(TapForm(data)), timezone.now()
    # A clock that cannot be right is not believed.
    at: datetime = tap["at"] if now - LONGEST_WAIT <= tap["at"] <= now else now
    by: dict[str, Any] = {"user": user, "visit": visit}
    match tap["action"]:
        case "start" if visit.started_at is None:
            visits.start_visit(**by, at=at)
        case "check":
            outcomes = {tap["point"]: tap["outcome"]} if tap["outcome"] else {}
            visits.fill_in_checklist(**by, stable=_stable(by, tap), outcomes=outcomes, only=tap["point"], at=at)
        case "observe" if not visit.observations.filter(id=tap["id"]).exists():
            days = {visit.date, timezone.localdate(at)}
            seen = _valid(ObservationForm(data, measure=None, days=days))
            del seen["new_id"]
            observations.observe(**by, stable=_stable(by, tap), origin=FORM, id=tap["id"], made_at=at, **seen)
        case "photo":
            observation = get_object_or_404(visit.observations, id=tap["target"])
            observations.add_photos(user=user, observation=observation, **_valid(PhotosForm(data, files)))
        case "finish":
            said = _valid(ConclusionForm(data))
            if not Visit.objects.filter(id=visit.id, finished_by=user, **said).exists():
                visits.finish_visit(**by, at=at, **said)


def _stable(by: dict[str, Any], tap: dict[str, Any]) -> Stable:
    return get_stable_at(by["user"], by["visit"], tap["stable"])


def _valid(form: forms.Form) -> dict[str, Any]:
    if not form.is_valid():
        texts = (text for errors in form.errors.values() for text in errors)
        raise InvalidInput(Message((), "%(text)s", {"text": text}) for text in texts)
    return form.cleaned_data
