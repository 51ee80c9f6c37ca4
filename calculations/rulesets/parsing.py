"""From a rule set's TOML to its typed form. Each measure parses its own part."""

from calculations.measures import IN_EVERY_RULE_SET, MEASURES
from calculations.rulesets import schema
from calculations.rulesets.tables import MeasureTable, Table
from calculations.vocabulary import Category, Correction, Floor, Measure


def parse_rule_set(data: Table) -> schema.RuleSet:
    documents, tables = data["documents"], data["measures"]
    parts = {Measure(name): MeasureTable(table, documents, tables) for name, table in tables.items()}
    factors = MeasureTable(data, documents).figures("emission_factors")
    fits = {measure: _fits(part.data["categories"]) for measure, part in parts.items()}
    return schema.RuleSet(
        id=data["id"],
        version=data["version"],
        caveats=tuple(data["caveats"]),
        readings=tuple(data["readings"]),
        emission_factors={Category(name): figure for name, figure in factors.items()},
        fits=fits | dict.fromkeys(IN_EVERY_RULE_SET, dict.fromkeys(Category, schema.Fit())),
        measures={measure: MEASURES[measure].parse(part) for measure, part in parts.items()},
        corrections=frozenset(map(Correction, data.get("corrections", ()))),
        timely_days=data.get("timely_days", schema.RuleSet.timely_days),
    )


def _fits(categories: Table) -> dict[Category, schema.Fit]:
    return {
        Category(name): schema.Fit(
            tuple(map(Floor, fit.get("floors", ()))),
            fit.get("interventions", False),
            fit.get("needs_intervention", False),
        )
        for name, fit in categories.items()
    }
