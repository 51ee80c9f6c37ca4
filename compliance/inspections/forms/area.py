from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from calculations import limits
from calculations.wording import labels
from compliance.accounts.provinces import Province
from compliance.inspections.forms.visits import WholeMomentField
from compliance.inspections.services.samples import MAX_SIZE
from compliance.inspections.wording import GAP_LABELS
from compliance.web.forms import SearchForm, choices

ALL = ("", _("All"))


class YearForm(forms.Form):
    saves_nothing = True

    year = forms.IntegerField(label=_("Year"), min_value=limits.FIRST_YEAR, max_value=limits.LAST_YEAR)

    def wanted(self) -> dict[str, Any]:
        """Return the filters that are valid. An invalid year gives way to the initial one."""
        self.is_valid()
        return {**self.initial, **self.cleaned_data}


class WorkListForm(SearchForm, YearForm):
    province = forms.ChoiceField(label=_("Province"), required=False, choices=[ALL, *Province.choices])
    measure = forms.ChoiceField(label=_("Measure"), required=False, choices=lambda: [ALL, *choices(labels.MEASURES)])
    sort = forms.ChoiceField(
        label=_("Sort by"),
        required=False,
        choices=[
            ("rank", _("Priority")),
            ("stake", _("At stake")),
            ("shortfall", _("Shortfall")),
            ("signals", _("Signals")),
            ("farm", _("Farm")),
        ],
    )
    shortfall = forms.BooleanField(label=_("Shortfall"), required=False)
    missing_statement = forms.BooleanField(label=_("No statement"), required=False)
    open_case = forms.BooleanField(label=_("Open case"), required=False)

    field_order = ["q", "year"]


class SilentFarmsForm(SearchForm, YearForm):
    province = WorkListForm.base_fields["province"]
    gap = forms.ChoiceField(label=_("Why"), required=False, choices=[ALL, *GAP_LABELS.items()])
    field_order = ["q", "year"]


class SampleForm(forms.Form):
    size = forms.IntegerField(label=_("Number of farms"), min_value=1, max_value=MAX_SIZE, initial=10)
    seed = forms.CharField(label=_("Seed"), required=False, max_length=64, help_text=_("If left empty, a random one."))


class MomentForm(forms.Form):
    saves_nothing = True

    at = WholeMomentField(label=_("Moment"))
