from typing import Any
from uuid import UUID

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calculations import limits
from compliance.inspections.forms.visits import IMAGES, SEEN_BY_THE_FARM
from compliance.inspections.models import Case
from compliance.inspections.models.cases import StepKind
from compliance.registry.models import ForceMajeure
from compliance.web.forms import DateInput, FilesField, NoteField, OnceForm

BLANK_ACTIONS = 3


class CaseForm(OnceForm):
    subject = forms.CharField(label=_("Subject"), max_length=200)
    year = forms.IntegerField(
        label=_("About the year"),
        min_value=limits.FIRST_YEAR,
        max_value=limits.LAST_YEAR,
        required=False,
        help_text=_("That year’s statement is disputed for as long as the case is open."),
    )
    text = NoteField(_("Why"), help_text=SEEN_BY_THE_FARM)


class StepForm(OnceForm):
    text = NoteField(_("Explanation"), help_text=_("Both sides see this, and it cannot be changed afterwards."))

    def __init__(self, *arguments: Any, case: Case, kind: StepKind, **options: Any) -> None:
        super().__init__(*arguments, **options)
        still_open = [action for action in case.actions.all() if not action.ended_in_id]
        if kind == StepKind.RECHECK and still_open:
            self.fields["done"] = forms.TypedMultipleChoiceField(
                label=_("Found done"),
                choices=[(action.id, action.text) for action in still_open],
                coerce=UUID,
                required=False,
                widget=forms.CheckboxSelectMultiple,
            )
        self._numbers = range(1, len(still_open) + BLANK_ACTIONS + 1 if kind == StepKind.WARNING else 0)
        # A new warning replaces them, so one that is left out must be left out on purpose.
        for number, action in zip(self._numbers, still_open, strict=False):
            self.initial = dict(self.initial) | {f"action_{number}": action.text, f"deadline_{number}": action.deadline}
        for number in self._numbers:
            label, is_first = gettext("Required action %(number)s") % {"number": number}, number == 1
            self.fields[f"action_{number}"] = forms.CharField(label=label, max_length=500, required=is_first)
            self.fields[f"deadline_{number}"] = forms.DateField(
                label=_("Deadline"), widget=DateInput, required=is_first
            )
        self.fields["attachments"] = FilesField(
            label=_("Attachments"),
            accept=f"{IMAGES},application/pdf",
            required=False,
            help_text=_("Photos or PDF files."),
        )

    def clean(self) -> dict[str, Any]:
        data, actions = self.cleaned_data, []
        for names in ((f"action_{number}", f"deadline_{number}") for number in self._numbers):
            text, deadline = (data.pop(name, None) for name in names)
            if text and deadline:
                actions.append({"text": text, "deadline": deadline})
            elif (text or deadline) and not any(name in self.errors for name in names):
                self.add_error(names[bool(text)], _("This field is required."))
        return data | {"actions": actions}


class ForceMajeureForm(OnceForm, forms.ModelForm):
    class Meta:
        model = ForceMajeure
        fields = ["cause", "first_day", "last_day", "note"]
        widgets = {
            "cause": forms.RadioSelect,
            "first_day": DateInput,
            "last_day": DateInput,
            "note": forms.Textarea({"rows": 3}),
        }
