"""A site's emission against the ceiling in its permit. Stalboek takes that ceiling as given."""

from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from fractions import Fraction
from math import ceil
from zoneinfo import ZoneInfo

from calculations import rulesets
from calculations.exact import fixed, plain, round_down
from calculations.records import Record
from calculations.result import exact_baseline
from calculations.vocabulary import Category
from compliance.permits.terms import PermitLine, PermitTerms
from compliance.statements.evidence.content import Animals, Balance, Share, StableYear, counting_percent, is_missing


def animals_in(windows: Iterable[Record], year: int, zone: ZoneInfo, declared: str | None) -> Animals:
    herds: dict[date, int] = {}
    for window in windows:
        if (day := window.start.local(zone).date()).year == year:
            herds[day] = max(herds.get(day, 0), window.herd)
    animal_days, days = sum(herds.values()), date(year, 12, 31).timetuple().tm_yday
    logged = plain(Fraction(animal_days, len(herds)), 1) if herds else None
    proven = plain(Fraction(animal_days, days), 1)
    return Animals(declared=declared, logged=logged, most=max(herds.values(), default=0), proven=proven)


def balance_of(permit: PermitTerms, stables: Sequence[StableYear], year: int) -> Balance | None:
    if permit["ceiling_kg"] is None:
        return None
    shares = [share_of(permit, stable) for stable in stables if stable["result"]]
    missing = {stable["id"] for stable in stables if is_missing(stable, year)}
    shares += [_share_as_permitted(line) for line in permit["stables"] if line["stable"] in missing]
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
    emitted = Fraction(stable["result"]["emitted_kg"])
    if permit["timely_only"]:
        avoided = exact_baseline(stable["result"]) * Fraction(counting_percent(permit, stable["result"])) / 100
        emitted = Fraction(stable["result"]["baseline_kg"]) - round_down(avoided, 1)
    tenths = ceil(10 * emitted * counted / places)
    return Share(stable=stable["id"], counted=plain(counted), emitted_kg=fixed(Fraction(tenths, 10), 1))


def _share_as_permitted(line: PermitLine) -> Share:
    """A stable that is not enrolled has shown no reduction, and no fewer animals."""
    factor = line["emission_factor"] or rulesets.load(line["rules"]).emission_factors[Category(line["category"])].value
    tenths = ceil(10 * line["places"] * Fraction(factor))
    return Share(stable=line["stable"], counted=str(line["places"]), emitted_kg=fixed(Fraction(tenths, 10), 1))


def _counted(permit: PermitTerms, stable: StableYear, places: int) -> Fraction:
    """Fewer animals or places count only as far as the farm's own logbook does not contradict them."""
    animals = stable["animals"]
    if permit["counts_animals"] and animals["declared"] is not None:
        return max(Fraction(animals["declared"]), Fraction(animals["proven"]))
    permitted = next((line["places"] for line in permit["stables"] if line["stable"] == stable["id"]), places)
    return Fraction(max(places, min(animals["most"], permitted)))
