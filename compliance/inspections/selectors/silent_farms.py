"""The farms that the list of enrolled stables cannot show, or that owe something as a whole."""

from typing import Any

from django.db.models import Exists, OuterRef, Q, QuerySet, Value
from django.utils import timezone

from compliance.accounts.access import require_inspector
from compliance.accounts.models import User
from compliance.inspections.models import Lead
from compliance.logbook.models import Entry, YearDecision
from compliance.permits.models import Permit, PermitStatus
from compliance.registry import selectors as registry
from compliance.registry.models import Farm, FarmRole, Membership, Stable
from compliance.statements.evidence.verdict import SiteVerdict
from compliance.statements.models import Statement
from compliance.statements.selectors import newest

GAPS = (
    *("not_claimed", "not_enrolled", "stopped_logging", "not_filed"),
    *("misses_permit", "asks_to_reopen", "permit_to_confirm"),
)


def silent_farms(user: User, *, year: int, q: str = "", province: str = "", gap: str = "", **_: Any) -> QuerySet[Farm]:
    """Each farm has a flag for each of `GAPS`. The work list's other filters are about stables, and do not apply."""
    require_inspector(user)
    of_the_farm, leads = {"farm": OuterRef("id")}, Lead.objects.filter(year=year)
    in_use = Stable.objects.filter(Q(retired_on=None) | Q(retired_on__gt=f"{year}-01-01"), **of_the_farm)
    # A stable that was added after the year and never enrolled for it did not miss it.
    left_out = in_use.filter(~Exists(leads.filter(stable=OuterRef("id"))), created_at__year__lte=year)
    permitted = Permit.objects.filter(reviews__status=PermitStatus.CONFIRMED, **of_the_farm).exclude(last_year__lt=year)
    is_free_to_stop = ~Exists(permitted) & Q(is_registered=False)
    has_stopped = Exists(Stable.objects.filter(**of_the_farm)) & ~Exists(in_use) & is_free_to_stop
    filed = Statement.objects.filter(year=year, **of_the_farm)
    missing = newest(filed).filter(content__judgement__verdict__in=[SiteVerdict.DIFFERS, SiteVerdict.FALLS_SHORT])
    has_begun = Q(is_registered=True) | Q(created_at__year__lte=year)
    has_begun |= Q(Exists(Entry.objects.enrolments().filter(stable__farm=OuterRef("id"), year__lte=year)))
    answered = YearDecision.objects.filter(farm=OuterRef("farm"), year=OuterRef("year"), id__gt=OuterRef("id"))
    requests = YearDecision.objects.filter(~Exists(answered), kind=YearDecision.Kind.REQUESTED, **of_the_farm)
    has_ended = year < timezone.localdate().year

    found = registry.farms(user).filter(has_begun, ~has_stopped).exclude(reports_until__lt=year)
    for word in registry.words_to_search(q):
        found = found.filter(id__in=registry.search_farms(user, word))
    found = found.filter(Q(province=province) if province else Q()).annotate(
        not_claimed=~Exists(Membership.objects.filter(role=FarmRole.OWNER, **of_the_farm)),
        not_enrolled=~Exists(leads.filter(**of_the_farm)) | Exists(left_out),
        stopped_logging=Exists(leads.filter(quiet_since__isnull=False, **of_the_farm)),
        not_filed=~Exists(filed) if has_ended else Value(False),
        misses_permit=Exists(missing),
        asks_to_reopen=Exists(requests),
        permit_to_confirm=Exists(Permit.objects.filter(reviews=None, **of_the_farm)),
    )
    return found.filter(Q(*((name, True) for name in ([gap] if gap else GAPS)), _connector=Q.OR))


def gaps_of(farm: Farm) -> list[str]:
    return [gap for gap in GAPS if getattr(farm, gap)]
