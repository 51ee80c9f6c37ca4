from collections.abc import Iterable, Mapping
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calculations import InvalidInput, limits, rulesets
from calculations.measures.explaining import Why
from calculations.models.parameters import inputs
from calculations.vocabulary import Measure
from calculations.wording import labels
from compliance.factors.models import Campaign, Site
from compliance.factors.wording import DATES, DAY_SECTIONS, FLAGS, FROM_A_FILE, REMARKS, SEASONS, as_given, input_label
from compliance.registry.models import Grant, Stable
from compliance.web.forms import DateInput, DecimalTextField, NoteField, OnceForm, choices

ABOUT_THE_FILE = ("file", "outside_points")


class InputField(DecimalTextField):
    """One of a model's inputs, within what is physically possible."""

    def __init__(self, model: str, name: str, **options: Any) -> None:
        self.input = inputs(model)[name]
        super().__init__(label=input_label(model, name), **{"required": self.input.is_required, **options})
        if self.input.possible[0] < 0:
            del self.widget.attrs["inputmode"]  # A phone's decimal pad has no minus.

    def prepare_value(self, value: Any) -> Any:
        return as_given(value) if isinstance(value, int | float) else value

    def clean(self, value: Any) -> float | None:
        try:
            return self.input.read(typed) if (typed := super().clean(value)) else None
        except InvalidInput as error:
            raise forms.ValidationError(error.problems[0].text(gettext)) from None


class WhyForm(forms.Form):
    saves_nothing = True
    SHOWN_FIRST = 6

    def __init__(self, measure: Measure, why: Why, query: Mapping[str, Any]) -> None:
        super().__init__({name: query.get(name, value) for name, value in why.example.items()})
        for name, of_a_model in why.inputs.items():
            if of_a_model:
                self.fields[name] = InputField(*of_a_model, required=True)
            else:
                fits = rulesets.load(rulesets.DEFAULT).fits[measure].values()
                floors = dict.fromkeys(floor for fit in fits for floor in fit.floors)
                self.fields[name] = forms.ChoiceField(label=_("Floor"), choices=choices(labels.FLOORS, floors))

    def main_fields(self) -> list[forms.BoundField]:
        return list(self)[: self.SHOWN_FIRST]

    def more_fields(self) -> list[forms.BoundField]:
        return list(self)[self.SHOWN_FIRST :]


class OriginForm(forms.Form):
    year = forms.IntegerField(min_value=limits.FIRST_YEAR, max_value=limits.LAST_YEAR)

    def __init__(self, query: Mapping[str, Any], stables: QuerySet[Stable]) -> None:
        super().__init__(query)
        self.fields["stable"] = forms.ModelChoiceField(stables)


class StableField(forms.ModelChoiceField):
    def label_from_instance(self, stable: Stable) -> str:
        return f"{stable.farm}, {stable}"


class DatesForm(forms.Form):
    in_use_since = Site._meta.get_field("in_use_since").formfield(widget=DateInput)
    first_day = Site._meta.get_field("first_day").formfield(widget=DateInput)


class SiteForm(DatesForm):
    field_order = ["name", "stable"]

    def __init__(self, data: Any, stables: QuerySet[Stable]) -> None:
        super().__init__(data)
        self.fields["stable"] = StableField(stables.order_by("farm__name", "name"), label=_("Stable"))
        self.order_fields(self.field_order)


class CampaignForm(OnceForm, SiteForm):
    name = Campaign._meta.get_field("name").formfield()


class NameForm(forms.Form):
    name = Campaign._meta.get_field("name").formfield()


class DayForm(forms.Form):
    file = forms.FileField(
        label=_("The analyser’s file"),
        required=False,
        help_text=_("A time, and NH₃ and CO₂ inside and outside, in ppm or mg/m³. Without a file, enter the means."),
    )
    outside_points = forms.CharField(
        label=_("Numbers of the points outside"),
        required=False,
        max_length=100,
        help_text=_("Only if the file numbers its sampling points instead of naming them. The others count as inside."),
    )
    date = forms.DateField(label=_("Date"), required=False, widget=DateInput, help_text=_("A file gives its own."))
    season = forms.ChoiceField(label=_("Season"), choices=list(SEASONS.items()), widget=forms.RadioSelect)

    def __init__(self, data: Any, files: Any, *, initial: dict[str, Any]) -> None:
        super().__init__(data, files, initial=initial)
        self.fields |= {name: InputField("campaign", name) for name in inputs("campaign")}
        self.fields |= {name: forms.BooleanField(label=label, required=False) for name, label in FLAGS.items()}
        self.fields |= {
            name: forms.DateField(label=label, required=False, widget=DateInput) for name, label in DATES.items()
        }
        self.fields |= {name: NoteField(label, required=False) for name, label in REMARKS.items()}

    def noted(self) -> dict[str, Any]:
        """A file replaces the date and means that the form started with."""
        noted = {name: value for name, value in self.cleaned_data.items() if name not in ABOUT_THE_FILE}
        noted |= {name: noted[name] and str(noted[name]) for name in ("date", *DATES)}
        replaceable = ("date", *FROM_A_FILE) if self.cleaned_data["file"] else ()
        return noted | {name: None for name in replaceable if noted[name] == self.initial.get(name)}

    def about_the_file(self) -> dict[str, Any]:
        return {name: self.cleaned_data[name] for name in ABOUT_THE_FILE}

    def means(self) -> list[forms.BoundField]:
        return self._fields(FROM_A_FILE)

    def has_means(self) -> bool:
        return any(field.value() for field in self.means())

    def sections(self) -> list[tuple[Any, list[forms.BoundField]]]:
        return [(title, self._fields(names)) for title, names in DAY_SECTIONS.items()]

    def _fields(self, names: Iterable[str]) -> list[forms.BoundField]:
        return [self[name] for name in names]


class GrantForm(OnceForm):
    factor = DecimalTextField(label=_("Emission factor (kg NH₃ per place per year)"))
    reference = Grant._meta.get_field("reference").formfield()
    decided_on = Grant._meta.get_field("decided_on").formfield(widget=DateInput)
    includes_grazing = Grant._meta.get_field("includes_grazing").formfield()

    def clean_factor(self) -> Any:
        return forms.DecimalField(max_digits=7, decimal_places=3).clean(self.cleaned_data["factor"].replace(",", "."))
