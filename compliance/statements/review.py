"""What a farmer should look at before issuing."""

from collections.abc import Iterator
from dataclasses import dataclass

from calculations.measures import KINDS
from calculations.vocabulary import Measure
from compliance.assessments.cases import view_of
from compliance.assessments.year_view import Cause
from compliance.documents import Cell
from compliance.logbook import selectors as logbook
from compliance.logbook.clashes import clashing_between
from compliance.logbook.models import Entry
from compliance.logbook.services import enrolment_years
from compliance.registry.models import Farm, Stable
from compliance.statements.composing import calendar_year
from compliance.statements.document.words import outcome, required_percentages
from compliance.statements.evidence.content import Content, StablePart, is_missing

LISTED = 10


@dataclass(frozen=True)
class Review:
    stable: Stable
    part: StablePart
    outcome: Cell
    can_be_enrolled: bool
    still_open: list[Entry]
    conflicts: list[Entry]
    clashes: list[Entry]
    causes: list[Cause]


def reviews(farm: Farm, content: Content) -> Iterator[Review]:
    stables, year = {str(stable.id): stable for stable in farm.stables.all()}, content["year"]
    for part in content["stables"]:
        stable, result = stables[part["id"]], part["result"]
        if result is None and not is_missing(part, year):
            continue
        within = calendar_year(stable, year)
        kinds = KINDS[Measure(result["measure"])] if result else ()
        still_open, records = (
            found.filter(kind__in=kinds).touching(within.start, within.end)
            for found in (logbook.open_records(stable), logbook.records(stable))
        )
        yield Review(
            stable,
            part,
            outcome(part, required_percentages(content).get(part["id"])),
            can_be_enrolled=year in enrolment_years(stable),
            still_open=list(still_open[:LISTED]),
            conflicts=list(records.filter(in_conflict=True)[:LISTED]),  # type: ignore[misc]
            clashes=[one for one in clashing_between(stable, within.start, within.end) if one.kind in kinds][
                : 2 * LISTED
            ],
            causes=view_of(stable, result).causes() if result else [],
        )
