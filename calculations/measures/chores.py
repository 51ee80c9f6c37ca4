"""What a measure asks of a farmer while the animals are away."""

from dataclasses import dataclass
from datetime import timedelta
from fractions import Fraction

from calculations.vocabulary import MECHANICAL, Kind, Method


@dataclass(frozen=True)
class Chore:
    code: str
    kind: Kind
    within: timedelta | None = None
    """A cleaning may be done this long after turnout."""
    within_dates: int | None = None
    """A chore in an empty stable is still prompt on this many dates after the first."""
    methods: tuple[Method, ...] = ()
    least_litres: Fraction = Fraction()
    unless_prompt: str = ""
    """The chore that, done promptly, makes this one needless."""
    dates_early: int = 0
    """It may be done on this many dates before the first."""
    after_the_animals: bool = False
    """With a time of day, it counts only once the last animal has left."""
    outlasts_soiling: bool = False

    @property
    def is_daily(self) -> bool:
        return self.kind == Kind.VENTILATION

    @property
    def robot_can_do_it(self) -> bool:
        return not MECHANICAL.isdisjoint(self.methods)


@dataclass(frozen=True)
class DailyCleaning:
    """A day needs this of one way of cleaning. A total that confirms it has the first of the methods."""

    methods: tuple[Method, ...]
    passes: int
    litres_per_m2: int | None = None


@dataclass(frozen=True)
class Routine:
    kind: Kind
    """The record that opens when the animals leave."""
    chores: tuple[Chore, ...] = ()
    counts_after: timedelta | None = None
    sick_bay_places: int | None = None


@dataclass(frozen=True, kw_only=True)
class ChoreText:
    """Today shows these by the chore's status, and leaves out those that are empty."""

    done: str
    due: str
    overdue: str
    lapsed: str
    hint: str
    reminder: str
