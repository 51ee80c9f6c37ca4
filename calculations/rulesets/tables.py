"""The figures, tables and sources in a rule set's TOML."""

from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

from calculations.rulesets.schema import Figure, Source, Steps

Table = dict[str, Any]


@dataclass(frozen=True)
class MeasureTable:
    """This is one part of a rule set, with the documents that its sources refer to."""

    data: Table
    documents: dict[str, str]
    others: dict[str, Table] = field(default_factory=dict)

    def of(self, measure: str) -> "MeasureTable":
        return replace(self, data=self.others[measure])

    def source(self, table: Table) -> Source:
        return Source(self.documents[table["document"]], table["where"])

    def figure(self, table: Table) -> Figure:
        source = None if "reading" in table and "document" not in table else self.source(table)
        return Figure(Fraction(table["value"]), table["unit"], source, table.get("reading"))

    def figures(self, key: str = "figures") -> dict[str, Figure]:
        return {name: self.figure(figure) for name, figure in self.data[key].items()}

    def steps(self) -> Steps:
        table = self.data["steps"]
        rows = tuple((row["at_least"], Fraction(row["percent"])) for row in table["rows"])
        return Steps(rows, table["unit"], self.source(table))
