"""What a rule set holds."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

from calculations.vocabulary import Category, CleaningNeed, Floor, Intervention, Measure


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


@dataclass(frozen=True)
class FloorRule:
    rate: Figure
    cleaning: CleaningNeed


@dataclass(frozen=True)
class InterventionRule:
    mechanical_passes: int = 0
    water_passes: int = 0
    litres_per_m2: int = 0
    includes: Intervention | None = None


@dataclass(frozen=True)
class FloorRow:
    interventions: frozenset[Intervention]
    percent: Mapping[Floor, int]


@dataclass(frozen=True)
class DailyGrazingRules:
    sick_bay_share: Figure
    shortest_window: Figure
    cleaning_deadline: Figure
    flush_volume: Figure
    most_hours: Figure
    advised_hours: Figure
    summer_factor: Figure
    days_per_year: Figure
    floors: Mapping[Floor, FloorRule]
    interventions: Mapping[Intervention, InterventionRule]
    floor_rows: tuple[FloorRow, ...]
    floor_source: Source
    combination_source: Source

    def percent_per_hour(self, floor: Floor) -> Fraction:
        return self.floors[floor].rate.value * self.summer_factor.value / self.days_per_year.value


@dataclass(frozen=True)
class HourThresholdRules:
    sick_bay_share: Figure
    steps: Steps


@dataclass(frozen=True)
class ContinuousGrazingRules:
    prompt_days: Figure
    first_season_month: Figure
    last_season_month: Figure
    steps: Steps
    steps_printed_for: frozenset[Category]


@dataclass(frozen=True)
class VealVacancyRules:
    prompt_days: Figure
    most_averaging_years: Figure
    steps: Steps


MeasureRules = DailyGrazingRules | HourThresholdRules | ContinuousGrazingRules | VealVacancyRules


@dataclass(frozen=True, eq=False)
class RuleSet:
    id: str
    version: int
    caveats: tuple[str, ...]
    readings: tuple[str, ...]
    emission_factors: Mapping[Category, Figure]
    fits: Mapping[Measure, Mapping[Category, Fit]]
    measures: Mapping[Measure, MeasureRules]

    @property
    def rewards_interventions(self) -> bool:
        return isinstance(self.measures.get(Measure.DAILY_GRAZING), DailyGrazingRules)

    def most_averaging_years(self, measure: Measure) -> int:
        rules = self.measures.get(measure)
        return int(rules.most_averaging_years.value) if isinstance(rules, VealVacancyRules) else 1
