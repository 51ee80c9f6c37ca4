from datetime import date
from typing import Any

from django import template
from django.db.models import QuerySet

from calculations.vocabulary import Kind
from compliance.accounts.models import User
from compliance.inspections import wording
from compliance.inspections.models import Check, Visit
from compliance.inspections.selectors.cases import cases, still_open
from compliance.inspections.selectors.visits import recently_observed, visits
from compliance.inspections.services.force_majeure import may_withdraw
from compliance.logbook import selectors as logbook
from compliance.logbook.checklist import Point
from compliance.logbook.models import Entry
from compliance.registry.models import Farm, Stable

register = template.Library()
register.filter(wording.reasons)
register.filter(wording.observation_context)
register.filter(wording.observation_title)
register.filter(wording.stretch_text)
register.filter(wording.gap_labels)
register.filter(may_withdraw)


@register.filter
def point_text(check: Check) -> str:
    return Point(check.point, terms=check.terms).text


@register.simple_tag
def ruled_out_in(stable: Stable, year: int) -> QuerySet[Entry]:
    return logbook.records_between(
        logbook.records(stable, kind=Kind.DISALLOWED), stable, date(year, 1, 1), date(year, 12, 31)
    )


@register.simple_tag
def visit_under_way(user: User, farm: Farm) -> Visit | None:
    return visits(user).filter(farm=farm, finished_at=None).exclude(started_at=None).first()


@register.inclusion_tag("inspections/asked.html")
def asked_of(user: User, farm: Farm | None = None) -> dict[str, Any]:
    """Return a farmer's open cases, and the recent visits that changed something, for the dashboard."""
    if not user.is_farmer:
        return {}
    of_the_farm = {"farm": farm} if farm else {}
    return {
        "cases": still_open(cases(user)).filter(**of_the_farm),
        "visits": recently_observed(user).filter(**of_the_farm),
    }
