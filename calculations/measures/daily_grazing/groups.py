"""A herd that goes out in groups is out from the last group out to the first group back."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

from calculations.records import Record
from calculations.timeline import Span, span_of


def whole_herd_spans(records: Sequence[Record]) -> Iterator[Span]:
    """Yield the times at which the closed records of groups add up to the herd."""
    waiting = sorted(map(span_of, records), key=lambda span: span.start, reverse=True)
    running: list[Span] = []
    for start, end in pairwise(sorted({at for span in waiting for at in (span.start, span.end)})):
        while waiting and waiting[-1].start <= start:
            running.append(waiting.pop())
        running = [span for span in running if span.end > start]
        if add_up(covering := [span.records[0] for span in running]):
            yield Span(start, end, covering)


def add_up(records: Sequence[Record]) -> bool:
    """Each group counts once, at its largest. Each record has the whole stable's herd and sick bay."""
    largest: defaultdict[str, int] = defaultdict(int)
    for record in records:
        largest[record.group_key] = max(largest[record.group_key], record.out)
    out = sum(largest.values())
    return out > 0 and out + max(one.sick_bay for one in records) == max(one.herd for one in records)


def would_add_up(one: Record, other: Record) -> bool:
    """Return whether two records without a group look like two groups that were out together."""
    is_unnamed = not (one.group_key or other.group_key) and one is not other
    return is_unnamed and one.overlaps(other) and add_up([one._replace(group="one"), other._replace(group="other")])
