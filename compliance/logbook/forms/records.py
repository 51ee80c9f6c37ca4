"""Forms that collect a record's fields. Whether they make a valid record is for the services to say."""

from typing import Any
from uuid import uuid4

from django import forms
from django.utils.translation import gettext_lazy as _

from calculations import limits
from calculations.enrolment import Enrolment
from calculations.measures import KINDS
from calculations.record_fields import Field
from calculations.records import LOGGED_FIELDS, SHAPES
from calculations.routine import routine
from calculations.vocabulary import Floor, Kind, Method
from calculations.wording import labels
from compliance.logbook.forms.fields import MomentField, Typed
from compliance.registry.models import WITHIN_THE_YEARS
from compliance.web.forms import DateInput, DecimalTextField, choices
from compliance.web.language import say

TIME_LABELS = {
    Kind.GRAZING: (_("Out"), _("Back in")),
    Kind.VACANCY: (_("Last animal out"), _("First animal in")),
    Kind.CLEANING: (_("Finished at"), _("End")),
    Kind.CLEANING_TOTAL: (_("First day"), _("Last day")),
    Kind.VENTILATION: (_("First day"), _("Last day")),
}


class EntryForm(forms.Form):
    id = forms.UUIDField(initial=uuid4, widget=forms.HiddenInput, required=False)
    supersedes = forms.UUIDField(widget=forms.HiddenInput, required=False)

    def clean(self) -> dict[str, Any]:
        start, end = self.cleaned_data.get("start"), self.cleaned_data.get("end")
        if isinstance(end, Typed) and end.day is None and isinstance(start, Typed):
            self.cleaned_data["end"] = Typed(start.day, end.time)
        for name, value in list(self.cleaned_data.items()):
            if isinstance(value, Typed) and value.day is None:
                self.add_error(name, _("Enter a date."))
        return self.cleaned_data

    def entry_data(self) -> dict[str, object]:
        return {
            name: self._as_sent(name, value) for name, value in self.cleaned_data.items() if value not in (None, "")
        }

    def renew_id(self) -> None:
        """After a refusal the id may be spent, as when someone goes back and fills in the same form again."""
        self.data = {name: self.data[name] for name in self.data} | {"id": str(uuid4())}

    def _as_sent(self, name: str, value: object) -> object:
        if not isinstance(value, Typed):
            return value
        # An untouched time keeps what the boxes cannot show, such as its offset when the clocks went back.
        original = self.initial.get(name)
        return original if original and Typed.from_iso(original) == value else value.isoformat()


def _form_field(field: Field, *, required: bool) -> forms.Field:
    about: dict[str, Any] = {
        "label": say(field.label),
        "help_text": field.hint and say(field.hint),
        "required": required,
    }
    if field.type in labels.CHOICES:
        return forms.ChoiceField(choices=choices(labels.CHOICES[field.type]), widget=forms.RadioSelect, **about)
    if field.type is str:
        widget = forms.Textarea({"rows": 2}) if field.highest >= limits.MAX_NOTE_LENGTH else forms.TextInput()
        return forms.CharField(max_length=field.highest, widget=widget, **about)
    return forms.IntegerField(min_value=0, **about) if field.type is int else DecimalTextField(**about)


class RecordForm(EntryForm):
    start = MomentField()
    end = MomentField(required=False, help_text=_("Leave empty if that is still to come. No date means the same day."))

    def __init__(self, *args: Any, kind: Kind, **options: Any) -> None:
        super().__init__(*args, **options)
        shape, names = SHAPES[kind], list(self.fields)
        details = [name for name in LOGGED_FIELDS if name in shape.fields and name != "end"] + ["note"]
        self.fields |= {name: _form_field(LOGGED_FIELDS[name], required=name in shape.required) for name in details}
        self.order_fields([*names[: names.index("end") + 1], *details])
        if "end" not in shape.fields:
            del self.fields["end"]
        if shape.whole_days:
            self.fields["start"] = forms.DateField(widget=DateInput)
            self.fields["end"] = forms.DateField(widget=DateInput, required=False, help_text=_("Empty for one day."))
        if kind == Kind.CLEANING_TOTAL:
            self.fields["litres_per_m2"].help_text = _("For water only: the total on each day.")
        for name, label in zip(("start", "end"), TIME_LABELS.get(kind, (_("When"), _("End"))), strict=True):
            if name in self.fields:
                self.fields[name].label = label

    def entry_data(self) -> dict[str, object]:
        data = super().entry_data()
        if data.get("method") != Method.WATER:
            # Hidden for other methods, where it may still hold last time's volume.
            data.pop("litres_per_m2", None)
        return data


class VacancyForm(RecordForm):
    """An empty period earns nothing by itself, so this asks about the manure too."""

    QUESTIONS = {
        Kind.FLOOR_CLEARED: (_("When was the floor cleared?"), _("Without a date, these days do not count yet.")),
        Kind.PIT_EMPTIED: (_("When was the pit emptied?"), _("Days over a full pit may not count.")),
        Kind.LITTER_DISTURBED: (_("When was the litter moved?"), _("Leave empty if it lay untouched all that time.")),
    }

    def __init__(self, *args: Any, enrolment: Enrolment | None, **options: Any) -> None:
        super().__init__(*args, kind=Kind.VACANCY, **options)
        steps = routine(enrolment) if enrolment else None
        kinds = {chore.kind for chore in steps.chores} if steps else set()
        if enrolment and enrolment.floor == Floor.LITTERED:
            kinds |= {Kind.LITTER_DISTURBED} & set(KINDS[enrolment.measure])
        self.asked = [kind for kind in self.QUESTIONS if kind in kinds]
        for kind in self.asked:
            label, hint = self.QUESTIONS[kind]
            self.fields[kind] = forms.DateField(label=label, help_text=hint, required=False, widget=DateInput)
        self.fields["note"] = self.fields.pop("note")


class WithdrawalForm(EntryForm):
    reason = forms.CharField(
        label=_("Reason"),
        max_length=limits.MAX_NOTE_LENGTH,
        help_text=_("It stays in the logbook, for inspectors too."),
    )


class CorrectionForm(WithdrawalForm, RecordForm):
    pass


class ClosingForm(EntryForm):
    end = MomentField()

    def __init__(self, *args: Any, kind: Kind, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["end"].label = TIME_LABELS[kind][1]


class RecordFilterForm(forms.Form):
    saves_nothing = True

    kind = forms.ChoiceField(label=_("Kind"), required=False, choices=lambda: [("", _("All")), *choices(labels.KINDS)])
    first = forms.DateField(label=_("First day"), required=False, widget=DateInput, validators=WITHIN_THE_YEARS)
    last = forms.DateField(label=_("Last day"), required=False, widget=DateInput, validators=WITHIN_THE_YEARS)
    withdrawn = forms.BooleanField(label=_("Show withdrawn records"), required=False)
