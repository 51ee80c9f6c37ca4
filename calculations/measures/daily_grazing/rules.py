"""Daily grazing as the WeComV advice has it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction

from calculations.case import Case
from calculations.enrolment import Enrolment
from calculations.exact import plain, round_down
from calculations.measures.chores import DailyCleaning, Routine
from calculations.measures.daily_grazing import windows
from calculations.measures.daily_grazing.conditions import IN_ORDER_OF_A_VISIT
from calculations.measures.daily_grazing.grazing_rules import ALL_GO_OUT, GrazingRules
from calculations.measures.daily_grazing.judging import judge
from calculations.measures.daily_grazing.planning import year_of_grazing
from calculations.measures.daily_grazing.routine import SCRAPING, routine
from calculations.measures.definition import CONTROL_POINTS, ControlPoint
from calculations.measures.forecasting import Option
from calculations.measures.outcome import Outcome
from calculations.messages import gettext_noop
from calculations.rulesets.schema import Figure, Fit, Source
from calculations.rulesets.tables import MeasureTable
from calculations.vocabulary import CleaningNeed, Floor, Intervention, Method
from calculations.wording.language import Language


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
class DailyGrazingRules(GrazingRules):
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
    pass_gap: Figure | None = None

    def percent_per_hour(self, floor: Floor) -> Fraction:
        return self.percent_per_hour_at(self.floors[floor].rate.value)

    def percent_per_hour_at(self, rate: Fraction) -> Fraction:
        return rate * self.summer_factor.value / self.days_per_year.value

    def judge(self, case: Case) -> Outcome:
        return judge(case, self)

    def reach(self, case: Case) -> tuple[int, int]:
        return windows.reach(case, self.sick_bay_share, self.cleaning_deadline.value)

    def rewards_interventions(self) -> bool:
        return True

    def in_brief(self, language: Language) -> list[str]:
        hours = {
            gettext_noop("They stay out for at least %(hours)s hours in one go."): self.shortest_window,
            gettext_noop("You clean the floor within %(hours)s hours of turning them out."): self.cleaning_deadline,
        }
        return [language.say(ALL_GO_OUT), *(language.say(line, hours=plain(one.value)) for line, one in hours.items())]

    def daily_cleaning(self, enrolment: Enrolment) -> list[DailyCleaning]:
        claimed = [InterventionRule(), *(self.interventions[code] for code in enrolment.interventions)]
        water = max(claimed, key=lambda needs: needs.litres_per_m2)
        ways = [
            DailyCleaning(SCRAPING, max(needs.mechanical_passes for needs in claimed)),
            DailyCleaning((Method.WATER,), water.water_passes, water.litres_per_m2),
        ]
        return [way for way in ways if way.passes]

    def routine(self, enrolment: Enrolment) -> Routine:
        return routine(enrolment, self)

    def control_points(self, enrolment: Enrolment) -> Iterator[ControlPoint]:
        source = f"{self.floor_source.document}, {CONTROL_POINTS}"
        yield ControlPoint("herd_out", source)
        for condition in IN_ORDER_OF_A_VISIT:
            yield from (
                ControlPoint(code, source, terms) for code, terms in condition.to_check(self, enrolment).items()
            )
        claimed = [self.interventions[intervention] for intervention in enrolment.interventions]
        if any(needs.mechanical_passes or needs.water_passes for needs in claimed):
            yield ControlPoint("frequency", source)

    def claims_to_compare(self, floor: Floor, enrolled: Enrolment) -> list[frozenset[Intervention]]:
        earning = (row.interventions for row in self.floor_rows if row.percent[floor])
        return list(filter(None, dict.fromkeys([enrolled.interventions, *earning])))

    def options(self, blank: Case, fit: Fit, hours: int, enrolled: Enrolment) -> Iterator[Option]:
        bare = blank.enrolment
        assert bare.floor is not None
        for other_hours in sorted({int(self.advised_hours.value), hours, int(self.most_hours.value)} - {0}):
            yield year_of_grazing(blank, other_hours)
        if fit.interventions and bare.emission_factor is None:
            claims = self.claims_to_compare(bare.floor, enrolled)
            cases = (replace(blank, enrolment=replace(bare, interventions=claim)) for claim in claims)
            options = (year_of_grazing(case, hours) for case in cases)
            yield from sorted(options, key=lambda option: round_down(self.judge(option.case).reduction, 1))


def parse(table: MeasureTable) -> DailyGrazingRules:
    floor_table = table.data["floor_table"]
    return DailyGrazingRules(
        floors={
            Floor(name): FloorRule(table.figure(floor["rate"]), CleaningNeed(floor["cleaning"]))
            for name, floor in table.data["floors"].items()
        },
        interventions={
            Intervention(name): InterventionRule(**needs) for name, needs in floor_table["needs_per_day"].items()
        },
        floor_rows=tuple(
            FloorRow(
                frozenset(map(Intervention, row["interventions"])),
                dict(zip(map(Floor, floor_table["columns"]), row["percent"], strict=True)),
            )
            for row in floor_table["rows"]
        ),
        floor_source=table.source(floor_table),
        combination_source=table.source(table.data["combination"]),
        **table.figures(),
    )
