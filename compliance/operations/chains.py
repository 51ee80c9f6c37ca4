"""Checking every logbook, by itself and against the statements that name its head."""

from collections import deque
from collections.abc import Iterator

from compliance.logbook import selectors as logbook
from compliance.logbook.lines import BrokenChain, hashed_lines
from compliance.logbook.models import Entry
from compliance.registry.models import Farm


def faults_of(farm: Farm) -> Iterator[str]:
    for stable in farm.stables.all():
        length, head = logbook.head(stable)
        try:
            deque(hashed_lines(stable.id, length=length, head=head), maxlen=0)
        except BrokenChain as error:
            yield f"{error}."
    # A chain that was cut short or made anew is sound in itself.
    for statement in farm.statements.all():
        for part in (part for part in statement.content["stables"] if part["length"]):
            if not Entry.objects.filter(stable=part["id"], sequence=part["length"], hash=part["head"]).exists():
                yield f"The chain of stable {part['id']} is not as statement {statement.id} has it."
