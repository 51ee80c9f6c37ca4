"""Carrying a farm's enrolments into the next year."""

from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import Any, NamedTuple

from compliance.logbook import chain, selectors
from compliance.logbook.models import Entry
from compliance.logbook.services import enrolment_years
from compliance.registry.models import Farm, Stable

OFFERED_FROM_MONTH = 12


class Offer(NamedTuple):
    farm: Farm
    year: int
    stables: list[Stable]


def left_behind(stables: Iterable[Stable], enrolments: Iterable[Entry], year: int) -> list[Stable]:
    """Return the stables that were enrolled for the year before, and could be for this one."""
    enrolled = {(entry.stable_id, entry.year) for entry in enrolments}
    had = (stable for stable in stables if (stable.id, year - 1) in enrolled and (stable.id, year) not in enrolled)
    return [stable for stable in had if year in enrolment_years(stable)]


def new_year_offers(stables: Sequence[Stable], enrolments: Sequence[Entry]) -> list[Offer]:
    """The stables come farm by farm."""
    offers = []
    for farm, group in groupby(stables, lambda stable: stable.farm):
        of_the_farm = list(group)
        today = of_the_farm[0].today()
        for year in range(today.year, today.year + 1 + (today.month >= OFFERED_FROM_MONTH)):
            offers += [Offer(farm, year, found) for found in [left_behind(of_the_farm, enrolments, year)] if found]
    return offers


def carried_terms(stable: Stable, last: Entry, year: int) -> dict[str, Any]:
    """Return the terms that the last year ended with, and what an inspector has ruled since."""
    terms = {name: value for name, value in last.latest_details.items() if name not in chain.BESIDE_THE_ENROLMENT}
    holds = [hold for hold in selectors.holds_in(stable, year) if not hold.is_barred]
    ruled = {hold.field: hold.value for hold in holds if hold.is_broken_by(chain.enrolment_in(terms))}
    return terms | ruled | {"committed_percent": last.details["committed_percent"]}
