"""How a measure says where its percentages come from. The page draws what the measure asks for."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Protocol

from calculations.rulesets.schema import Source, Steps

Given = Mapping[str, Any]


class Page(Protocol):
    """Each method adds a section about one of the models, for the inputs that the reader gave."""

    def introduce(self, title: str, text: str, **numbers: int) -> None: ...

    def hourly_rates(self, advised: Callable[[float], Fraction], counts_from: float, source: Source | None) -> None: ...

    def steps(self, steps: Steps, days: float, unrounded: Callable[[float], float], *, last_day: int) -> None: ...

    def day_curve(self) -> None: ...

    def floor_and_pit(self) -> None: ...

    def nitrogen(self) -> None: ...

    def calf_house(self) -> None: ...


@dataclass(frozen=True, kw_only=True)
class Why:
    inputs: Mapping[str, tuple[str, str] | None]
    """Each field of the form has its model and that model's input, or nothing if it is the floor."""
    example: Given
    own_inputs: Callable[[Given, Given], Given]
    """Given a stable's enrolment and its result, if it has one, this returns what the logbook knows."""
    unlike: Callable[[Given], list[str]]
    """Given an enrolment, this returns where that stable differs from the page's."""
    explain: Callable[[Page, Given], None]
