"""Issuing a statement."""

from datetime import datetime
from functools import partial

from django.db import transaction
from django.urls import reverse
from django.utils import timezone

from calculations.messages import gettext_noop, refusal
from compliance.accounts.models import User
from compliance.assessments.models import Assessment
from compliance.assessments.tasks import queue_assessment
from compliance.logbook import selectors as logbook
from compliance.logbook.closed_years import require_open
from compliance.registry.access import require_member
from compliance.registry.models import Farm
from compliance.registry.services import lock_farm
from compliance.statements import selectors
from compliance.statements.changes import changes_since, differences, is_judged_otherwise, later_entries
from compliance.statements.composing import compose
from compliance.statements.evidence.content import Content, Issuance, Superseded
from compliance.statements.models import Statement
from compliance.statements.tasks import queue_files
from compliance.web.links import public_url


def has_ended(farm: Farm, year: int) -> bool:
    return year < min([timezone.localdate(), *(stable.today() for stable in farm.stables.all())]).year


def issue(*, user: User, farm: Farm, year: int, language: str, reason: str = "") -> tuple[Statement, bool]:
    """Return the statement, and whether it is new. The user makes the declarations that it repeats.

    It is worked out before any lock is taken. An entry that arrives meanwhile outdates it, as a later one would.
    """
    farm = Farm.objects.get(id=farm.id)
    role = require_member(user, farm)
    if not has_ended(farm, year):
        raise refusal(
            gettext_noop("A statement can be issued once its year has ended. Until then there is a draft."), "year"
        )
    if not logbook.enrolments(farm.stables.all()).filter(year=year).exists():
        raise refusal(gettext_noop("No stable is enrolled for this year, so there is nothing to state."), "year")
    previous = selectors.versions(farm.id, year).first()
    content, reaches = compose(farm, year)
    superseded = previous and what_supersedes(previous, content, reason)
    if previous and not superseded:
        return previous, False
    statement = Statement(
        farm=farm,
        year=year,
        version=previous.version + 1 if previous else 1,
        language=language,
        issued_at=datetime.fromisoformat(content["as_of"]),
        totals=content["totals"],
        content=content,
        reaches=reaches,
    )
    content["issuance"] = Issuance(
        id=str(statement.id),
        version=statement.version,
        language=language,
        author={"id": str(user.id), "role": role.value, "name": str(user)},
        check_url=public_url() + reverse("check-statement", args=[statement.check_code]),
        supersedes=superseded or None,
    )
    with transaction.atomic():
        require_member(user, lock_farm(farm.id))
        if selectors.versions(farm.id, year).first() == previous:
            require_open(farm.id, year)
            _store(statement)
            return statement, True
    return issue(user=user, farm=farm, year=year, language=language, reason=reason)


def _store(statement: Statement) -> None:
    statement.save(force_insert=True)
    # The new version is under the newest rules, so these years no longer keep older ones.
    kept = Assessment.objects.filter(stable__farm=statement.farm_id, year=statement.year, result__has_key="newer_rules")
    for stable_id in list(kept.values_list("stable", flat=True)):
        transaction.on_commit(partial(queue_assessment, stable_id), robust=True)
    kept.update(expires_at=statement.issued_at)
    transaction.on_commit(lambda: queue_files(statement.id), robust=True)


def what_supersedes(previous: Statement, content: Content, reason: str = "") -> Superseded | None:
    """Return nothing if a new version would say what the previous one does."""
    changes, found = changes_since(previous), differences(previous.content, content)
    if not (changes or found or is_judged_otherwise(previous, content["judgement"])):
        return None
    count, entries = later_entries(changes)
    return Superseded(
        id=str(previous.id),
        version=previous.version,
        reason=reason,
        differences=found,
        entry_count=count,
        entries=entries,
    )
