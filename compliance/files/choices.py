"""What a user says about a file, on the preview page or with an API call."""

from dataclasses import dataclass, field
from typing import Any, Self

from calculations.messages import gettext_noop, refusal
from calculations.reading import Assignment, DeclaredCounts, Options
from calculations.reading.columns import ROLES, TIMES_BESIDE, is_complete
from compliance.files import labels
from compliance.registry.models import Farm


@dataclass(frozen=True)
class Choices:
    assignments: dict[str, Assignment] = field(default_factory=dict)
    counts: DeclaredCounts | None = None
    skip_unreadable: bool = False
    correct: bool = False

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Self:
        assignments = {
            key: Assignment(layout, tuple(roles)) for key, (layout, roles) in data.get("assignments", {}).items()
        }
        counts = DeclaredCounts(*data["counts"]) if data.get("counts") else None
        return cls(assignments, counts, data.get("skip_unreadable", False), data.get("correct", False))

    def as_json(self) -> dict[str, Any]:
        return dict(vars(self))

    def options(self, farm: Farm) -> Options:
        remembered = {one.signature: Assignment(one.layout, tuple(one.roles)) for one in farm.column_choices.all()}
        return Options(remembered | self.assignments, self.counts)


def checked_assignment(layout: str, roles: list[str]) -> Assignment:
    for role in filter(None, roles):
        if role not in (*ROLES[layout], *TIMES_BESIDE):
            template = gettext_noop("This layout has no column “%(role)s”.")
            raise refusal(template, "columns", role=str(labels.ROLES.get(role, role[:40])))
        if roles.count(role) > 1:
            raise refusal(gettext_noop("“%(role)s” is chosen twice."), "columns", role=str(labels.ROLES[role]))
    if not is_complete(layout, tuple(roles)):
        raise refusal(gettext_noop("Choose the columns that say when it happened."), "columns")
    return Assignment(layout, tuple(roles))
