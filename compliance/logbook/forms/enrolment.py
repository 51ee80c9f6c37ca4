"""The enrolment form, which offers only what fits the choices made so far."""

from collections.abc import Iterable, Mapping
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from calculations import limits, rulesets
from calculations.enrolment import Change, Enrolment, declarations_for
from calculations.measures import definition_of
from calculations.rulesets.schema import Fit
from calculations.vocabulary import Category, Intervention, Measure
from calculations.wording import labels
from compliance.web.forms import DateInput, DecimalTextField, choices

REDRAWS = {"data-redraws": True}
CHANGE, CORRECTION = "change", "correction"
WHEN = ("holds", "since")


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
        help_text=_("Everything else can only be corrected, for the whole year."),
    )
    since = forms.DateField(label=_("Changed on"), required=False, widget=DateInput)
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
        if "holds" not in self.fields or self._old is None or self.cleaned_data["holds"] == CORRECTION:
            return data
        changes = list(self._old.changes)
        if self._has_other_terms():
            new = Change(self.cleaned_data["since"], data["floor"], frozenset(data.get("interventions", ())))
            changes = [*(change for change in changes if change.since < new.since), new]
        first = {"floor": self._old.floor, "interventions": sorted(self._old.interventions)}
        return data | first | {"changes": [change.as_dict() for change in changes]}

    def clean(self) -> None:
        if "holds" not in self.fields or self.errors:
            return
        holds, since = map(self.cleaned_data.get, WHEN)
        if self._has_other_terms() and not holds:
            self.add_error("holds", _("Say since when the floor or the interventions are like this."))
        elif holds == CHANGE and not self._has_other_terms():
            self.add_error("holds", _("The floor and the interventions are the same as before."))
        elif (holds == CHANGE) != bool(since):
            self.add_error("since", _("A real change needs its date, and a correction has none."))

    def _has_other_terms(self) -> bool:
        last, data = self._old and self._old.states()[-1], self.cleaned_data
        return bool(
            last and (last.floor, last.interventions) != (data["floor"], frozenset(data.get("interventions", ())))
        )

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
        if not (self._old and self._old.measure == measure and definition_of(measure).takes_changes):
            del self.fields["holds"], self.fields["since"]
        if not definition_of(measure).has_sick_bay:
            del self.fields["sick_bay_places"]
        if not definition_of(measure).can_earn:
            del self.fields["committed_percent"]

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
