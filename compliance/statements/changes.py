"""What has happened since a statement was issued, and how a new version differs from it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.utils import timezone

from calculations import rulesets
from calculations.assessment import judge
from calculations.measures import Reach
from compliance.assessments.cases import load_case
from compliance.assessments.freshness import bearing_on
from compliance.logbook import selectors as logbook
from compliance.logbook.models import Action
from compliance.logbook.querysets import EntryQuerySet
from compliance.registry.models import Stable
from compliance.statements.composing import FARM_FIELDS, calendar_year
from compliance.statements.evidence.content import (
    ENROLMENT_FIELDS,
    KILOGRAMS,
    Content,
    Difference,
    Judgement,
    LaterEntry,
    StablePart,
    is_missing,
)
from compliance.statements.evidence.verdict import SiteVerdict
from compliance.statements.models import Statement

ENTRIES_LISTED = 20
FIGURES = ("reduction_percent", *KILOGRAMS)
RESULT_FIELDS = ("counted_hours", "counted_days", *FIGURES, "timely_percent", "rules_version", "calculation_version")


@dataclass(frozen=True)
class Change:
    """A stable that is no longer as a statement has it. Without entries, its retirement is the cause."""

    stable: Stable
    entries: EntryQuerySet


def changes_since(statement: Statement) -> list[Change]:
    parts = {part["id"]: part for part in statement.content["stables"]}
    stables = Stable.objects.filter(farm=statement.farm_id)
    return [change for stable in stables if (change := _change(statement, stable, parts.get(str(stable.id))))]


def older_rules_that_hold(stable: Stable, year: int, newest: rulesets.RuleSet) -> rulesets.RuleSet | None:
    """Return the rule set of the year's statement, if that is an older one and the stable is still as stated."""
    issued = Statement.objects.filter(farm=stable.farm_id, year=year)
    # Most years have none, and this is asked for every assessment.
    statement = issued.latest("version") if issued.exists() else None
    parts = statement.content["stables"] if statement else []
    part = next((part for part in parts if part["id"] == str(stable.id) and part["result"]), None)
    if not (statement and part) or part["result"]["rules_version"] >= newest.version:
        return None
    return None if _change(statement, stable, part) else rulesets.load(newest.id, part["result"]["rules_version"])


def later_entries(changes: list[Change]) -> tuple[int, list[LaterEntry]]:
    """Return how many there are, and the latest few."""
    entries = [entry for change in changes for entry in change.entries.order_by("-sequence")[:ENTRIES_LISTED]]
    stables = {change.stable.id: change.stable for change in changes}
    listed = [
        LaterEntry(
            stable=stables[entry.stable_id].name,
            sequence=entry.sequence,
            kind=entry.kind,
            action=entry.action,
            role=entry.author_role,
            start=entry.start.astimezone(stables[entry.stable_id].zone).date().isoformat(),
            reason=entry.reason,
        )
        for entry in sorted(entries, key=lambda entry: (entry.recorded_at, entry.sequence))[-ENTRIES_LISTED:]
    ]
    return sum(change.entries.count() for change in changes), listed


def differences(old: Content, new: Content) -> list[Difference]:
    found = [*_between(None, old["farm"], new["farm"], FARM_FIELDS)]
    before = {part["id"]: part for part in old["stables"]}
    for part in new["stables"]:
        was: Mapping[str, Any] = before.get(part["id"], {})
        found += _between(part["name"], was, part, ("name", "retired_on", "force_majeure"))
        found += _between(part["name"], was.get("enrolment") or {}, part["enrolment"] or {}, ENROLMENT_FIELDS)
        found += _between(part["name"], was.get("result") or {}, part["result"] or {}, RESULT_FIELDS)
        found += _between(part["name"], _animals(was), _animals(part), ("animals",))
    found += _between(None, old["totals"], new["totals"], FIGURES)
    was, now = _gist(old.get("judgement")), _gist(new.get("judgement"))
    return [*found, *_between(None, was, now, tuple(was))]


def is_judged_otherwise(statement: Statement, now: Judgement) -> bool:
    """A statement from before there were permits is outdated only by something that speaks against the farm."""
    was: Judgement | None = statement.content.get("judgement")
    if was is None:
        return now["verdict"] not in (SiteVerdict.NO_PERMIT, SiteVerdict.MEETS)
    return _what_decides(was) != _what_decides(now)


def _what_decides(judgement: Judgement) -> tuple[object, ...]:
    """A permit that is only declared decides nothing."""
    grounds = [ground for ground in judgement["grounds"] if ground["verdict"] != SiteVerdict.NO_PERMIT]
    permit = judgement["permit"]
    binding = (permit["id"], judgement["balance"]) if permit and permit["status"] == "confirmed" else None
    return judgement["verdict"], grounds, binding


def _gist(judgement: Judgement | None) -> dict[str, Any]:
    if judgement is None:
        return {"verdict": SiteVerdict.NO_PERMIT.value, "permit": None}
    permit, balance, oversight = judgement["permit"], judgement["balance"], judgement["oversight"]
    return {
        "verdict": judgement["verdict"],
        "permit": permit and permit["reference"],
        "site_kg": balance and balance["emitted_kg"],
        "visit_count": len(oversight["visits"]),
        "case_count": len(oversight["cases"]),
    }


def _animals(part: Mapping[str, Any]) -> dict[str, str | None]:
    return {"animals": part.get("animals", {}).get("declared")}


def _between(
    stable: str | None, was: Mapping[str, Any], now: Mapping[str, Any], fields: tuple[str, ...]
) -> Iterator[Difference]:
    for field in fields:
        if was.get(field) != now.get(field) and (was or now.get(field)):
            yield Difference(stable=stable, field=field, was=was.get(field), now=now.get(field))


def _change(statement: Statement, stable: Stable, part: StablePart | None) -> Change | None:
    later = logbook.entries(stable).filter(sequence__gt=part["length"] if part else 0)
    retired_on = stable.retired_on.isoformat() if stable.retired_on else None
    if part is None or part["result"] is None:
        enrolled = later.enrolments().filter(year=statement.year)
        is_missing_now = part and is_missing(part | {"retired_on": retired_on}, statement.year)
        is_as_stated = part is None or is_missing(part, statement.year) == is_missing_now
        return None if is_as_stated and not enrolled.exists() else Change(stable, enrolled)
    stated: Mapping[str, Any] = part["result"]
    within = Reach(*map(datetime.fromisoformat, statement.reaches[part["id"]]))
    bearing = bearing_on(later, stated["measure"], within)
    in_the_year = bearing_on(
        later.exclude(action=Action.CLOSE), stated["measure"], calendar_year(stable, statement.year)
    )
    if in_the_year.exists():
        return Change(stable, bearing)
    if not bearing.exists() and part["retired_on"] == retired_on:
        return None
    # A stable that was empty over New Year goes on being logged. That outdates last year only if it changes it.
    rules = rulesets.load(stated["rules"], stated["rules_version"])
    case = load_case(stable, statement.year, length=logbook.head(stable).length, now=timezone.now(), rules=rules).case
    result: Mapping[str, Any] = judge(case)
    return Change(stable, bearing) if any(result[name] != stated[name] for name in ("steps", "days")) else None
