from typing import Any

from django import template

from compliance.accounts.models import User
from compliance.inspections import wording
from compliance.inspections.checklist import Point
from compliance.inspections.models import Check, Visit
from compliance.inspections.selectors.cases import cases, still_open
from compliance.inspections.selectors.visits import recently_observed, visits
from compliance.inspections.services.force_majeure import may_withdraw
from compliance.registry.models import Farm

register = template.Library()
register.filter(wording.reasons)
register.filter(wording.observation_context)
register.filter(may_withdraw)


@register.filter
def point_text(check: Check) -> str:
    return Point(check.point, terms=check.terms).text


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
