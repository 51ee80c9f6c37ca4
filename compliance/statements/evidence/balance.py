"""A site's emission against the ceiling in its permit. Stalboek takes that ceiling as given."""

from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from fractions import Fraction
from math import ceil
from zoneinfo import ZoneInfo

from calculations.exact import fixed, plain
from calculations.records import Record
from compliance.permits.terms import PermitTerms
from compliance.statements.evidence.content import Animals, Balance, Share, StableYear


def animals_in(windows: Iterable[Record], year: int, zone: ZoneInfo, declared: str | None) -> Animals:
    herds: dict[date, int] = {}
    for window in windows:
        if (day := window.start.local(zone).date()).year == year:
            herds[day] = max(herds.get(day, 0), window.herd)
    animal_days, days = sum(herds.values()), date(year, 12, 31).timetuple().tm_yday
    logged = plain(Fraction(animal_days, len(herds)), 1) if herds else None
    return Animals(declared=declared, logged=logged, proven=plain(Fraction(animal_days, days), 1))


def balance_of(permit: PermitTerms, stables: Sequence[StableYear]) -> Balance | None:
    if permit["ceiling_kg"] is None:
        return None
    shares = [share_of(permit, stable) for stable in stables if stable["result"]]
    emitted = sum((Decimal(share["emitted_kg"]) for share in shares), Decimal("0.0")) + Decimal(permit["other_kg"])
    return Balance(
        shares=shares,
        other_kg=permit["other_kg"],
        emitted_kg=f"{emitted:f}",
        ceiling_kg=permit["ceiling_kg"],
        excess_kg=f"{emitted - Decimal(permit['ceiling_kg']):f}",
    )


def share_of(permit: PermitTerms, stable: StableYear) -> Share:
    """A scaled amount is rounded up, so that rounding never brings a site under its ceiling."""
    assert stable["enrolment"] is not None
    assert stable["result"] is not None
    places = stable["enrolment"]["places"]
    counted = _counted(permit, stable, places)
    tenths = ceil(10 * Fraction(stable["result"]["emitted_kg"]) * counted / places)
    return Share(stable=stable["id"], counted=plain(counted), emitted_kg=fixed(Fraction(tenths, 10), 1))


def _counted(permit: PermitTerms, stable: StableYear, places: int) -> Fraction:
    """Fewer animals or places count only as far as the farm's own logbook does not contradict them."""
    animals = stable["animals"]
    if permit["counts_animals"] and animals["declared"] is not None:
        return max(Fraction(animals["declared"]), Fraction(animals["proven"]))
    permitted = next((line["places"] for line in permit["stables"] if line["stable"] == stable["id"]), places)
    return max(Fraction(places), min(Fraction(animals["logged"] or 0), Fraction(permitted)))
