"""What an analyst may not see: any figure from which that of fewer than five farms would follow.

The tables overlap, so hiding small rows is not enough. A total less the other rows gives a hidden one away, and a
category less the measure that nearly all its farms take gives away the rest. So a row is shown only if no sum or
multiple of the rows that are shown singles out a few places with too few farms.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence, Set
from itertools import combinations
from operator import itemgetter
from random import Random
from typing import Any
from uuid import UUID

from compliance.region.adding import COUNTS, Figures, Place, Year

FEWEST_FARMS = 5
PRIME = 2**61 - 1

Row = tuple[str, str]
Vector = dict[Place, int]


def for_an_analyst(year: Year, earlier: Sequence[Year] = ()) -> dict[str, Any]:
    uncounted = rows_to_hide(_farms_with(year, lambda share: any(map(share.get, COUNTS))))
    to_hide = dict.fromkeys(COUNTS, uncounted)
    # Not every farm is enrolled, has a permit or logs in time, so each of these has farms of its own.
    for name in ("required_kg", "earned_kg", "timely_kg"):
        barred = uncounted.union(*(_changed_by_few(year, other, name) for other in earlier))
        if name == "timely_kg":
            barred |= rows_to_hide(_farms_with(year, lambda share: share["earned_kg"] != share["timely_kg"]))
        to_hide[name] = barred | rows_to_hide(_farms_with(year, itemgetter(name)), barred)

    def masked(table: str, row: Mapping[str, Any]) -> dict[str, Any]:
        figures = {name: None if (table, row["code"]) in hidden else row[name] for name, hidden in to_hide.items()}
        return {"code": row["code"], **figures}

    totals = year.totals()
    tables = {f"by_{name}": [masked(name, row) for row in totals[f"by_{name}"]] for name in Place._fields}
    return {"total": masked("total", totals["total"]), **tables, "causes": []}


def _farms_with(year: Year, has_a_part: Callable[[Figures], object]) -> dict[Place, set[UUID]]:
    farms = defaultdict(set)
    for (place, farm_id), share in year.shares.items():
        if has_a_part(share):
            farms[place].add(farm_id)
    return farms


def _changed_by_few(year: Year, other: Year, name: str) -> set[Row]:
    """A permit asks the same each year, so two years' rows can differ by just one newcomer."""
    parts, others = (
        {(*whose, share[name]) for whose, share in one.shares.items() if share[name]} for one in (year, other)
    )
    changed = defaultdict(set)
    for place, farm_id, _amount in parts ^ others:
        for row in _rows_of(place):
            changed[row].add(farm_id)
    return {row for row, farms in changed.items() if len(farms) < FEWEST_FARMS}


def _rows_of(place: Place) -> list[Row]:
    return [("total", ""), *place._asdict().items()]


def rows_to_hide(farms: Mapping[Place, Set[UUID]], barred: Set[Row] = frozenset()) -> set[Row]:
    """Go through the rows from the largest to the smallest. Each is a table's name and a code.

    `unknown` is a random way for the places' figures to differ while all that is shown stays the same. The sum of
    some places is given away exactly if it does not differ. Arithmetic is modulo a prime, to be exact.
    """
    rows: defaultdict[Row, list[Place]] = defaultdict(list)
    for place in farms:
        for row in _rows_of(place):
            rows[row].append(place)
    sizes = {row: len(set().union(*(farms[place] for place in places))) for row, places in rows.items()}
    chance, few = Random(0), list(_few(farms))
    unknown = {place: chance.randrange(PRIME) for place in sorted(farms)}
    hidden, known = set(), list[Vector]()
    for row in sorted(rows, key=lambda row: (row[0] != "total", -sizes[row], row)):
        news = dict.fromkeys(farms, 0) | dict.fromkeys(rows[row], 1)
        for earlier in known:
            news = _without(news, earlier)
        if row in barred or sizes[row] < FEWEST_FARMS or _gives_away(left := _without(unknown, news), few):
            hidden.add(row)
        else:
            unknown, known = left, [*known, news]
    return hidden


def _few(farms: Mapping[Place, Set[UUID]]) -> Iterator[tuple[frozenset[Place], frozenset[UUID]]]:
    """Yield each set of up to two places with too few farms. Two such sets make one of up to four."""
    small = [place for place in farms if len(farms[place]) < FEWEST_FARMS]
    for places in (places for size in range(3) for places in combinations(small, size)):
        if len(theirs := frozenset[UUID]().union(*(farms[place] for place in places))) < FEWEST_FARMS:
            yield frozenset(places), theirs


def _gives_away(unknown: Vector, few: list[tuple[frozenset[Place], frozenset[UUID]]]) -> bool:
    by_sum = defaultdict(list)
    for places, farms in few:
        by_sum[sum(unknown[place] for place in places) % PRIME].append((places, farms))
    return any(
        places.isdisjoint(others) and 0 < len(farms | other_farms) < FEWEST_FARMS
        for total, found in by_sum.items()
        for others, other_farms in by_sum.get(-total % PRIME, ())
        for places, farms in found
    )


def _without(vector: Vector, direction: Vector) -> Vector:
    """Take away the part of a vector that lies along a direction."""
    length = sum(one * one for one in direction.values()) % PRIME
    along = sum(vector[place] * one for place, one in direction.items()) * pow(length, -1, PRIME) if length else 0
    return {place: (one - along * direction[place]) % PRIME for place, one in vector.items()}
