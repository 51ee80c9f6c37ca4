"""The form of a condition on a window. Each has a module with its source, its test and all its words."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import TYPE_CHECKING, Any, ClassVar

from calculations.case import Case
from calculations.enrolment import Enrolment
from calculations.local_year import Flags, Integers
from calculations.measures.texts import Loss
from calculations.records import Record
from calculations.timeline import Span
from calculations.vocabulary import CleaningNeed

if TYPE_CHECKING:
    from calculations.measures.daily_grazing.rules import DailyGrazingRules

Evidence = tuple[list[Record], dict[str, Any], dict[str, Any]]
"""This is a finding's records, what was required and what was found."""
Terms = dict[str, dict[str, str]]


class Condition(ABC):
    code: ClassVar[str]
    loss: ClassVar[Loss]
    control_points: ClassVar[dict[str, str]]

    def __init__(self, case: Case, rules: DailyGrazingRules, starts: Integers, ends: Integers) -> None:
        self.case, self.rules, self.starts, self.ends = case, rules, starts, ends

    @abstractmethod
    def holds(self, need: CleaningNeed) -> Flags:
        """Judge all of a year's windows at once."""

    @abstractmethod
    def evidence(self, window: Span, need: CleaningNeed) -> Evidence:
        """Say why one window fails."""

    @staticmethod
    @abstractmethod
    def to_check(rules: DailyGrazingRules, enrolment: Enrolment) -> Terms:
        """Return the control points that apply to a stable, with the numbers in their texts."""
