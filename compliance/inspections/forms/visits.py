from collections.abc import Collection, Sequence
from datetime import date
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from calculations.measures import KINDS
from calculations.vocabulary import Measure
from compliance.accounts.models import User
from compliance.inspections.models import Check, Observation
from compliance.inspections.selectors.visits import inspectors_for
from compliance.logbook.checklist import Point
from compliance.logbook.forms.fields import MomentField, Typed
from compliance.registry.models import Farm
from compliance.web.forms import DateInput, FilesField, NoteField, OnceForm

IMAGES = "image/jpeg,image/png,image/webp"
SEEN_BY_THE_FARM = _("The farm sees this.")


class PlanForm(OnceForm):
    date = forms.DateField(label=_("Date"), widget=DateInput)
    inspector = forms.ModelChoiceField(User.objects.none(), label=_("Inspector"), required=False, empty_label=None)

    def __init__(self, *arguments: Any, farm: Farm, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.fields["inspector"].queryset = inspectors_for(farm)  # type: ignore[attr-defined]


class ConclusionForm(forms.Form):
    present = NoteField(_("Who was present"), required=False)
    conclusion = NoteField(_("Conclusion"), required=False, help_text=SEEN_BY_THE_FARM)
    remarks = NoteField(_("The farmer’s remarks"), required=False)


class ChecklistForm(forms.Form):
    def __init__(self, *arguments: Any, points: Sequence[Point], **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.sources = list(dict.fromkeys(point.source for point in points if point.source))
        outcomes = [*Check.Outcome.choices, ("", _("Not checked"))]
        for point in points:
            self.fields[point.code] = forms.ChoiceField(
                label=point.text, choices=outcomes, required=False, widget=forms.RadioSelect
            )


class WholeMomentField(MomentField):
    """Gives text in ISO 8601."""

    def compress(self, data_list: list[Any]) -> Any:
        typed = Typed(*data_list)
        if typed.day is None:
            raise forms.ValidationError(_("Enter a date."))
        return typed.isoformat()


class PhotosForm(forms.Form):
    photos = FilesField(
        label=_("Photos"), accept=IMAGES, help_text=_("Their time is kept, and their location is removed.")
    )


class ObservationForm(OnceForm, PhotosForm):
    kind = forms.ChoiceField(label=_("What do you see?"), widget=forms.RadioSelect)
    start = WholeMomentField(label=_("When"))
    note = NoteField(_("Note"), required=False, help_text=SEEN_BY_THE_FARM)
    other_day = forms.BooleanField(label=_("This was on another day than the visit"), required=False)

    field_order = ["kind", "start", "other_day", "note", "photos"]

    def __init__(self, *arguments: Any, measure: str | None, days: Collection[date], **options: Any) -> None:
        super().__init__(*arguments, **options)
        self._days = tuple(map(str, days))
        known = KINDS[Measure(measure)] if measure else Observation.FOR_THE_LOGBOOK
        offered = (kind for kind in Observation.SEEN if kind in known or kind not in Observation.FOR_THE_LOGBOOK)
        self.fields["kind"].choices = [(kind.value, kind.label) for kind in offered]  # type: ignore[attr-defined]
        self.fields["photos"].required = False

    def clean(self) -> dict[str, Any]:
        """A slip in the date would cost the farm a window that nobody saw."""
        start, is_meant = self.cleaned_data.get("start"), self.cleaned_data.pop("other_day", False)
        if start and "T" not in start:
            self.add_error("start", _("Give the time of day as well as the date."))
        elif start and not start.startswith(self._days) and not is_meant:
            self.add_error("start", _("This is not the day of the visit. If you mean that, tick the box below."))
        return self.cleaned_data


class ReplyForm(OnceForm):
    text = NoteField(
        _("Your response"), help_text=_("It is kept with the observation. A finished report no longer changes.")
    )


class InternalNoteForm(OnceForm):
    text = NoteField(_("Internal note"), help_text=_("Only the inspectors of the area see this."))
