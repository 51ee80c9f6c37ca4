"""The farms that the list of enrolled stables cannot show, or that owe something as a whole."""

from typing import Any

from django.db.models import Exists, OuterRef, Q, QuerySet, Value
from django.utils import timezone

from compliance.accounts.access import require_inspector
from compliance.accounts.models import User
from compliance.inspections.models import Case, Lead
from compliance.inspections.models.cases import StepKind
from compliance.logbook.models import Entry, YearDecision
from compliance.permits.models import Permit, PermitStatus
from compliance.registry import selectors as registry
from compliance.registry.models import Farm, FarmRole, Membership, Stable
from compliance.statements.evidence.verdict import SiteVerdict
from compliance.statements.models import Statement
from compliance.statements.selectors import newest, outdated_statements

GAPS = (
    *("not_claimed", "not_enrolled", "stopped_logging", "not_filed"),
    *("misses_permit", "statement_outdated", "case_referred", "asks_to_reopen", "permit_to_confirm"),
)


def must_report(farms: QuerySet[Farm], year: int) -> QuerySet[Farm]:
    of_the_farm = {"farm": OuterRef("id")}
    permitted = Permit.objects.filter(reviews__status=PermitStatus.CONFIRMED, **of_the_farm).exclude(last_year__lt=year)
    is_free_to_stop = ~Exists(permitted) & Q(is_registered=False)
    has_stopped = Exists(Stable.objects.filter(**of_the_farm)) & ~Exists(_in_use(year)) & is_free_to_stop
    has_begun = Q(is_registered=True) | Q(created_at__year__lte=year)
    has_begun |= Q(Exists(Entry.objects.enrolments().filter(stable__farm=OuterRef("id"), year__lte=year)))
    return farms.filter(has_begun, ~has_stopped).exclude(reports_until__lt=year)


def _in_use(year: int) -> QuerySet[Stable]:
    return Stable.objects.filter(Q(retired_on=None) | Q(retired_on__gt=f"{year}-01-01"), farm=OuterRef("id"))


def silent_farms(user: User, *, year: int, q: str = "", province: str = "", gap: str = "", **_: Any) -> QuerySet[Farm]:
    """Each farm has a flag for each of `GAPS`. The work list's other filters are about stables, and do not apply."""
    require_inspector(user)
    of_the_farm, leads = {"farm": OuterRef("id")}, Lead.objects.filter(year=year)
    # A stable that was added after the year and never enrolled for it did not miss it.
    left_out = _in_use(year).filter(~Exists(leads.filter(stable=OuterRef("id"))), created_at__year__lte=year)
    filed = Statement.objects.filter(year=year, **of_the_farm)
    missing = newest(filed).filter(content__judgement__verdict__in=[SiteVerdict.DIFFERS, SiteVerdict.FALLS_SHORT])
    answered = YearDecision.objects.filter(farm=OuterRef("farm"), year=OuterRef("year"), id__gt=OuterRef("id"))
    requests = YearDecision.objects.filter(~Exists(answered), kind=YearDecision.Kind.REQUESTED, **of_the_farm)
    has_ended = year < timezone.localdate().year

    found = must_report(registry.farms(user), year)
    for word in registry.words_to_search(q):
        found = found.filter(id__in=registry.search_farms(user, word))
    found = found.filter(Q(province=province) if province else Q()).annotate(
        not_claimed=~Exists(Membership.objects.filter(role=FarmRole.OWNER, **of_the_farm)),
        not_enrolled=~Exists(leads.filter(**of_the_farm)) | Exists(left_out),
        stopped_logging=Exists(leads.filter(quiet_since__isnull=False, **of_the_farm)),
        not_filed=~Exists(filed) if has_ended else Value(False),
        misses_permit=Exists(missing),
        statement_outdated=Exists(outdated_statements().filter(**of_the_farm)),
        case_referred=Exists(Case.objects.filter(state=StepKind.REFERRED, **of_the_farm)),
        asks_to_reopen=Exists(requests),
        permit_to_confirm=Exists(Permit.objects.filter(reviews=None, **of_the_farm)),
    )
    return found.filter(Q(*((name, True) for name in ([gap] if gap else GAPS)), _connector=Q.OR))


def gaps_of(farm: Farm) -> list[str]:
    return [gap for gap in GAPS if getattr(farm, gap)]
