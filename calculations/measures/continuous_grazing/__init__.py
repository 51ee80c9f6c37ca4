"""Continuous grazing: the animals are at pasture day and night, and the longest empty period decides."""

from calculations.measures import empty_wording
from calculations.measures.continuous_grazing import rules, why, wording
from calculations.measures.continuous_grazing.judging import judge
from calculations.measures.definition import Definition
from calculations.measures.texts import AT_PASTURE_CAUTIONS
from calculations.messages import gettext_noop
from calculations.vocabulary import Declaration, Habit

__all__ = ["DEFINITION", "judge"]

DEFINITION = Definition(
    name=gettext_noop("Continuous grazing"),
    kinds=rules.KINDS,
    parse=rules.parse,
    declarations=lambda floor, interventions: [Declaration.AT_PASTURE],
    headline=empty_wording.HEADLINE,
    is_at_pasture=True,
    suits=frozenset({Habit.ALL_SEASON}),
    has_sick_bay=False,
    takes_changes=False,
    week_grid=None,
    calendar_note=empty_wording.CALENDAR_NOTE,
    cautions=AT_PASTURE_CAUTIONS,
    chores=wording.CHORES,
    texts=wording.TEXTS,
    why=why.WHY,
)
