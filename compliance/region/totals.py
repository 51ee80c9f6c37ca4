"""Keeping each audience's totals, and reading them."""

from typing import Any

from django.core.exceptions import PermissionDenied
from django.utils import timezone
from django.utils.translation import gettext as _

from compliance.accounts.models import ALL_PROVINCES, Role, User
from compliance.inspections.models import Lead
from compliance.region.adding import Year, add_up
from compliance.region.hiding import for_an_analyst
from compliance.region.models import Totals
from compliance.registry.selectors import all_farms

ADDED_UP_AT_ONCE = 50
"""With no more farms than this, a page adds them up itself."""


def refresh(audience: str) -> Totals:
    is_whole = audience in (ALL_PROVINCES, Role.ANALYST)
    farms = all_farms() if is_whole else all_farms().filter(province__in=[audience, ""])
    this_year = timezone.localdate().year
    enrolled = Lead.objects.filter(farm__in=farms, year__lte=this_year + 1).values_list("year", flat=True).distinct()
    years, earlier = {}, list[Year]()
    for year in sorted({*enrolled} or {this_year}):
        added = add_up(farms, year)
        years[str(year)] = for_an_analyst(added, earlier) if audience == Role.ANALYST else added.totals()
        earlier.append(added)
    return Totals.objects.update_or_create(audience=audience, defaults={"years": years, "farms": farms.count()})[0]


def totals_for(user: User) -> Totals:
    if not (user.is_inspector or user.is_analyst):
        raise PermissionDenied(_("Only an inspector or an analyst can do this."))
    audience = user.area or Role.ANALYST
    return Totals.objects.filter(audience=audience, farms__gt=ADDED_UP_AT_ONCE).first() or refresh(audience)


def overview(user: User, year: int | None = None) -> dict[str, Any]:
    """By default it is of the latest year with a figure that has begun."""
    totals, this_year = totals_for(user), timezone.localdate().year
    begun = [int(one) for one in totals.years if int(one) <= this_year]
    year = year or max(begun, default=this_year)
    nothing = for_an_analyst(Year()) if user.is_analyst else Year().totals()
    trend = [totals.years[str(one)]["total"] | {"code": str(one)} for one in sorted(begun)]
    return {"year": year, "made_at": totals.made_at, "by_year": trend, **totals.years.get(str(year), nothing)}
