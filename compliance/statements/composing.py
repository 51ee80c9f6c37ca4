"""A statement's content, from the logbooks as they stand at this instant. No stored assessment is used."""

import re
from collections import Counter
from collections.abc import Set
from datetime import date, datetime
from typing import NamedTuple

from django.db.models import Count, Exists, OuterRef, Q
from django.utils import timezone

from calculations.measures import KINDS, Reach
from calculations.times import MICROSECOND, midnight
from calculations.vocabulary import Measure
from compliance.assessments.cases import load_case
from compliance.assessments.timely import judge_with_timeliness
from compliance.files.models import CHANNEL as IMPORTED
from compliance.logbook import chain
from compliance.logbook import selectors as logbook
from compliance.logbook.querysets import Action, AuthorRole
from compliance.registry.models import Farm, Stable
from compliance.statements.evidence.content import (
    Content,
    Decision,
    Hardship,
    StablePart,
    Tally,
    commitment_met,
    revisions_in,
    totals_of,
)
from compliance.statements.evidence.mentions import CAN_BE_UNFAVOURABLE, retractions_in, rulings_in
from compliance.statements.judging import animals_of, declared_animals, judgement_of

FARM_FIELDS = ("name", "province", "address", "enterprise_number", "farm_number", "herd_number")


class Composition(NamedTuple):
    content: Content
    reaches: dict[str, list[str]]


def compose(farm: Farm, year: int) -> Composition:
    heads = {stable: logbook.head(stable) for stable in sorted(farm.stables.all(), key=_as_people_sort)}
    now, declared, parts, reaches = timezone.now(), declared_animals(farm, year), [], {}
    for stable, head in heads.items():
        part, within = stable_part(stable, year, head, now)
        if part["enrolment"]:
            part["animals"] = animals_of(stable, year, declared.get(part["id"]), head.length)
        parts.append(part)
        if within:
            reaches[part["id"]] = [chain.utc(within.start), chain.utc(within.end)]
    content = Content(
        year=year,
        as_of=chain.utc(now),
        farm={name: str(getattr(farm, name)) for name in ("id", *FARM_FIELDS)},
        stables=parts,
        totals=totals_of(parts, year),
        judgement=judgement_of(farm, year, parts),
        issuance=None,
    )
    return Composition(content, reaches)


def stable_part(stable: Stable, year: int, head: logbook.Head, now: datetime) -> tuple[StablePart, Reach | None]:
    # Not cut off and sorted in the query, for which SQLite would read the whole logbook.
    ever = logbook.entries(stable).enrolments().filter(year=year)
    enrolments = sorted((entry for entry in ever if entry.sequence <= head.length), key=lambda entry: entry.sequence)
    notable = _notable_entries(stable, head.length)
    part = StablePart(
        id=str(stable.id),
        name=stable.name,
        retired_on=stable.retired_on.isoformat() if stable.retired_on else None,
        length=head.length,
        head=head.hash,
        enrolment=None,
        revisions=revisions_in((entry.canonical() for entry in enrolments), year),
        result=None,
        commitment_met=None,
        records=[],
        grant=None,
        rulings=rulings_in(notable, year),
        retractions=retractions_in(notable, year),
        force_majeure=[
            Hardship(
                cause=one.cause, first_day=str(one.first_day), last_day=str(one.last_day), note=one.note, role=one.role
            )
            for one in stable.force_majeure.standing_in(year)
        ],
    )
    enrolment = logbook.enrolments_by_year(stable, head.length).get(year)
    if enrolment is None:
        return part, None
    loaded = load_case(stable, year, length=head.length, now=now)
    result, timely = judge_with_timeliness(stable, loaded, head.length)
    part["enrolment"], part["result"] = enrolment.details, result
    part["commitment_met"] = commitment_met(enrolment.details, result)
    part["records"] = _tallies(stable, year, loaded.case.enrolment.measure, head.length, timely.late_ids)
    if enrolment.details["factor_basis"] == "granted":
        grant = stable.grants.backing(enrolment.details["emission_factor"], year).earliest("recorded_at")
        part["grant"] = Decision(reference=grant.reference, decided_on=str(grant.decided_on))
    return part, loaded.reach


def calendar_year(stable: Stable, year: int) -> Reach:
    first, stop = (midnight(date(number, 1, 1), stable.zone) for number in (year, year + 1))
    return Reach(first, stop - MICROSECOND)


def _notable_entries(stable: Stable, length: int) -> list[chain.Canonical]:
    entries = logbook.entries(stable)
    amended = entries.corrections_and_withdrawals().filter(kind__in=CAN_BE_UNFAVOURABLE)
    found = {
        *entries.filter(record_id__in=amended.values("record_id")),
        *entries.filter(author_role=AuthorRole.INSPECTOR),
    }
    return [entry.canonical() for entry in found if entry.sequence <= length]


def _tallies(stable: Stable, year: int, measure: Measure, length: int, late_ids: Set[str]) -> list[Tally]:
    entries, within = logbook.entries(stable, length), calendar_year(stable, year)
    of_the_year = entries.filter(kind__in=KINDS[measure]).current(length).touching(within.start, within.end)
    versions = entries.filter(record_id=OuterRef("record_id"))
    marks = {
        "corrected": Q(action=Action.CORRECT),
        "imported": Q(origin__channel=IMPORTED),
        "machines": Q(author_role=AuthorRole.MACHINE),
    }
    marked = {name: Count("id", filter=Q(Exists(versions.filter(mark)))) for name, mark in marks.items()}
    rows = of_the_year.values("kind").annotate(records=Count("id"), **marked)
    ids = of_the_year.values_list("kind", "record_id") if late_ids else []
    late = Counter(kind for kind, record_id in ids if str(record_id) in late_ids)
    by_kind = {row["kind"]: {**row, "late": late[row["kind"]]} for row in rows}
    return [by_kind[kind] for kind in KINDS[measure] if kind in by_kind]  # type: ignore[misc]


def _as_people_sort(stable: Stable) -> str:
    """Barn 2 before Barn 10, and the same on any database."""
    return re.sub("[0-9]+", lambda number: number[0].zfill(10), stable.name.casefold())
