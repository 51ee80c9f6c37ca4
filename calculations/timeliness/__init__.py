"""What a year earns on what was known in time. It is the same calculation, on fewer records and older terms."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from uuid import UUID

from calculations.case import Case
from calculations.exact import fixed
from calculations.planning.supposing import earned
from calculations.records import Record
from calculations.timeliness.records import Account, Source, Version, account_of
from calculations.timeliness.terms import KnownTerms, Terms, known_terms

__all__ = ["Source", "Terms", "Timeliness", "Version", "timeliness"]

LATE_TERMS = "terms"


@dataclass(frozen=True)
class Timeliness:
    percent: Fraction
    late_points: dict[str, Fraction]
    """The rest of the reduction, by what brings it in: late terms first, then each source's late records in turn."""
    late_ids: frozenset[str]
    """These records do not count in time as they now read."""

    def as_result(self) -> dict[str, object]:
        points = {name: fixed(points, 1) for name, points in self.late_points.items() if points}
        return {"timely_percent": fixed(self.percent, 1), "late_points": points}


def timeliness(
    case: Case,
    reduction: Fraction,
    *,
    histories: Mapping[str, Sequence[Version]],
    terms: Sequence[Terms],
    late_passes: Mapping[str, Source] | None = None,
) -> Timeliness:
    """`histories` need hold only the records that were amended or may be late, by id.

    A pass that came late and was never amended can be named in `late_passes` instead, which spares reading it.
    """
    accounts = {one: account for one, history in histories.items() if (account := account_of(history, case.enrolment))}
    accounts |= {one: Account(source, [], []) for one, source in (late_passes or {}).items()}
    known = known_terms(case, terms)
    sources = {account.source for account in accounts.values()}
    causes = [*[LATE_TERMS] * bool(known), *(source.value for source in Source if source in sources)]

    def admitting(late: Collection[str]) -> Fraction:
        if len(late) == len(causes) or not reduction:
            return reduction
        held = {one: account for one, account in accounts.items() if account.source not in late}
        return min(reduction, *map(earned, _cases(case, held, None if LATE_TERMS in late else known)))

    percent = so_far = admitting([])
    points = {}
    for count, cause in enumerate(causes, start=1):
        points[cause] = max(admitting(causes[:count]) - so_far, Fraction())
        so_far += points[cause]
    return Timeliness(percent, points, frozenset(accounts))


def _cases(case: Case, held: Mapping[str, Account], known: KnownTerms | None) -> list[Case]:
    """Return the year as it was known in time, and as far as that still stands. The lower of the two decides.

    So nothing that comes late can raise the figure, and all that comes late can lower it.
    """
    others: list[Record] = [record for record in case.records if record.id not in held]
    passes = case.passes and case.passes.without([UUID(one) for one in held])
    unclaimed = known.unclaimed if known else []
    as_known = [piece for account in held.values() for piece in account.as_known]
    still_standing = [piece for account in held.values() for piece in account.still_standing]
    first, second = (
        replace(case, records=[*others, *pieces, *unclaimed], passes=passes) for pieces in (as_known, still_standing)
    )
    if known and known.differ:
        return [known.applied_to(first), second]
    return [first] if as_known == still_standing else [first, second]
