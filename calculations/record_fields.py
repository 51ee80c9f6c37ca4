"""The form in which `Record` describes each of its fields, once, for validation, forms, the API and files."""

from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from typing import Any

from calculations.fields import Reader, number, one_of, text, whole_number
from calculations.times import Moment, read_written_time
from calculations.vocabulary import Kind


@dataclass(frozen=True)
class Field:
    type: type
    label: str = ""
    highest: int = 0
    """This is the highest number, or the greatest length of a text."""
    required_by: tuple[Kind, ...] = ()
    optional_for: tuple[Kind, ...] = ()
    hint: str = ""

    @property
    def is_a_number(self) -> bool:
        return self.type in (int, Decimal)

    def reader(self) -> Reader[Any]:
        if issubclass(self.type, StrEnum):
            return one_of(self.type)
        if self.type is Moment:
            return read_written_time
        if self.type is str:
            return text(self.highest)
        return (whole_number if self.type is int else number)(0, self.highest)
