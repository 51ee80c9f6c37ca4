"""Veal vacancy: the days that a calf house stood empty, clean and without a source of ammonia add up."""

from calculations.measures import empty_wording
from calculations.measures.definition import Definition
from calculations.measures.veal_vacancy import rules, why, wording
from calculations.measures.veal_vacancy.judging import judge
from calculations.messages import gettext_noop
from calculations.vocabulary import Habit, Kind

__all__ = ["DEFINITION", "judge"]

DEFINITION = Definition(
    name=gettext_noop("Veal vacancy"),
    kinds=rules.KINDS,
    parse=rules.parse,
    declarations=lambda floor, interventions: [],
    headline=empty_wording.HEADLINE,
    is_at_pasture=False,
    suits=frozenset(Habit),
    has_sick_bay=False,
    takes_changes=False,
    week_grid=Kind.VENTILATION,
    calendar_note=empty_wording.CALENDAR_NOTE,
    cautions=wording.CAUTIONS,
    chores=wording.CHORES,
    texts=wording.TEXTS,
    why=why.WHY,
)
