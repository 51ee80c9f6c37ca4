from datetime import date
from hashlib import sha256
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from calculations.vocabulary import Category, Floor, Intervention, Scope
from calculations.wording import labels
from compliance.logbook.models import Entry
from compliance.logbook.services.holds import REJECTABLE, SEEN_ON_THE_FARM
from compliance.logbook.wording import ENROLMENT_LABELS, TERMS
from compliance.web.forms import DaysField, DecimalTextField, ReasonForm, choices, with_local_decimals


class RecordRulingForm(ReasonForm):
    slip = forms.BooleanField(
        label=_("This is a slip, which the farm may enter again"),
        required=False,
        help_text=_("Otherwise the time that it loses is ruled out, whatever is logged for it later."),
    )


class EnrolmentRulingForm(ReasonForm):
    slip = forms.BooleanField(
        label=_("This is a slip, which the farm may enter again"),
        required=False,
        help_text=_("Otherwise this holds, in later years too, until an inspector lifts it."),
    )


class EnrolmentRejectionForm(EnrolmentRulingForm):
    wrong = forms.MultipleChoiceField(
        label=_("What cannot stand?"),
        choices=[(name, ENROLMENT_LABELS[name]) for name in REJECTABLE],
        initial=["measure"],
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text=_("For a wrong number, correct the enrolment instead."),
    )
    field_order = ["wrong"]


class EnrolmentAsSeenForm(EnrolmentRulingForm):
    category = forms.ChoiceField(label=_("Animals"), choices=lambda: choices(labels.CATEGORIES, Category))
    places = forms.IntegerField(label=_("Animal places"), min_value=1)
    sick_bay_places = forms.IntegerField(label=_("Places in the sick bay"), min_value=0, required=False)
    floor = forms.ChoiceField(
        label=_("Floor"), required=False, choices=lambda: [("", "–"), *choices(labels.FLOORS, Floor)]
    )
    interventions = forms.MultipleChoiceField(
        label=_("Floor interventions"),
        required=False,
        choices=lambda: choices(labels.INTERVENTIONS, Intervention),
        widget=forms.CheckboxSelectMultiple,
    )
    rules = forms.ChoiceField(label=_("Rule set"), choices=lambda: choices(labels.RULE_SETS))
    emission_factor = DecimalTextField(label=_("Own emission factor"), required=False)
    averaging_years = forms.IntegerField(label=ENROLMENT_LABELS["averaging_years"], min_value=1, required=False)
    whole_year = forms.BooleanField(
        label=_("This floor and claim held all year, whatever change the farm entered"), required=False
    )
    field_order = [*SEEN_ON_THE_FARM[:5], "whole_year", *SEEN_ON_THE_FARM[5:]]

    def __init__(self, data: QueryDict | None, entry: Entry) -> None:
        super().__init__(data, initial=with_local_decimals(entry.latest_details))
        if not entry.enrolment.changes:
            del self.fields["whole_year"]

    def ruling(self) -> dict[str, Any]:
        """Naming the floor or the claim would undo the year's changes, so they are named only if that is meant."""
        fields = dict(self.cleaned_data)
        is_meant = fields.pop("whole_year", False) or {*TERMS} & {*self.changed_data}
        left_out = [*(() if is_meant else TERMS), *(() if fields["averaging_years"] else ["averaging_years"])]
        return {name: value for name, value in fields.items() if name not in left_out}


class DisallowanceForm(ReasonForm):
    scope = forms.ChoiceField(
        label=_("What is ruled out"),
        choices=lambda: choices(labels.SCOPES),
        initial=Scope.ALL,
        widget=forms.RadioSelect,
    )
    field_order = ["scope"]

    def __init__(self, *arguments: Any, first: date, last: date, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.fields["days"] = DaysField(first=first, last=last)

    @property
    def choice(self) -> str:
        """The page sends back the choice whose effect it showed, so that no other can be confirmed."""
        return sha256(repr((self.cleaned_data["days"], self.cleaned_data["scope"])).encode()).hexdigest()
