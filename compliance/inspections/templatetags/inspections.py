import re
from datetime import date
from typing import Any
from urllib.parse import quote

from django import template
from django.db.models import QuerySet

from calculations.vocabulary import Kind
from compliance.accounts.models import User
from compliance.inspections import wording
from compliance.inspections.models import Check, Lead, Visit
from compliance.inspections.screening.wording import signal_text
from compliance.inspections.screening.year import Signal
from compliance.inspections.selectors.cases import cases, news_for_the_farm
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
register.filter(wording.reading_of)
register.filter(wording.provenance)
register.filter(signal_text)
register.filter(may_withdraw)


@register.filter
def point_text(check: Check) -> str:
    return Point(check.point, terms=check.terms).text


@register.simple_tag(takes_context=True)
def route_to(context: template.Context, address: str) -> str:
    """Android lets its user pick the app. Apple's devices know no such link, and computers have no such app."""
    agent = context["request"].headers.get("User-Agent", "")
    if "Android" in agent:
        return f"geo:0,0?q={quote(address)}"
    if "Mac OS X" in agent:
        return f"https://maps.apple.com/?daddr={quote(address)}"
    return f"https://www.openstreetmap.org/search?query={quote(address)}"


@register.filter
def dialled(phone: str) -> str:
    return re.sub("[^0-9+]", "", phone.replace("(0)", ""))


@register.simple_tag
def ruled_out_in(stable: Stable, year: int) -> QuerySet[Entry]:
    return logbook.records_between(
        logbook.records(stable, kind=Kind.DISALLOWED), stable, date(year, 1, 1), date(year, 12, 31)
    )


@register.simple_tag
def signals_for(user: User, stable: Stable, year: int) -> list[Signal]:
    leads = Lead.objects.filter(stable=stable, year=year).values_list("signals", flat=True)
    return (leads.first() if user.is_inspector else None) or []


@register.simple_tag
def visit_under_way(user: User, farm: Farm) -> Visit | None:
    return visits(user).filter(farm=farm, finished_at=None).exclude(started_at=None).first()


@register.inclusion_tag("inspections/asked.html")
def asked_of(user: User, farm: Farm | None = None) -> dict[str, Any]:
    """Return a farmer's cases that are open or unread, and each farm's last recent visit with an observation."""
    if not user.is_farmer:
        return {}
    of_the_farm = {"farm": farm} if farm else {}
    shown = news_for_the_farm(cases(user)).filter(**of_the_farm)
    # A case leads to its visit, which then needs no notice of its own.
    with_a_case = {case.visit_id for case in shown}
    last = {one.farm_id: one for one in recently_observed(user).filter(**of_the_farm).reverse()}.values()
    return {"user": user, "farm": farm, "cases": shown, "visits": [one for one in last if one.id not in with_a_case]}
