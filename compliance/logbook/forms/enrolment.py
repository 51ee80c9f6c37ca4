"""The enrolment form, which offers only what fits the choices made so far."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, cast

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from calculations import limits, rulesets
from calculations.enrolment import Enrolment, declarations_for
from calculations.measures import definition_of
from calculations.rulesets.schema import Fit
from calculations.vocabulary import Category, Floor, Habit, Intervention, Measure
from calculations.wording import labels
from compliance.logbook.forms.changes import CHANGE, CORRECTION, terms_after
from compliance.logbook.forms.choosing import FloorSelect, MeasureSelect, pitch
from compliance.logbook.wording import enrolment_value
from compliance.registry.models import Stable
from compliance.web.forms import DateInput, DecimalTextField, choices

REDRAWS = {"data-redraws": True}
RARELY_NEEDED = ("sick_bay_places", "averaging_years", "rules", "emission_factor")
PLACES_IN = "places_in_"
WHEN = ("holds", "since", "taken_back")


@dataclass(frozen=True)
class Fitting:
    rules_id: str
    measure: Measure
    fit: Fit

    @property
    def suits(self) -> frozenset[Habit]:
        return definition_of(self.measure).suits


class EnrolmentForm(forms.Form):
    category = forms.ChoiceField(label=_("Which animals are in this stable?"), widget=forms.RadioSelect(REDRAWS))
    floor = forms.ChoiceField(label=_("What floor do they walk on?"), widget=FloorSelect(REDRAWS))
    habit = forms.ChoiceField(label=_("Do they all go out together?"), widget=forms.RadioSelect(REDRAWS))
    measure = forms.ChoiceField(label=_("These measures fit"), widget=MeasureSelect(REDRAWS))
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
    also = forms.MultipleChoiceField(
        label=_("Enrol these stables in the same way"), required=False, widget=forms.CheckboxSelectMultiple(REDRAWS)
    )
    declarations = forms.MultipleChoiceField(label=_("I declare that"), widget=forms.CheckboxSelectMultiple)
    reason = forms.CharField(label=_("Reason for the change"), max_length=limits.MAX_NOTE_LENGTH)

    def __init__(
        self,
        data: QueryDict | None,
        *,
        initial: Mapping[str, Any],
        old: Enrolment | None,
        year: int,
        others: Sequence[Stable] = (),
        barred: Collection[object] = (),
    ) -> None:
        """`old` is the year's enrolment so far. The `others` have none, and an inspector `barred` some measures."""
        super().__init__(data, initial={"rules": rulesets.DEFAULT, **initial})
        self._old, self._year, self._others, self._barred = old, year, others, barred
        self._terms: dict[str, Any] = {}
        if old is None:
            del self.fields["reason"]
        if unanswered := self._ask():
            names = list(self.fields)
            self.fields = {name: self.fields[name] for name in names[: names.index(unanswered) + 1]}

    def _ask(self) -> str | None:
        """Offer what fits the answers so far, and return the first question that is still open."""
        chosen = self._offer("category", labels.CATEGORIES, Category)
        if chosen is None:
            return "category"
        category, has_measure = Category(chosen), bool(self["measure"].value())
        fits = [
            Fitting(rules.id, measure, fit)
            for rules in map(rulesets.load, rulesets.ids())
            for measure in Measure
            if category in rules.emission_factors and (fit := rules.fits.get(measure, {}).get(category))
        ]
        floor = self._offer("floor", labels.FLOORS, Floor if any(one.fit.floors for one in fits) else ())
        if "floor" in self.fields and not (floor or has_measure):
            return "floor"
        fits = [one for one in fits if floor is None or floor in one.fit.floors or not one.fit.floors]
        habit = self._offer_habits(fits, is_needed=not has_measure)
        if "habit" in self.fields and not (habit or has_measure):
            return "habit"
        fits = [one for one in fits if one.measure not in self._barred and habit in (None, *one.suits)]
        measure = self._offer_measures(fits, category, floor, habit)
        if measure is None:
            return "measure"
        rule_sets = [one.rules_id for one in fits if one.measure == measure]
        rules = rulesets.load(self._offer("rules", labels.RULE_SETS, rule_sets) or rule_sets[0])
        self._offer_details(rules, measure, rules.fits[measure][category], floor)
        self._offer_others()
        return None

    def rare_fields(self) -> list[forms.BoundField]:
        return [field for field in self if field.name in RARELY_NEEDED or field.name.startswith(PLACES_IN)]

    def shows_rare_fields(self) -> bool:
        return bool(self["emission_factor"].value()) or any(field.errors for field in self.rare_fields())

    @property
    def is_complete(self) -> bool:
        return "places" in self.fields

    @classmethod
    def typed_so_far(cls, data: QueryDict) -> dict[str, object]:
        """Return what a half-filled form holds, to draw it again without complaints."""
        lists = [name for name, field in cls.base_fields.items() if isinstance(field, forms.MultipleChoiceField)]
        return data.dict() | {name: data.getlist(name) for name in lists}

    def clean_declarations(self) -> list[str]:
        made: list[str] = self.cleaned_data["declarations"]
        if set(made) != set(self._declarations):
            raise forms.ValidationError(_("The measure needs each of these declarations."))
        return made

    def enrolment_data(self) -> dict[str, object]:
        only_asked = ("habit", "also", "declarations", *WHEN, *["floor"] * (not self._needs_floor))
        kept = [name for name in self.base_fields if name in self.cleaned_data and name not in only_asked]
        return {name: self.cleaned_data[name] for name in kept} | self._terms

    def other_stables(self) -> dict[Stable, dict[str, object]]:
        """Map those that are enrolled along to their terms. A factor is granted to one stable, and stays with it."""
        data, terms = self.cleaned_data, self.enrolment_data() | {"emission_factor": None}
        ticked = [stable for stable in self._others if str(stable.id) in data.get("also", ())]
        return {stable: terms | {"places": data[f"{PLACES_IN}{stable.id}"] or data["places"]} for stable in ticked}

    def clean(self) -> None:
        if self._old is None or "holds" not in self.fields or self.errors:
            return
        data = self.cleaned_data
        typed = {"floor": data["floor"], "interventions": sorted(data.get("interventions", ()))}
        self._terms = terms_after(self._old, typed, data["holds"], data["since"], data.get("taken_back", ()))

    def _offer_habits(self, fits: list[Fitting], *, is_needed: bool) -> str | None:
        """It is asked only where the whole herd's turnout is a condition that a farm may not be able to meet."""
        picky = {habit for one in fits if one.suits != set(Habit) for habit in one.suits}
        offered = [habit for habit in Habit if habit in picky or habit in (Habit.FREELY, Habit.NEVER)]
        # A form that names its measure is whole without it.
        self.fields["habit"].required = is_needed
        return self._offer("habit", labels.HABITS, offered if Habit.TOGETHER in picky else ())

    def _offer_measures(
        self, fits: list[Fitting], category: Category, floor: str | None, habit: str | None
    ) -> Measure | None:
        wanted, field = self["rules"].value(), self.fields["measure"]
        best_last = sorted(fits, key=lambda one: (one.rules_id == wanted, one.rules_id == rulesets.DEFAULT))
        rule_sets = {one.measure: one.rules_id for one in best_last}
        cast(MeasureSelect, field.widget).pitches = {
            measure: pitch(rules_id, measure, category, Floor(floor) if floor else None, self._year)
            for measure, rules_id in rule_sets.items()
        }
        if habit == Habit.FREELY:
            self["measure"].help_text = _(
                "Grazing counts only while the whole herd is out, "
                "so it earns nothing with free cow traffic. Cleaning the floor can."
            )
        chosen = self._offer("measure", labels.MEASURES, [measure for measure in Measure if measure in rule_sets])
        return Measure(chosen) if chosen else None

    def _offer_others(self) -> None:
        others = {str(stable.id): stable.name for stable in self._others}
        cast(forms.ChoiceField, self.fields["also"]).choices = list(others.items())
        for stable_id in (one for one in others if one in (self["also"].value() or ())):
            label = _("Places in %(stable)s, if different") % {"stable": others[stable_id]}
            self.fields[f"{PLACES_IN}{stable_id}"] = forms.IntegerField(label=label, min_value=1, required=False)
        if not others:
            del self.fields["also"]

    def _offer_details(self, rules: rulesets.RuleSet, measure: Measure, fit: Fit, floor: str | None) -> None:
        has_own_factor = bool(self["emission_factor"].value())
        self._needs_floor = bool(fit.floors)
        if "floor" in self.fields:
            self.fields["floor"].required = self._needs_floor
        can_claim = fit.interventions and rules.rewards_interventions and not has_own_factor
        self._offer("interventions", labels.INTERVENTIONS, Intervention if can_claim else ())
        claimed = (self["interventions"].value() or []) if can_claim else []
        self._declarations = declarations_for(measure, floor, claimed, has_own_factor=has_own_factor)
        self._offer("declarations", labels.DECLARATIONS, self._declarations)
        most = rules.most_averaging_years(measure)
        years = {str(count): str(count) for count in range(1, most + 1)}
        self._offer("averaging_years", years, years if most > 1 else ())
        self.initial.setdefault("averaging_years", 1)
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
