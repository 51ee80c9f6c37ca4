from calculations import rulesets
from calculations.measures.explaining import Given, Page, Why
from calculations.measures.veal_vacancy.rules import VealVacancyRules
from calculations.messages import gettext_noop
from calculations.models.parameters import constants
from calculations.vocabulary import Measure

# The advice prints neither the nitrogen nor the pit's area for a calf, so those are made up.
EXAMPLE = {"vacancy_days": 38, "tan_kg": 12, "pit_m2": 1.8}


def _explain(page: Page, given: Given) -> None:
    rules, occupied = rulesets.load(rulesets.DEFAULT).measures[Measure.VEAL_VACANCY], constants("veal")["occupied"]
    assert isinstance(rules, VealVacancyRules)
    page.introduce(
        gettext_noop("What empty days earn"),
        gettext_noop(
            "The factor already assumes that a calf house is empty for %(days)s days a year. Only the days "
            "beyond those reduce it."
        ),
        days=round(365 * (1 - occupied)),
    )
    page.steps(
        rules.steps, given["vacancy_days"], lambda days: max(100 - 100 * (1 - days / 365) / occupied, 0), last_day=80
    )
    page.calf_house()


WHY = Why(
    inputs={name: ("veal", name) for name in EXAMPLE},
    example=EXAMPLE,
    own_inputs=lambda enrolment, result: {"vacancy_days": min(result["counted_days"], 365)} if result else {},
    unlike=lambda enrolment: [],
    explain=_explain,
)
