from calculations import rulesets
from calculations.measures.continuous_grazing.rules import ContinuousGrazingRules
from calculations.measures.explaining import Given, Page, Why
from calculations.messages import gettext_noop
from calculations.models.parameters import constants
from calculations.models.tan import groups_of
from calculations.vocabulary import Category, Measure


def _explain(page: Page, given: Given) -> None:
    rules = rulesets.load(rulesets.DEFAULT).measures[Measure.CONTINUOUS_GRAZING]
    assert isinstance(rules, ContinuousGrazingRules)
    page.introduce(
        gettext_noop("What an unbroken season at pasture earns"),
        gettext_noop(
            "An empty stable is taken to emit nothing, and summer counts extra. The advice turns that into steps."
        ),
    )
    per_day = 100 * constants("tan")["summer_factor"] / 365
    page.steps(rules.steps, given["days"], lambda days: min(per_day * days, 100), last_day=250)
    page.nitrogen()


def _own_inputs(enrolment: Given, result: Given) -> Given:
    own = {name: value for group in groups_of(enrolment["category"])[:1] for name, value in group.items()}
    return own | ({"days": result["counted_days"]} if result else {})


WHY = Why(
    inputs={
        "days": ("day-curve", "days"),
        "nitrogen_kg": ("tan", "nitrogen_kg"),
        "tan_percent": ("tan", "tan_percent"),
    },
    example={"days": 180, **groups_of(Category.SUCKLER_COWS)[0]},
    own_inputs=_own_inputs,
    unlike=lambda enrolment: [],
    explain=_explain,
)
