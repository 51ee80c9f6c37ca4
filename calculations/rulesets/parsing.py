"""From a rule set's TOML to its typed form."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from calculations.rulesets import schema
from calculations.vocabulary import Category, CleaningNeed, Floor, Intervention, Measure

Table = dict[str, Any]


def parse_rule_set(data: Table) -> schema.RuleSet:
    parser = _Parser(data["documents"])
    measures = {Measure(name): table for name, table in data["measures"].items()}
    fits = {measure: _fits(table["categories"]) for measure, table in measures.items()}
    return schema.RuleSet(
        id=data["id"],
        version=data["version"],
        caveats=tuple(data["caveats"]),
        readings=tuple(data["readings"]),
        emission_factors={Category(name): parser.figure(table) for name, table in data["emission_factors"].items()},
        fits={**fits, Measure.NONE: dict.fromkeys(Category, schema.Fit())},
        measures={measure: parser.measure(measure, table) for measure, table in measures.items()},
    )


def _fits(categories: Table) -> dict[Category, schema.Fit]:
    return {
        Category(name): schema.Fit(tuple(map(Floor, fit.get("floors", ()))), fit.get("interventions", False))
        for name, fit in categories.items()
    }


@dataclass
class _Parser:
    documents: dict[str, str]

    def source(self, table: Table) -> schema.Source:
        return schema.Source(self.documents[table["document"]], table["where"])

    def figure(self, table: Table) -> schema.Figure:
        source = None if "reading" in table and "document" not in table else self.source(table)
        return schema.Figure(Fraction(table["value"]), table["unit"], source, table.get("reading"))

    def steps(self, table: Table) -> schema.Steps:
        rows = tuple((row["at_least"], Fraction(row["percent"])) for row in table["rows"])
        return schema.Steps(rows, table["unit"], self.source(table))

    def measure(self, measure: Measure, table: Table) -> schema.MeasureRules:
        figures = {name: self.figure(figure) for name, figure in table["figures"].items()}
        if "steps" not in table:
            return self.daily_grazing(table, figures)
        steps = self.steps(table["steps"])
        if measure == Measure.CONTINUOUS_GRAZING:
            printed_for = frozenset(map(Category, table["steps"]["printed_for"]))
            return schema.ContinuousGrazingRules(steps=steps, steps_printed_for=printed_for, **figures)
        if measure == Measure.VEAL_VACANCY:
            return schema.VealVacancyRules(steps=steps, **figures)
        return schema.HourThresholdRules(steps=steps, **figures)

    def daily_grazing(self, table: Table, figures: dict[str, schema.Figure]) -> schema.DailyGrazingRules:
        floor_table = table["floor_table"]
        return schema.DailyGrazingRules(
            floors={
                Floor(name): schema.FloorRule(self.figure(floor["rate"]), CleaningNeed(floor["cleaning"]))
                for name, floor in table["floors"].items()
            },
            interventions={
                Intervention(name): schema.InterventionRule(**needs)
                for name, needs in floor_table["needs_per_day"].items()
            },
            floor_rows=tuple(
                schema.FloorRow(
                    frozenset(map(Intervention, row["interventions"])),
                    dict(zip(map(Floor, floor_table["columns"]), row["percent"], strict=True)),
                )
                for row in floor_table["rows"]
            ),
            floor_source=self.source(floor_table),
            combination_source=self.source(table["combination"]),
            **figures,
        )
