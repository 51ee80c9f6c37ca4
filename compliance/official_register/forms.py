from typing import Any
from uuid import UUID

from django import forms
from django.utils.translation import gettext_lazy as _

from compliance.official_register.matching import Pair


class RegisterFileForm(forms.Form):
    file = forms.FileField(
        label=_("Spreadsheet"), help_text=_("You see what it would change before anything is saved.")
    )


class LettersForm(forms.Form):
    again = forms.BooleanField(
        label=_("Also for those that had a letter. Their earlier code stops working."), required=False
    )


class ClaimForm(forms.Form):
    code = forms.CharField(
        label=_("The code in your letter"),
        max_length=100,
        widget=forms.TextInput({"autocomplete": "off", "autocapitalize": "characters", "spellcheck": "false"}),
    )


class MergeForm(forms.Form):
    """This asks which of the farm's stables each stable in the register is."""

    def __init__(self, *arguments: Any, pair: Pair, **options: Any) -> None:
        super().__init__(*arguments, **options)
        own = list(pair.other.stables.all())
        offered = [("", "–"), *((stable.id, stable.name) for stable in own), ("new", _("None of them: add it"))]
        for stable in pair.farm.stables.all():
            namesake = next((one.id for one in own if one.name.casefold() == stable.name.casefold()), None)
            self.fields[str(stable.id)] = forms.ChoiceField(label=stable.name, choices=offered, initial=namesake)

    def stables(self) -> dict[UUID, UUID]:
        return {UUID(old): UUID(new) for old, new in self.cleaned_data.items() if new != "new"}
