"""What every measure must say of itself. Nothing here has a default, so a forgotten piece is a type error."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass
from datetime import date, datetime
from fractions import Fraction
from typing import NamedTuple

from calculations.case import Case
from calculations.enrolment import Enrolment
from calculations.measures.chores import ChoreText, DailyCleaning, Routine
from calculations.measures.explaining import Why
from calculations.measures.forecasting import Need, Option, Pace
from calculations.measures.outcome import Outcome
from calculations.measures.texts import Texts
from calculations.records import Record
from calculations.result import Finding
from calculations.rulesets.schema import Fit
from calculations.rulesets.tables import MeasureTable
from calculations.vocabulary import Declaration, Habit, Kind
from calculations.wording.language import Language

CONTROL_POINTS = "Kritische (controle)punten"
"""The advices list what an inspector should look at under this heading."""


class ControlPoint(NamedTuple):
    code: str
    source: str = ""
    terms: Mapping[str, str] = {}


class MeasureRules(ABC):
    """A measure as one rule set has it: its figures, and all that follows from them."""

    @abstractmethod
    def judge(self, case: Case) -> Outcome: ...

    @abstractmethod
    def reach(self, case: Case) -> tuple[int, int]:
        """Return the first and last instant at which a record can change the result."""

    @abstractmethod
    def longest_average(self) -> int:
        """Return the most years that an enrolment may average over."""

    @abstractmethod
    def rewards_interventions(self) -> bool: ...

    @abstractmethod
    def in_brief(self, language: Language) -> list[str]:
        """Return the conditions in at most three lines, for a farmer who is choosing a measure."""

    @abstractmethod
    def daily_cleaning(self, enrolment: Enrolment) -> list[DailyCleaning]:
        """Return what the claim asks of the floor on a day indoors."""

    @abstractmethod
    def routine(self, enrolment: Enrolment) -> Routine | None:
        """Return what is tapped and due while the animals are away, if they ever are."""

    @abstractmethod
    def chores_start(self, case: Case, away: Record) -> datetime:
        """Return the moment from which the routine's deadlines run."""

    @abstractmethod
    def spoilers(self, case: Case, away: Record) -> list[Finding]:
        """Return what keeps an open record from counting, whatever is still done."""

    @abstractmethod
    def control_points(self, enrolment: Enrolment) -> Iterable[ControlPoint]: ...

    @abstractmethod
    def need(self, case: Case, target: Fraction, start: int) -> Need:
        """Return what it takes from the instant `start` on to reach a target that is not met yet."""

    @abstractmethod
    def pace(self, case: Case, today: date) -> Pace | None:
        """Return the year as it would end if things go on as they have been going."""

    @abstractmethod
    def options(self, blank: Case, fit: Fit, hours: int, enrolled: Enrolment) -> Iterable[Option]:
        """Return the faultless years that are worth comparing, given a case without records or interventions."""


class Headline(NamedTuple):
    """This is the key and label of the amount in a result that the reduction follows from."""

    key: str
    label: str


@dataclass(frozen=True, kw_only=True)
class Definition:
    """This holds what is true of a measure under any rule set."""

    name: str
    kinds: tuple[Kind, ...]
    """The measure looks at these kinds of record."""
    parse: Callable[[MeasureTable], MeasureRules]
    declarations: Callable[[str | None, Collection[str]], list[Declaration]]
    """Given the floor and the interventions, this returns what no record shows."""
    headline: Headline | None
    is_at_pasture: bool
    """The time that counts is time at pasture."""
    suits: frozenset[Habit]
    has_sick_bay: bool
    takes_changes: bool
    """Its floor and claim can change within the year."""
    week_grid: Kind | None
    """The week grid and the calendar take this kind of record. Without one, no page links to them."""
    calendar_note: str
    cautions: Mapping[str, str]
    """Today shows the first, and the planner all of them."""
    chores: Mapping[str, ChoreText]
    texts: Texts
    why: Why | None

    @property
    def can_earn(self) -> bool:
        return bool(self.kinds)
