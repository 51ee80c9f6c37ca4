"""What a statement says, as plain data, and the figures that it adds to the stables' results."""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from typing import Any, NotRequired, TypedDict

from calculations.exact import fixed
from calculations.result import Result, exact_baseline
from compliance.permits.terms import PermitTerms

KILOGRAMS = ("baseline_kg", "avoided_kg", "emitted_kg")
ENROLMENT_FIELDS = (
    *("measure", "category", "places", "sick_bay_places", "floor", "interventions", "changes", "averaging_years"),
    *("emission_factor", "factor_basis", "committed_percent", "rules"),
)


class Tally(TypedDict):
    """The year's current records of one kind, and how many were late, corrected, imported or sent by a machine."""

    kind: str
    records: int
    late: int
    corrected: int
    imported: int
    machines: NotRequired[int]


class Hardship(TypedDict):
    """Force majeure. It stands beside the figure and never changes it."""

    cause: str
    first_day: str
    last_day: str
    note: str
    role: str


class Decision(TypedDict):
    reference: str
    decided_on: str


class Revision(TypedDict):
    """One field of the year's enrolment that an entry changed."""

    recorded_at: str
    role: str
    reason: str
    field: str
    was: Any
    now: Any


class Mention(TypedDict):
    """An entry that page one names, with what it is about. Its dates are local."""

    sequence: int
    kind: str
    action: str
    first_day: str
    last_day: str | None
    recorded_at: str
    reason: str


class Animals(TypedDict):
    declared: str | None
    """The farm gives this as the year's average."""
    logged: str | None
    """This is the mean herd on the dates that have a window."""
    most: int
    """This is the largest herd in a window, which the stable has at least the places for."""
    proven: str
    """This is the least that the year's average can be, given those dates."""


class StableYear(TypedDict):
    """A verdict needs no more of a stable than this."""

    id: str
    name: str
    retired_on: str | None
    enrolment: dict[str, Any] | None
    """Without one, the stable is missing from the year and has no result."""
    result: Result | None
    animals: NotRequired[Animals]


class StablePart(StableYear):
    length: int
    head: str
    revisions: list[Revision]
    commitment_met: bool | None
    records: list[Tally]
    force_majeure: list[Hardship]
    grant: Decision | None
    """Behind an emission factor that was granted."""
    rulings: NotRequired[list[Mention]]
    retractions: NotRequired[list[Mention]]
    """The farm withdrew or altered these records, which counted against it."""


class VisitNote(TypedDict):
    id: str
    date: str


class CaseNote(TypedDict):
    id: str
    subject: str
    state: str


class FailedPoint(TypedDict):
    stable: str
    point: str
    terms: dict[str, str]
    date: str


class Oversight(TypedDict):
    visits: list[VisitNote]
    cases: list[CaseNote]
    failed_points: list[FailedPoint]
    """No later check of these has passed."""


class Share(TypedDict):
    """What one stable counts for against the ceiling."""

    stable: str
    counted: str
    """Its kilograms are scaled from its places to this number of places or animals."""
    emitted_kg: str


class Balance(TypedDict):
    shares: list[Share]
    other_kg: str
    emitted_kg: str
    ceiling_kg: str
    excess_kg: str
    """This is 0 or less if the site keeps within its ceiling."""


class Ground(TypedDict):
    """One thing that keeps a year from meeting its permit."""

    verdict: str
    code: str
    stable: str | None
    wanted: Any
    found: Any


class Judgement(TypedDict):
    """A year against its permit. A statement in format 1 has none."""

    permit: PermitTerms | None
    later_stables: list[str]
    """These stables were added after the year, or a confirmed permit has them only from a later year on."""
    oversight: Oversight
    balance: Balance | None
    grounds: list[Ground]
    verdict: str


class Totals(TypedDict):
    baseline_kg: str
    avoided_kg: str
    emitted_kg: str
    reduction_percent: str
    timely_percent: NotRequired[str]
    commitments: int
    commitments_met: int
    stables_missing: int


class Difference(TypedDict):
    stable: str | None
    """This is its name, or None for the farm as a whole."""
    field: str
    was: Any
    now: Any


class LaterEntry(TypedDict):
    stable: str
    sequence: int
    kind: str
    action: str
    role: str
    start: str
    reason: str


class Superseded(TypedDict):
    id: str
    version: int
    reason: str
    differences: list[Difference]
    entry_count: int
    entries: list[LaterEntry]
    """The latest few of the entries that outdated it."""


class Issuance(TypedDict):
    id: str
    version: int
    language: str
    author: dict[str, str]
    check_url: str
    supersedes: Superseded | None


class Content(TypedDict):
    year: int
    as_of: str
    farm: dict[str, str]
    stables: list[StablePart]
    totals: Totals
    judgement: NotRequired[Judgement]
    issuance: Issuance | None
    """`None` in a draft."""


def commitment_met(enrolment: Mapping[str, Any], result: Result) -> bool | None:
    committed = enrolment["committed_percent"]
    return None if committed is None else Decimal(result["reduction_percent"]) >= Decimal(committed)


def counting_percent(permit: PermitTerms, result: Result) -> str:
    """A statement from before there was a timely figure has shown nothing to be in time."""
    return result.get("timely_percent", "0.0") if permit["timely_only"] else result["reduction_percent"]


def revisions_in(enrolments: Iterable[Mapping[str, Any]], year: int) -> list[Revision]:
    """Find the revisions in a logbook's enrolment entries, which come in their canonical form and in order."""
    versions = (entry for entry in enrolments if entry["year"] == year and entry["action"] != "withdraw")
    return [
        Revision(
            recorded_at=new["recorded_at"],
            role=new["author"]["role"],
            reason=new["reason"],
            field=field,
            was=old["details"].get(field),
            now=new["details"].get(field),
        )
        for old, new in pairwise(versions)
        for field in ENROLMENT_FIELDS
        if old["details"].get(field) != new["details"].get(field)
    ]


def lowered_from(part: StablePart) -> str | None:
    """Return the highest commitment that the stable had for the year, if it now has a lower one or none."""
    earlier = [one["was"] for one in part["revisions"] if one["field"] == "committed_percent" and one["was"]]
    highest: str | None = max(earlier, key=Decimal, default=None)
    now = (part["enrolment"] or {}).get("committed_percent") or 0
    return highest if highest and Decimal(highest) > Decimal(now) else None


def is_missing(part: StableYear, year: int) -> bool:
    """A stable that retired before the year is named too, but could not have been enrolled."""
    return part["enrolment"] is None and not (part["retired_on"] and part["retired_on"] <= f"{year}-01-01")


def totals_of(stables: Sequence[StablePart], year: int) -> Totals:
    """The kilograms add up as they are printed. The percentage does not start from those, as they are rounded."""
    results: list[Any] = [part["result"] for part in stables if part["result"]]
    baseline, avoided, emitted = (sum((Fraction(one[name]) for one in results), Fraction()) for name in KILOGRAMS)
    weight = sum(map(exact_baseline, results))

    def mean(name: str) -> str:
        weighted = sum(exact_baseline(result) * Fraction(result[name]) for result in results)
        return fixed(Fraction(weighted, weight) if weight else 0, 1)

    verdicts = [part["commitment_met"] for part in stables if part["commitment_met"] is not None]
    totals = Totals(
        baseline_kg=fixed(baseline, 1),
        avoided_kg=fixed(avoided, 1),
        emitted_kg=fixed(emitted, 1),
        reduction_percent=mean("reduction_percent"),
        commitments=len(verdicts),
        commitments_met=sum(verdicts),
        stables_missing=sum(is_missing(part, year) for part in stables),
    )
    if all("timely_percent" in result for result in results):
        totals["timely_percent"] = mean("timely_percent")
    return totals
