from typing import Any
from uuid import uuid5

from django import forms
from django.utils.translation import gettext_lazy as _

from compliance.registry.models import IDENTITY, Farm, FarmRole, Stable
from compliance.web.forms import DateInput, OnceForm

MOST_AT_ONCE = 50


class FarmForm(forms.ModelForm):
    class Meta:
        model = Farm
        fields = ["name", "province", "address", "enterprise_number", "farm_number", "herd_number"]

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        for name in IDENTITY if self.instance.is_registered else ():
            self.fields[name].disabled, self.fields[name].help_text = True, _("From the authority’s register.")


class NewFarmForm(OnceForm, FarmForm):
    pass


class NewStableForm(OnceForm, forms.ModelForm):
    count = forms.IntegerField(
        label=_("How many like this?"),
        required=False,
        min_value=1,
        max_value=MOST_AT_ONCE,
        help_text=_("For compartments. They are numbered, and enrolled on one form."),
    )

    class Meta:
        model = Stable
        fields = ["name"]
        help_texts = {"name": _("A section with its own air is a stable of its own here.")}

    def stables(self) -> list[dict[str, Any]]:
        fields = self.fields_with_id()
        count = fields.pop("count") or 1
        numbers = [f"{number:0{len(str(count))}}" for number in range(1, count + 1)]
        numbered = [{"id": uuid5(fields["id"], number), "name": f"{fields['name']} {number}"} for number in numbers]
        return numbered if count > 1 else [fields]


class NamesField(forms.Field):
    widget = forms.Textarea({"rows": 3})

    def prepare_value(self, value: object) -> object:
        return "\n".join(value) if isinstance(value, list) else value

    def to_python(self, value: str | None) -> list[str]:
        return [line.strip() for line in (value or "").splitlines() if line.strip()]


class StableForm(forms.ModelForm):
    groups = NamesField(
        label=_("Groups"),
        required=False,
        help_text=_("Only if the herd goes out in groups: one name on each line. Today then has buttons for each."),
    )

    class Meta:
        model = Stable
        fields = ["name", "groups", "retired_on"]
        widgets = {"retired_on": DateInput}


class InvitationForm(forms.Form):
    email = forms.EmailField(label=_("Email address"), max_length=254)
    role = forms.ChoiceField(
        label=_("Role"),
        choices=[(role.value, role.label) for role in (FarmRole.COLLEAGUE, FarmRole.ADVISER)],
        initial=FarmRole.COLLEAGUE.value,
        widget=forms.RadioSelect,
        help_text=_("Both can log and enrol. Each entry shows who made it, and in which role."),
    )


class HandoverForm(forms.Form):
    email = forms.EmailField(label=_("The successor’s email address"), max_length=254)
    understood = forms.BooleanField(label=_("I lose my access to this farm once they accept."))
