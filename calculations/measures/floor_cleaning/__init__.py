"""Floor cleaning alone, for a herd that stays in or comes and goes freely to a milking robot."""

from calculations.measures import daily_grazing
from calculations.measures.definition import Definition, Headline
from calculations.measures.floor_cleaning import rules
from calculations.messages import gettext_noop
from calculations.vocabulary import Declaration, Habit, Kind

ON_RUBBER = (Declaration.RUBBER_COVERS_40, Declaration.RUBBER_COVERS_90)

DEFINITION = Definition(
    name=gettext_noop("Floor cleaning alone"),
    kinds=rules.KINDS,
    parse=rules.parse,
    declarations=lambda floor, claim: [
        one for one in daily_grazing.DEFINITION.declarations(floor, claim) if one in ON_RUBBER
    ],
    headline=Headline("floor_percent", gettext_noop("Earned by the floor (%%)")),
    is_at_pasture=False,
    suits=frozenset(Habit),
    has_sick_bay=False,
    takes_changes=True,
    week_grid=Kind.CLEANING_TOTAL,
    calendar_note="",
    cautions={},
    chores={},
    # Its findings, lines and readings are those of the floor under daily grazing.
    texts=daily_grazing.DEFINITION.texts,
    why=None,
)
