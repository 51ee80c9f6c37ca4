"""The enrolment form, which offers only what fits the choices made so far."""

from collections.abc import Iterable, Mapping
from typing import Any, cast

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from calculations import limits, rulesets
from calculations.enrolment import Enrolment, declarations_for
from calculations.measures import definition_of
from calculations.rulesets.schema import Fit
from calculations.vocabulary import Category, Intervention, Measure
from calculations.wording import labels
from compliance.logbook.forms.changes import CHANGE, CORRECTION, terms_after
from compliance.logbook.wording import enrolment_value
from compliance.web.forms import DateInput, DecimalTextField, choices

REDRAWS = {"data-redraws": True}
WHEN = ("holds", "since", "taken_back")


class EnrolmentForm(forms.Form):
    category = forms.ChoiceField(label=_("Animals"), widget=forms.RadioSelect(REDRAWS))
    measure = forms.ChoiceField(label=_("Measure"), widget=forms.RadioSelect(REDRAWS))
    floor = forms.ChoiceField(label=_("Floor"), widget=forms.RadioSelect(REDRAWS))
    interventions = forms.MultipleChoiceField(
        label=_("Floor interventions"),
        required=False,
        widget=forms.CheckboxSelectMultiple(REDRAWS),
        help_text=_("Each earns on the days that the logbook shows it. Claiming more never earns less."),
    )
    holds = forms.ChoiceField(
        label=_("If the floor or the interventions are different, since when?"),
        required=False,
        widget=forms.RadioSelect,
        choices=[
            (CHANGE, _("It really changed, on the date below")),
            (CORRECTION, _("It was entered wrongly, and has been like this since 1 January")),
        ],
        help_text=_("This is only about those two. Anything else that you alter holds for the whole year."),
    )
    since = forms.DateField(label=_("Changed on"), required=False, widget=DateInput)
    taken_back = forms.MultipleChoiceField(
        label=_("Take back a change that did not happen"), required=False, widget=forms.CheckboxSelectMultiple
    )
    places = forms.IntegerField(
        label=_("Animal places"), min_value=1, help_text=_("The places under the measure, without the sick bay.")
    )
    sick_bay_places = forms.IntegerField(
        label=_("Places in the sick bay"),
        min_value=0,
        required=False,
        help_text=_("If left empty, the rules assume a share of the animal places."),
    )
    averaging_years = forms.TypedChoiceField(
        label=_("Years to average over"), coerce=int, help_text=_("Rounds do not follow the calendar.")
    )
    committed_percent = DecimalTextField(
        label=_("Reduction committed to (%)"), required=False, help_text=_("For instance in your permit.")
    )
    rules = forms.ChoiceField(label=_("Rule set"), widget=forms.Select(REDRAWS))
    emission_factor = DecimalTextField(
        label=_("Own emission factor (kg NH₃ per place per year)"),
        required=False,
        widget=forms.TextInput({"inputmode": "decimal", **REDRAWS}),
        help_text=_(
            "Only if one was granted for this stable, or stands in its permit. It then claims no interventions."
        ),
    )
    declarations = forms.MultipleChoiceField(label=_("I declare that"), widget=forms.CheckboxSelectMultiple)
    reason = forms.CharField(label=_("Reason for the change"), max_length=limits.MAX_NOTE_LENGTH)

    def __init__(self, data: QueryDict | None, *, initial: Mapping[str, Any], old: Enrolment | None) -> None:
        """`old` is the year's enrolment so far."""
        super().__init__(data, initial={"rules": rulesets.DEFAULT, **initial})
        self._old = old
        self._terms: dict[str, Any] = {}
        if old is None:
            del self.fields["reason"]
        category = self._offer("category", labels.CATEGORIES, Category)
        if category is None:
            self.fields = {"category": self.fields["category"]}
            return
        measure, rules = self._offer_measures(Category(category))
        if measure is None:
            self.fields = {name: self.fields[name] for name in ("category", "measure")}
            return
        self._offer_details(rules, measure, rules.fits[measure][Category(category)])

    @property
    def is_complete(self) -> bool:
        return "places" in self.fields

    @classmethod
    def typed_so_far(cls, data: QueryDict) -> dict[str, object]:
        """Return what a half-filled form holds, to draw it again without complaints."""
        return {
            name: data.getlist(name) if isinstance(field, forms.MultipleChoiceField) else data[name]
            for name, field in cls.base_fields.items()
            if name in data
        }

    def clean_declarations(self) -> list[str]:
        made: list[str] = self.cleaned_data["declarations"]
        if set(made) != set(self._declarations):
            raise forms.ValidationError(_("The measure needs each of these declarations."))
        return made

    def enrolment_data(self) -> dict[str, object]:
        data = {name: value for name, value in self.cleaned_data.items() if name not in ("declarations", *WHEN)}
        return data | self._terms

    def clean(self) -> None:
        if self._old is None or "holds" not in self.fields or self.errors:
            return
        data = self.cleaned_data
        typed = {"floor": data["floor"], "interventions": sorted(data.get("interventions", ()))}
        self._terms = terms_after(self._old, typed, data["holds"], data["since"], data.get("taken_back", ()))

    def _offer_measures(self, category: Category) -> tuple[Measure | None, rulesets.RuleSet]:
        known = [rules for rules in map(rulesets.load, rulesets.ids()) if category in rules.emission_factors]
        fitting = {
            measure: [rules.id for rules in known if category in rules.fits.get(measure, ())] for measure in Measure
        }
        measure = self._offer("measure", labels.MEASURES, [measure for measure in Measure if fitting[measure]])
        if measure is None:
            return None, known[0]
        rule_sets = fitting[Measure(measure)]
        return Measure(measure), rulesets.load(self._offer("rules", labels.RULE_SETS, rule_sets) or rule_sets[0])

    def _offer_details(self, rules: rulesets.RuleSet, measure: Measure, fit: Fit) -> None:
        has_own_factor = bool(self["emission_factor"].value())
        floor = self._offer("floor", labels.FLOORS, fit.floors)
        can_claim = fit.interventions and rules.rewards_interventions and not has_own_factor
        self._offer("interventions", labels.INTERVENTIONS, Intervention if can_claim else ())
        claimed = (self["interventions"].value() or []) if can_claim else []
        self._declarations = declarations_for(measure, floor, claimed, has_own_factor=has_own_factor)
        self._offer("declarations", labels.DECLARATIONS, self._declarations)
        most = rules.most_averaging_years(measure)
        years = {str(count): str(count) for count in range(1, most + 1)}
        self._offer("averaging_years", years, years if most > 1 else ())
        self._ask_since_when(measure)
        if not definition_of(measure).has_sick_bay:
            del self.fields["sick_bay_places"]
        if not definition_of(measure).can_earn:
            del self.fields["committed_percent"]

    def _ask_since_when(self, measure: Measure) -> None:
        old = self._old
        if old is None or not all(definition_of(one).takes_changes for one in (old.measure, measure)):
            self.fields = {name: field for name, field in self.fields.items() if name not in WHEN}
        elif old.changes:
            listed = [(one.since.isoformat(), enrolment_value("changes", [one.as_dict()])) for one in old.changes]
            cast(forms.ChoiceField, self.fields["taken_back"]).choices = listed
        else:
            del self.fields["taken_back"]

    def _offer(self, name: str, names: Mapping[str, str], codes: Iterable[str]) -> str | None:
        """Offer these choices, or drop the field if there are none. Return the one that is chosen."""
        offered = choices(names, codes)
        field = self.fields[name]
        assert isinstance(field, forms.ChoiceField)
        field.choices = offered
        if not offered:
            del self.fields[name]
            return None
        chosen = self[name].value()
        return next((code for code, _label in offered if code == chosen), None)
