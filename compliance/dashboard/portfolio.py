"""An adviser's farms as one table. It reads only what jobs have worked out, so many farms cost little."""

from collections import Counter
from collections.abc import Callable, Iterator
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple
from uuid import UUID

from django.db.models import OuterRef, QuerySet, Subquery
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from compliance.accounts.models import User
from compliance.assessments.selectors import target_of
from compliance.inspections.models import Case, Lead
from compliance.inspections.selectors.cases import still_open
from compliance.logbook.models import Entry
from compliance.registry import selectors as registry
from compliance.registry.models import Farm, FarmRole
from compliance.statements.models import Statement

ISSUED, OUTDATED, DUE = "issued", "outdated", "due"
STATEMENT_STATES = {OUTDATED: _("Outdated"), DUE: _("Not issued"), ISSUED: _("Issued"), "": "–"}


class Row(NamedTuple):
    farm_id: UUID
    farm: str
    stable_id: UUID | None
    stable: str
    earned: Decimal | None
    required: Decimal | None
    forecast: Decimal | None
    last_logged: date | None
    statement: str
    cases: int
    worries: frozenset[str]
    """These columns need attention."""


COLUMNS = {
    "farm": _("Farm"),
    "stable": _("Stable"),
    "earned": _("Earned"),
    "required": _("Required"),
    "forecast": _("Forecast"),
    "last_logged": _("Last logged"),
    "statement": _("Statement"),
    "cases": _("Open cases"),
}


def works_from_the_table(user: User) -> bool:
    return user.is_farmer and (user.memberships.count() > registry.MOST_FARMS_AS_CARDS or only_advises(user))


def only_advises(user: User) -> bool:
    return set(user.memberships.values_list("role", flat=True)) == {FarmRole.ADVISER}


def sorted_rows(rows: list[Row], sort: str) -> list[Row]:
    """A column's name sorts up, and with a minus down. Empty cells come last either way."""
    column = sort.removeprefix("-")
    if column not in COLUMNS:
        return rows
    filled = [row for row in rows if getattr(row, column) is not None]
    filled.sort(key=_key(column), reverse=sort != column)
    return filled + [row for row in rows if getattr(row, column) is None]


def _key(column: str) -> Callable[[Row], Any]:
    if column == "statement":
        return lambda row: list(STATEMENT_STATES).index(row.statement)
    return lambda row: value.casefold() if isinstance(value := getattr(row, column), str) else value


def rows_of(farms: QuerySet[Farm], year: int) -> Iterator[Row]:
    """The statement is that of the last year that has ended, up to `year`."""
    today, zone = timezone.localdate(), timezone.get_current_timezone()
    stated_year, ids = min(year, today.year - 1), farms.values("id")
    leads = Lead.objects.filter(farm__in=ids, year__in=[year, stated_year]).values_list(
        "stable", "year", "reduction_percent", "required_percent", "committed_percent",
        "assessment__forecast__expected_percent", "quiet_since", "is_short",
    )  # fmt: skip
    figures = {(lead[0], lead[1]): lead[2:] for lead in leads}
    issued = Statement.objects.filter(farm__in=ids, year=stated_year).order_by("version")
    copies = issued.values_list("farm", "status_copy__is_outdated")
    statements = {farm_id: OUTDATED if is_outdated else ISSUED for farm_id, is_outdated in copies}
    cases = Counter(still_open(Case.objects.filter(farm__in=ids)).order_by().values_list("farm", flat=True))
    last = Entry.objects.records().filter(stable=OuterRef("stables")).order_by("-sequence").values("recorded_at")[:1]
    stables = list(
        farms.order_by("name", "id", "stables__name").values_list(
            "id", "name", "stables", "stables__name", "stables__retired_on", Subquery(last)
        )
    )
    must_state = {stable[0] for stable in stables if (stable[2], stated_year) in figures}
    for farm_id, farm, stable_id, stable, retired_on, logged_at in stables:
        if retired_on and retired_on <= date(year, 1, 1):
            continue
        earned, required, committed, forecast, quiet_since, is_short = figures.get((stable_id, year), (None,) * 6)
        target = target_of(*(Decimal(text) if text else None for text in (required, committed)))
        forecast = forecast if year == today.year else None
        statement = statements.get(farm_id, DUE if farm_id in must_state else "")
        worries = {
            "earned": earned is None or (year < today.year and is_short),
            "forecast": forecast is not None and forecast < (target or 0),
            "last_logged": quiet_since,
            "statement": statement in (DUE, OUTDATED),
            "cases": cases[farm_id],
        }
        yield Row(
            *(farm_id, farm, stable_id, stable or "", earned, target, forecast),
            *(logged_at and logged_at.astimezone(zone).date(), statement, cases[farm_id]),
            frozenset(column for column, applies in worries.items() if applies),
        )
