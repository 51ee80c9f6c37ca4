"""A case's records, sorted into arrays that answer "what lies between these instants?" by bisection."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import accumulate, chain
from operator import attrgetter

import numpy as np

from calculations import limits
from calculations.local_year import Integers
from calculations.passes import Passes
from calculations.records import Record
from calculations.times import to_micros
from calculations.vocabulary import MECHANICAL, Kind, Method, Scope

NO_LITRES = Fraction()


class Series:
    """Records in order of their start, with one record standing for each instant."""

    def __init__(self, records: Iterable[Record]) -> None:
        # Of passes at one instant the larger volume counts; the id only makes the choice repeatable.
        ordered = sorted(records, key=lambda record: (record.start, record.litres_per_m2 or 0, record.kind, record.id))
        by_instant = {to_micros(record.start.instant): record for record in ordered}
        self.records = list(by_instant.values())
        self.instants: Integers = np.array(list(by_instant), np.int64)

    def inside(self, start: int, end: int) -> range:
        """Return the positions strictly between two instants."""
        return self.within(start + 1, end - 1)

    def within(self, first: int, last: int) -> range:
        """Return the positions from one instant up to and including another."""
        return range(int(self.instants.searchsorted(first)), int(self.instants.searchsorted(last, side="right")))

    def count_within(self, firsts: Integers, lasts: Integers) -> Integers:
        """`within`, counted for many spans at once."""
        return self.instants.searchsorted(lasts, side="right") - self.instants.searchsorted(firsts)

    def per_day(self, midnights: Integers) -> list[range]:
        edges = self.instants.searchsorted(midnights).tolist()
        return list(map(range, edges, edges[1:]))

    def named(self, positions: range) -> Sequence[Record]:
        """Return the records at some positions, as far as a finding names them."""
        return self._at(slice(positions.start, min(positions.stop, positions.start + limits.MAX_RECORDS_NAMED)))

    def instant(self, position: int) -> int:
        return int(self.instants[position])

    def litres(self, positions: range) -> Fraction:
        if not positions:
            return NO_LITRES
        return self._litres_before[positions.stop] - self._litres_before[positions.start]

    def _at(self, positions: slice) -> Sequence[Record]:
        return self.records[positions]

    def _volumes(self) -> Iterable[Fraction]:
        return (Fraction(record.litres_per_m2 or 0) for record in self.records)

    @cached_property
    def _litres_before(self) -> list[Fraction]:
        return list(accumulate(self._volumes(), initial=NO_LITRES))


class PackedSeries(Series):
    """Packed passes become records only when a finding names them."""

    def __init__(self, passes: Passes, methods: Iterable[Method]) -> None:
        self._passes, self._positions = passes, passes.last_at_each_instant(methods)
        self.instants = passes.rows["instant"][self._positions]

    def _at(self, positions: slice) -> Sequence[Record]:
        return self._passes.records(self._positions[positions]) if positions.stop > positions.start else []

    def _volumes(self) -> Iterable[Fraction]:
        volumes = list(map(Fraction, self._passes.volumes))
        return (volumes[position] for position in self._passes.rows["volume"][self._positions].tolist())


@dataclass(slots=True)
class Span:
    """Records that touch or overlap, taken as one."""

    start: int
    end: int
    records: list[Record]


def merge(spans: Iterable[Span]) -> list[Span]:
    merged: list[Span] = []
    for span in sorted(spans, key=attrgetter("start")):
        if merged and span.start <= merged[-1].end:
            merged[-1].end = max(merged[-1].end, span.end)
            merged[-1].records += span.records
        else:
            merged.append(Span(span.start, span.end, list(span.records)))
    return merged


def span_of(record: Record, *, open_until: int = 0) -> Span:
    return Span(to_micros(record.start.instant), to_micros(record.end.instant) if record.end else open_until, [record])


def _by_time_and_content(one: Record) -> tuple[object, ...]:
    return one.start, one.end or one.start, one.id, one.herd, one.out, one.sick_bay, one.group, one.scope or Scope.ALL


class Timeline:
    def __init__(self, records: Iterable[Record], passes: Passes | None = None, *, needs_water: bool = False) -> None:
        """With `needs_water`, a water pass of 0 litres is ignored."""
        self._needs_water = needs_water
        self._by_kind: defaultdict[Kind, list[Record]] = defaultdict(list)
        for record in records:
            self._by_kind[record.kind].append(record)
        self._packed = passes and passes.adding(self._by_kind[Kind.CLEANING])

    def of(self, kind: Kind) -> list[Record]:
        """Return one kind's records, in an order that does not depend on the order they came in."""
        return sorted(self._by_kind[kind], key=_by_time_and_content)

    def events(self, *kinds: Kind) -> Series:
        return Series(chain.from_iterable(self._by_kind[kind] for kind in kinds))

    @cached_property
    def mechanical(self) -> Series:
        return self._passes(*MECHANICAL)

    @cached_property
    def water(self) -> Series:
        return self._passes(Method.WATER, needs_water=self._needs_water)

    @cached_property
    def manual(self) -> Series:
        return self._passes(Method.MANUAL)

    def _passes(self, *methods: Method, needs_water: bool = False) -> Series:
        if self._packed:
            return PackedSeries(self._packed.with_water() if needs_water else self._packed, methods)
        passes = (record for record in self._by_kind[Kind.CLEANING] if record.method in methods)
        return Series(record for record in passes if record.litres_per_m2 or not needs_water)
