"""What another rule-set file would do to each farm. Nothing is stored."""

import tomllib
from collections.abc import Iterator
from decimal import Decimal
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from django.db.models import QuerySet
from django.utils import timezone

from calculations import InvalidInput, rulesets
from calculations.assessment import judge
from calculations.enrolment import under_rules
from calculations.rulesets import RuleSet
from calculations.rulesets.parsing import parse_rule_set
from compliance.assessments.cases import load_case
from compliance.logbook import selectors as logbook
from compliance.logbook.models import Entry
from compliance.registry.models import Farm
from compliance.statements.evidence.content import commitment_met

UNUSABLE = (ArithmeticError, AssertionError, AttributeError, LookupError, TypeError, ValueError)


class UnusableRules(Exception):
    def __init__(self, error: Exception) -> None:
        super().__init__(f"it lacks {error}" if isinstance(error, KeyError) else str(error))


class Effect(NamedTuple):
    farm: str
    name: str
    stables: int
    stables_not_covered: int
    """The file has no place for their enrolment. They are left out of both sides."""
    avoided_kg: Decimal
    would_avoid_kg: Decimal
    emitted_kg: Decimal
    would_emit_kg: Decimal
    stables_short: int
    would_be_short: int


def read_rules(path: Path) -> RuleSet:
    """Read a file, or a released version by its name, such as be-wecomv.v2."""
    released = {f"{name}.v{one}": (name, one) for name, versions in rulesets.versions().items() for one in versions}
    name = path.name.removesuffix(".toml")
    content = rulesets.source(*released[name]).encode() if name in released and not path.exists() else path.read_bytes()
    if name in released and content == rulesets.source(*released[name]).encode():
        return rulesets.load(*released[name])
    try:
        return parse_rule_set(tomllib.loads(content.decode("utf-8-sig"), parse_float=Decimal))
    except UNUSABLE as error:
        raise UnusableRules(error) from None


def farms_enrolled_in(year: int) -> QuerySet[Farm]:
    return Farm.objects.filter(id__in=Entry.objects.current_enrolments().filter(year=year).values("stable__farm"))


def effect_on(farm: Farm, year: int, rules: RuleSet) -> Effect:
    enrolments = list(logbook.enrolments(farm.stables.all()).filter(year=year).select_related("stable"))
    compared = [(entry.details, pair) for entry in enrolments if (pair := _both_results(entry, rules))]

    def kilograms(name: str) -> Iterator[Decimal]:
        return (sum((Decimal(pair[side][name]) for _, pair in compared), Decimal("0.0")) for side in (0, 1))

    short = (sum(commitment_met(details, pair[side]) is False for details, pair in compared) for side in (0, 1))
    counts = len(enrolments), len(enrolments) - len(compared)
    return Effect._make([str(farm.id), farm.name, *counts, *kilograms("avoided_kg"), *kilograms("emitted_kg"), *short])


def _both_results(entry: Entry, rules: RuleSet) -> tuple[Any, Any] | None:
    """The newest released version is compared with the one before it, and any other rules with the newest."""
    is_the_newest = rules is entry.enrolment.rules and rules.version > 1
    before = rulesets.load(rules.id, rules.version - 1) if is_the_newest else entry.enrolment.rules
    try:
        under_rules(entry.enrolment, rules)
        under_rules(entry.enrolment, before)
    except InvalidInput:
        return None
    stable, year = entry.stable, entry.enrolled_year
    load = partial(load_case, stable, year, length=logbook.head(stable).length, now=timezone.now())
    as_it_is = judge(load(rules=before).case)
    try:
        # Loaded anew, since other rules can look further over New Year.
        return as_it_is, judge(load(rules=rules).case)
    except UNUSABLE as error:
        raise UnusableRules(error) from None
