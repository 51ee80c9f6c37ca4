"""What a user says about a file, on the preview page or with an API call."""

from dataclasses import dataclass, field, replace
from typing import Any, Self

from calculations.reading import Assignment, DeclaredCounts, Options
from compliance.files import memory
from compliance.registry.models import Stable


@dataclass(frozen=True)
class Choices:
    assignments: dict[str, Assignment] = field(default_factory=dict)
    counts: DeclaredCounts | None = None
    skip_unreadable: bool = False
    correct: bool = False
    keep: list[str] = field(default_factory=list)
    """The ids of the records that `correct` is to leave as they are."""
    answers: dict[str, str] = field(default_factory=dict)
    header_row: int | None = None

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Self:
        assignments = {
            key: Assignment(layout, tuple(roles)) for key, (layout, roles) in data.get("assignments", {}).items()
        }
        counts = DeclaredCounts(*data["counts"]) if data.get("counts") else None
        return replace(cls(**data), assignments=assignments, counts=counts)

    def as_json(self) -> dict[str, Any]:
        return dict(vars(self))

    def options(self, stable: Stable) -> Options:
        assignments = memory.assignments(stable.farm) | self.assignments
        return Options(assignments, self.counts, self.answers, memory.answers(stable), self.header_row)
