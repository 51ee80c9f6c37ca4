"""A row is one animal through a gate. The herd is out from the last animal out to the first one back."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from datetime import UTC, date, datetime
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from calculations.messages import Message, gettext_noop, quoted, shortened
from calculations.reading.columns import GATE_LOG, Column, assign, is_complete
from calculations.reading.context import Context
from calculations.reading.directions import Direction, direction_of
from calculations.reading.fitting import NO_FIT, Attempt, Certainty, Fit
from calculations.reading.instants import read_instants
from calculations.reading.layouts import counts, day_meanings
from calculations.reading.layouts.moves import is_of_paddock, lies_between, remark_if_long
from calculations.reading.results import GateDay
from calculations.reading.rows import Row
from calculations.vocabulary import Kind

BULK_FROM_ROWS = 500
IN_THE_HERD_FOR = 14
"""An animal belongs to the herd for this many days before and after the gate saw it."""


class Passage(NamedTuple):
    second: int
    animal: str
    direction: Direction
    position: int


class Peak(NamedTuple):
    """A peak lasts from a passage out to the passage in that directly follows it."""

    out: int
    last_out: Passage
    first_back: Passage


def fit(columns: list[Column], title: str) -> Fit:
    table = Attempt(columns, title, assign(GATE_LOG, columns))
    is_known = table.has("animal") and table.has_moments
    table.guess_moments()
    if not table.has("animal") and (unread := [at for at, one in enumerate(columns) if one in table.unexplained]):
        table.roles[unread[0]] = "animal"
    directions = table.column("direction").values
    if not is_complete(GATE_LOG, tuple(table.roles)) or not table.has_moments:
        return NO_FIT
    if directions and not any(map(direction_of, directions)):
        doubt = gettext_noop("%(column)s does not say which way is to the pasture, in words such as “out” and “in”.")
        return table.fit(Certainty.CONTRADICTED if is_known else Certainty.IMPOSSIBLE, doubt, table.column("direction"))
    return table.fit(Certainty.SURE if is_known else Certainty.POSSIBLE)


def read(context: Context) -> None:
    declared = context.options.counts
    if not counts.has_counts(context) or declared is None or declared.herd is None:
        return
    passages, unread = _read_passages(context)
    its_own = [(one.second, one.direction) for one in passages if one.animal == passages[0].animal]
    outward = {way for way in Direction if way.goes_out(of_paddock=is_of_paddock(context, its_own))}
    spells = _proven(passages, outward, unread)
    by_day: defaultdict[date, list[Peak]] = defaultdict(list)
    for peak in _peaks(spells, outward):
        by_day[_day(context, peak.last_out.second)].append(peak)
    fullest = {day: max(peaks, key=_fullest_then_longest) for day, peaks in by_day.items()}
    if not _is_one_herd(context, passages, fullest, declared.herd):
        return
    needed = declared.herd - declared.sick_bay
    for day, peaks in by_day.items():
        # A day on which some stayed in keeps its best moment, so that the calendar can say why it is lost.
        for peak in [peak for peak in peaks if peak.out >= needed] or [fullest[day]]:
            _add_window(context, peak, declared.herd, declared.sick_bay)
    context.reading.gate_days += _who_stayed_in(context, passages, spells, outward, fullest, declared.herd)
    template = gettext_noop(
        "Passages read: %(count)s, of %(animals)s animals. Without a counterpart, and left out: %(odd)s."
    )
    animals = len({one.animal for one in passages})
    context.notice(template, count=len(passages), animals=animals, odd=len(passages) - len(spells))


def _is_one_herd(context: Context, passages: list[Passage], fullest: dict[date, Peak], herd: int) -> bool:
    """Return whether the declared herd has room for all that the gate saw on one day, or had out at once."""
    seen = Counter(day for day, _ in {(one.second // 86400, one.animal) for one in passages})
    counts = [(count, _day(context, day * 86400 + 43200)) for day, count in seen.items()]
    count, day = max([*counts, *((peak.out, day) for day, peak in fullest.items())], default=(0, date.min))
    if count > herd:
        template = gettext_noop("On %(date)s the gate saw %(count)s animals, more than the herd of %(herd)s.")
        context.reading.obstruct(Message(("herd",), template, {"date": day, "count": count, "herd": herd}))
    return count <= herd


def _read_passages(context: Context) -> tuple[list[Passage], dict[str, list[int]]]:
    """Return the passages in order of time, and by animal the rows that are hidden, struck through or unreadable."""
    table = context.part.table
    animals, cells = [cell.strip() for cell in table.cells("animal")], table.cells("direction")
    # An animal that is sent anywhere else is not at pasture.
    directions = {cell: direction_of(cell) or Direction.TO_STABLE for cell in set(cells)}
    times: dict[int, int] = {}
    if len(cells) >= BULK_FROM_ROWS:
        seconds, is_plain = read_instants(context)
        plain = zip(np.flatnonzero(is_plain).tolist(), seconds[is_plain].tolist(), strict=True)
        times = {
            index: second for index, second in plain if animals[index][:1].isalnum() and cells[index][:1].isalnum()
        }
    for row in context.rows(index for index in range(len(cells)) if index not in times):
        row.require("animal", "direction")
        if (at := row.instant()) and not row.problems:
            row.mark_used()
            times[row.position] = int(at.timestamp())
    for cell in sorted({cells[index] for index in times if direction_of(cells[index]) is None})[:10]:
        context.notice(gettext_noop("The direction %(name)s was read as not to the pasture."), name=quoted(cell))
    order = sorted(times)
    if order and times[order[0]] > times[order[-1]]:
        order.reverse()
    order.sort(key=times.__getitem__)
    unread = defaultdict(list)
    for index in (index for index in range(len(cells)) if index not in times):
        unread[animals[index]].append(index)
    ways = [directions[cell] for cell in cells]
    for column, meaning in day_meanings.columns_of_yes_and_no(context).items():
        marks = table.cells_at(column)
        ways = [
            way if day_meanings.says_out(mark.strip(), meaning) else Direction.TO_STABLE
            for way, mark in zip(ways, marks, strict=True)
        ]
    return [Passage(times[index], animals[index], ways[index], index) for index in order], unread


def _proven(passages: list[Passage], outward: set[Direction], unread: dict[str, list[int]]) -> list[Passage]:
    """Keep each passage out that the same animal's next passage ends, and that next one."""
    left: dict[str, int] = {}
    kept = []
    for position, passage in enumerate(passages):
        if passage.direction in outward:
            left[passage.animal] = position
        elif passage.animal in left:
            out = left.pop(passage.animal)
            if not lies_between(unread.get(passage.animal, []), passages[out].position, passage.position):
                kept += [out, position]
    return [passages[position] for position in sorted(kept)]


def _peaks(spells: list[Passage], outward: set[Direction]) -> Iterator[Peak]:
    out = 0
    for one, following in pairwise(spells):
        out += 1 if one.direction in outward else -1
        if one.direction in outward and following.direction not in outward and one.second < following.second:
            yield Peak(out, one, following)


def _fullest_then_longest(peak: Peak) -> tuple[int, int]:
    return peak.out, peak.first_back.second - peak.last_out.second


def _add_window(context: Context, peak: Peak, herd: int, sick_bay: int) -> None:
    start, end = (datetime.fromtimestamp(one.second, UTC) for one in (peak.last_out, peak.first_back))
    numbers = {"herd": herd, "out": peak.out, "sick_bay": min(sick_bay, herd - peak.out)}
    row = Row(context, peak.last_out.position)
    remark_if_long(row, end - start)
    row.add({"kind": Kind.GRAZING, "start": start, "end": end, **numbers})
    row.finish()


def _who_stayed_in(
    context: Context,
    passages: list[Passage],
    spells: list[Passage],
    outward: set[Direction],
    fullest: dict[date, Peak],
    herd: int,
) -> Iterator[GateDay]:
    seen: defaultdict[int, set[str]] = defaultdict(set)
    for passage in passages:
        seen[passage.second // 86400].add(passage.animal)
    day_of = {peak.last_out.position: day for day, peak in fullest.items()}
    out: set[str] = set()
    for passage in spells:
        (out.add if passage.direction in outward else out.discard)(passage.animal)
        if passage.position in day_of:
            number = passage.second // 86400
            known = set().union(*(seen.get(number + days, ()) for days in range(-IN_THE_HERD_FOR, IN_THE_HERD_FOR + 1)))
            names = sorted(known - out, key=lambda name: (len(name), name)) if len(out) < herd else []
            yield GateDay(day_of[passage.position], len(out), herd, tuple(map(shortened, names)))


def _day(context: Context, second: int) -> date:
    return datetime.fromtimestamp(second, context.zone).date()
