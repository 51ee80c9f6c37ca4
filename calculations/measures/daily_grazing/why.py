from fractions import Fraction

from calculations import rulesets
from calculations.measures.daily_grazing.rules import DailyGrazingRules
from calculations.measures.explaining import Given, Page, Why
from calculations.messages import gettext_noop
from calculations.models.parameters import inputs
from calculations.vocabulary import Category, Floor, Measure, Verdict

STANDARD_STABLE = {name: one.default for name, one in inputs("puddle").items() if name != "grazing_hours"}
SIZES = ("animals", "floor_m2", "pit_m2")


def _explain(page: Page, given: Given) -> None:
    rules, floor = rulesets.load(rulesets.DEFAULT).measures[Measure.DAILY_GRAZING], Floor(given["floor"])
    assert isinstance(rules, DailyGrazingRules)

    def advised(hours: float) -> Fraction:
        total = Fraction(str(hours)) * Fraction(str(given["days"])) * (hours >= rules.shortest_window.value)
        return rules.percent_per_hour(floor) * min(total, rules.most_hours.value)

    page.introduce(
        gettext_noop("What a year of such days would earn"),
        gettext_noop(
            "For grazing alone, on days that meet every condition. What floor interventions earn comes on top."
        ),
    )
    page.hourly_rates(advised, float(rules.shortest_window.value), rules.floors[floor].rate.source)
    page.day_curve()
    page.floor_and_pit()


def _own_inputs(enrolment: Given, result: Given) -> Given:
    """The floor and the pit are taken to be as large, per place, as the standard stable's."""
    standard = {name: STANDARD_STABLE[name] or 0 for name in SIZES}
    own = {name: round(amount * enrolment["places"] / standard["animals"], 2) for name, amount in standard.items()}
    if days := sum(day["verdict"] in (Verdict.COUNTED, Verdict.PARTLY) for day in result.get("days", ())):
        own |= {"days": days, "hours": min(round(float(result["counted_hours"]) / days, 1), 24)}
    return {**own, "floor": enrolment["floor"]}


def _unlike(enrolment: Given) -> list[str]:
    other_animals = gettext_noop("The floor and pit below are those of dairy cows. This stable’s animals excrete less.")
    return [] if enrolment["category"] == Category.DAIRY_COWS else [other_animals]


WHY = Why(
    inputs={
        "hours": ("puddle", "grazing_hours"),
        "days": ("day-curve", "days"),
        "floor": None,
        **{name: ("puddle", name) for name in (*SIZES, *STANDARD_STABLE)},
    },
    example={"hours": 6, "days": 120, "floor": Floor.A_SLATTED, **STANDARD_STABLE},
    own_inputs=_own_inputs,
    unlike=_unlike,
    explain=_explain,
)
