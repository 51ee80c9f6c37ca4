"""What a user can tell the reader that the file does not."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple


class Assignment(NamedTuple):
    layout: str
    roles: tuple[str, ...]
    """There is one for each column, and it is empty for a column to skip."""


class DeclaredCounts(NamedTuple):
    """For the count columns that a day sheet lacks. Without `out`, all but the sick bay went out."""

    herd: int | None = None
    out: int | None = None
    sick_bay: int = 0


@dataclass(frozen=True)
class Options:
    assignments: Mapping[str, Assignment] = field(default_factory=dict)
    """The keys are the signatures of headers."""
    counts: DeclaredCounts | None = None
    answers: Mapping[str, str] = field(default_factory=dict)
    """About this file, by the names in `questions.OPTIONS`."""
    remembered: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    """The answers about earlier files, by the `signature` of their header."""
    header_row: int | None = None
    """The header's line, or 0 if there is none. Without this the reader looks for it."""
