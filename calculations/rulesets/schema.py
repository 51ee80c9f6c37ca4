"""What a rule set holds."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING

from calculations.moved import moved
from calculations.vocabulary import Category, Correction, Floor, Measure

if TYPE_CHECKING:
    from calculations.measures.definition import MeasureRules

moved(__name__, "calculations.measures.definition", "MeasureRules")
moved(__name__, "calculations.measures.continuous_grazing.rules", "ContinuousGrazingRules")
moved(__name__, "calculations.measures.veal_vacancy.rules", "VealVacancyRules")
moved(__name__, "calculations.measures.daily_grazing.hour_threshold", "HourThresholdRules")
moved(
    __name__,
    "calculations.measures.daily_grazing.rules",
    "DailyGrazingRules",
    "FloorRow",
    "FloorRule",
    "InterventionRule",
)


@dataclass(frozen=True)
class Source:
    document: str
    where: str


@dataclass(frozen=True)
class Figure:
    """A number from a source or, where the sources are silent, from a reading of ours."""

    value: Fraction
    unit: str
    source: Source | None
    reading: str | None


@dataclass(frozen=True)
class Steps:
    """A table of thresholds, each with the percentage that it earns."""

    rows: tuple[tuple[int, Fraction], ...]
    unit: str
    source: Source

    def reached(self, amount: Fraction | int) -> tuple[int, Fraction]:
        return max((row for row in self.rows if amount >= row[0]), default=(0, Fraction()))

    @property
    def minimum(self) -> int:
        return min(threshold for threshold, percent in self.rows if percent)


@dataclass(frozen=True)
class Fit:
    """How a category may take part in a measure. Without floors, the floor does not matter."""

    floors: tuple[Floor, ...] = ()
    interventions: bool = False
    needs_intervention: bool = False


@dataclass(frozen=True, eq=False)
class RuleSet:
    id: str
    version: int
    caveats: tuple[str, ...]
    readings: tuple[str, ...]
    emission_factors: Mapping[Category, Figure]
    fits: Mapping[Measure, Mapping[Category, Fit]]
    measures: Mapping[Measure, "MeasureRules"]
    corrections: frozenset[Correction] = frozenset()
    timely_days: int = 7
    """A record is in time if it is received within so many days. Version 1 names no figure, and gets this one."""

    @property
    def rewards_interventions(self) -> bool:
        return any(rules.rewards_interventions() for rules in self.measures.values())

    def most_averaging_years(self, measure: Measure) -> int:
        return self.measures[measure].longest_average() if measure in self.measures else 1
