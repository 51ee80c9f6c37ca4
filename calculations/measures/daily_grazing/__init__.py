"""Daily grazing: hours with the whole herd outside, on top of what the floor earns by itself."""

from collections.abc import Collection

from calculations.measures.daily_grazing import hour_threshold, rules, why, wording
from calculations.measures.daily_grazing.judging import judge
from calculations.measures.daily_grazing.windows import KINDS
from calculations.measures.definition import Definition, Headline, MeasureRules
from calculations.messages import gettext_noop
from calculations.rulesets.tables import MeasureTable
from calculations.vocabulary import Declaration, Floor, Habit, Intervention, Kind

__all__ = ["DEFINITION", "judge"]


def _parse(table: MeasureTable) -> MeasureRules:
    return hour_threshold.parse(table) if "steps" in table.data else rules.parse(table)


def _declarations(floor: str | None, interventions: Collection[str]) -> list[Declaration]:
    has_rubber_90 = Intervention.RUBBER_90 in interventions
    applies = {
        Declaration.NOBODY_STAYS_IN: True,
        Declaration.RUBBER_COVERS_40: Intervention.RUBBER_40 in interventions and not has_rubber_90,
        Declaration.RUBBER_COVERS_90: has_rubber_90,
        Declaration.BEST_CLEANING_ORDER: floor == Floor.B,
    }
    return [declaration for declaration, is_needed in applies.items() if is_needed]


DEFINITION = Definition(
    name=gettext_noop("Daily grazing"),
    kinds=KINDS,
    parse=_parse,
    declarations=_declarations,
    headline=Headline("counted_hours", gettext_noop("Hours that count")),
    is_at_pasture=True,
    suits=frozenset({Habit.TOGETHER}),
    has_sick_bay=True,
    takes_changes=True,
    week_grid=Kind.GRAZING,
    calendar_note="",
    cautions=wording.CAUTIONS,
    chores=wording.CHORES,
    texts=wording.TEXTS,
    why=why.WHY,
)
