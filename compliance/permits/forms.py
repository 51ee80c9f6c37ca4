"""A permit's form, with a part for each stable. Whether they make a valid permit is for the service to say."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from django import forms
from django.http import HttpRequest
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calculations import rulesets
from calculations.messages import InvalidInput
from calculations.wording import labels
from compliance.permits.models import MAX_REFERENCE_LENGTH, Permit
from compliance.registry.models import Farm, Stable
from compliance.web.forms import DecimalTextField, OnceForm, choices, errors_into, posted, with_local_decimals

NEW_STABLES_OFFERED = 3
NOTHING = ("", "–")


class PermitLineForm(forms.Form):
    use_required_attribute = False

    name = forms.CharField(label=_("Name of the stable"), max_length=200)
    category = forms.ChoiceField(label=_("Animals"), choices=lambda: [NOTHING, *choices(labels.CATEGORIES)])
    places = forms.IntegerField(label=_("Animal places"), min_value=1)
    measure = forms.ChoiceField(label=_("Measure"), choices=lambda: [NOTHING, *choices(labels.MEASURES)])
    floor = forms.ChoiceField(label=_("Floor"), required=False, choices=lambda: [NOTHING, *choices(labels.FLOORS)])
    rules = forms.ChoiceField(label=_("Rule set"), choices=lambda: choices(labels.RULE_SETS))
    required_percent = DecimalTextField(label=_("Reduction required (%)"), required=False)
    emission_factor = DecimalTextField(label=_("Own emission factor"), required=False)

    def __init__(self, *arguments: Any, stable: Stable | None, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.stable = stable
        if stable:
            del self.fields["name"]

    @property
    def is_filled_in(self) -> bool:
        return any(self[name].value() for name in self.fields if name != "rules")

    def line(self) -> dict[str, Any]:
        return self.cleaned_data | ({"stable": self.stable.id} if self.stable else {})


class PermitForm(OnceForm):
    reference = forms.CharField(label=_("Reference of the decision"), max_length=MAX_REFERENCE_LENGTH)
    first_year = forms.IntegerField(label=_("First year"))
    last_year = forms.IntegerField(label=_("Last year"), required=False)
    ceiling_kg = DecimalTextField(label=_("Ceiling for the site (kg NH₃ a year)"), required=False)
    other_kg = DecimalTextField(
        label=_("Other species on the site (kg NH₃ a year)"), required=False, help_text=_("This counts against it too.")
    )
    counts_animals = forms.BooleanField(
        label=_("The ceiling goes by the average number of animals, not by places"), required=False
    )
    timely_only = forms.BooleanField(label=_("Only what was logged in time counts"), required=False)
    decision = forms.FileField(
        label=_("The decision, as a PDF"), required=False, widget=forms.FileInput({"accept": "application/pdf"})
    )

    def __init__(self, request: HttpRequest, farm: Farm, earlier: Permit | None) -> None:
        """Start from an `earlier` permit, since a correction repeats most of it."""
        data, initial = posted(request), with_local_decimals(earlier.terms()) if earlier else {}
        super().__init__(data, request.FILES or None, initial=initial)

        def part(prefix: str, stable: Stable | None) -> PermitLineForm:
            """A part that was left blank is not on the permit, and stays unbound so that it demands nothing."""
            line = earlier.line_for(stable.id) if earlier and stable and data is None else None
            initial = {"rules": rulesets.DEFAULT, **with_local_decimals(line or {})}
            sent = PermitLineForm(data, stable=stable, prefix=prefix, initial=initial)
            return sent if sent.is_filled_in else PermitLineForm(stable=stable, prefix=prefix, initial=initial)

        self.parts = [part(stable.id.hex, stable) for stable in farm.stables.all()]
        self.parts += [part(f"new{number}", None) for number in range(NEW_STABLES_OFFERED)]
        self._filled_in = [one for one in self.parts if one.is_bound]

    def clean(self) -> None:
        if any(part.errors for part in self._filled_in):
            raise forms.ValidationError(gettext("Nothing was saved. See the messages below."))

    def permit_data(self) -> dict[str, Any]:
        data = {name: value for name, value in self.fields_with_id().items() if name != "decision"}
        return data | {"stables": [part.line() for part in self._filled_in]}

    @contextmanager
    def errors_into_parts(self) -> Iterator[None]:
        """Move the problems of a stable to its part, and raise the others again."""
        try:
            yield
        except InvalidInput as error:
            for index, part in enumerate(self._filled_in):
                own = [one for one in error.problems if one.path[:2] == ("stables", index)]
                with errors_into(part):
                    raise InvalidInput(replace(one, path=one.path[2:]) for one in own) from None
            if others := [problem for problem in error.problems if len(problem.path) < 2]:
                raise InvalidInput(others) from None
            raise forms.ValidationError(gettext("Nothing was saved. See the messages below.")) from None
