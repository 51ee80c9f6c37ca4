"""A farm's year against its permit."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from enum import StrEnum
from typing import Any

from compliance.permits.terms import PermitTerms, departures
from compliance.statements.evidence.balance import balance_of
from compliance.statements.evidence.content import (
    Balance,
    Ground,
    Judgement,
    Oversight,
    StableYear,
    counting_percent,
    is_missing,
)

SETTLED = ("resolved", "dismissed")


class SiteVerdict(StrEnum):
    """The first that applies is the verdict."""

    DISPUTED = "disputed"
    NO_PERMIT = "no_permit"
    DIFFERS = "differs_from_permit"
    FALLS_SHORT = "falls_short"
    MEETS = "meets_permit"


def judge_site(
    year: int,
    stables: Sequence[StableYear],
    *,
    permit: PermitTerms | None,
    later_stables: list[str],
    oversight: Oversight,
) -> Judgement:
    """A permit that is only declared gets its balance, and decides nothing."""
    balance = balance_of(permit, stables, year) if permit else None
    grounds = list(_disputes(oversight))
    if permit and permit["status"] == "confirmed":
        built = [one for one in stables if one["enrolment"] or one["id"] not in later_stables]
        grounds += [*_differences(permit, built, year), *_shortfalls(permit, stables, balance)]
    else:
        grounds.append(_ground(SiteVerdict.NO_PERMIT, "not_confirmed" if permit else "not_entered"))
    verdict = grounds[0]["verdict"] if grounds else SiteVerdict.MEETS.value
    return Judgement(
        permit=permit,
        later_stables=later_stables,
        oversight=oversight,
        balance=balance,
        grounds=grounds,
        verdict=verdict,
    )


def _disputes(oversight: Oversight) -> Iterator[Ground]:
    for case in oversight["cases"]:
        if case["state"] not in SETTLED:
            code = "referred_case" if case["state"] == "referred" else "open_case"
            yield _ground(SiteVerdict.DISPUTED, code, found=case["subject"])
    for point in oversight["failed_points"]:
        yield _ground(SiteVerdict.DISPUTED, "failed_point", point["stable"], found=point)


def _differences(permit: PermitTerms, stables: Sequence[StableYear], year: int) -> Iterator[Ground]:
    enrolled = {one["id"]: one["enrolment"] for one in stables}
    for line in permit["stables"]:
        if (enrolment := enrolled.get(line["stable"])) is None:
            yield _ground(SiteVerdict.DIFFERS, "missing", line["stable"])
            continue
        for field, permitted, found in departures(line, enrolment):
            yield _ground(SiteVerdict.DIFFERS, field, line["stable"], permitted, found)
    listed = {line["stable"] for line in permit["stables"]}
    for stable in stables:
        if stable["id"] not in listed and (stable["enrolment"] or is_missing(stable, year)):
            yield _ground(SiteVerdict.DIFFERS, "extra", stable["id"])


def _shortfalls(permit: PermitTerms, stables: Sequence[StableYear], balance: Balance | None) -> Iterator[Ground]:
    earned = {one["id"]: counting_percent(permit, one["result"]) for one in stables if one["result"]}
    for line in permit["stables"]:
        required, found = line["required_percent"], earned.get(line["stable"])
        if required and found and Decimal(found) < Decimal(required):
            code = "timely_percent" if permit["timely_only"] else "percent"
            yield _ground(SiteVerdict.FALLS_SHORT, code, line["stable"], required, found)
    if balance and Decimal(balance["excess_kg"]) > 0:
        yield _ground(SiteVerdict.FALLS_SHORT, "ceiling", None, balance["ceiling_kg"], balance["emitted_kg"])


def _ground(
    verdict: SiteVerdict, code: str, stable: str | None = None, wanted: Any = None, found: Any = None
) -> Ground:
    return Ground(verdict=verdict.value, code=code, stable=stable, wanted=wanted, found=found)
