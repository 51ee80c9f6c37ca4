from datetime import date
from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from calculations import limits
from calculations.vocabulary import FARMS_KINDS
from compliance.accounts.access import signed_in
from compliance.logbook import selectors
from compliance.logbook.by_day import by_day
from compliance.logbook.forms.records import RecordFilterForm
from compliance.logbook.models import AuthorRole
from compliance.registry.access import role_at
from compliance.registry.selectors import get_stable
from compliance.web.pagination import page_of

RECORDS_PER_PAGE = 120
EARLIEST, LATEST = date(limits.FIRST_YEAR, 1, 1), date(limits.LAST_YEAR, 12, 31)


@require_safe
def logbook(request: HttpRequest, stable_id: UUID) -> HttpResponse:
    user = signed_in(request)
    stable = get_stable(user, stable_id)
    wanted = RecordFilterForm(request.GET)
    chosen = dict(wanted.cleaned_data) if wanted.is_valid() else {}
    first, last = chosen.pop("first", None), chosen.pop("last", None)
    records = selectors.records(stable, **chosen)
    if first or last:
        records = selectors.records_between(records, stable, first or EARLIEST, last or LATEST)
    page = page_of(
        request, records if first or last or any(chosen.values()) else selectors.AllRecords(stable), RECORDS_PER_PAGE
    )
    context = {
        "stable": stable,
        "filter": wanted,
        "page": page,
        "days": by_day(page, stable.zone),
        "loggable_kinds": FARMS_KINDS if role_at(user, stable.farm) else [],
    }
    return render(request, "logbook/logbook.html", context)


@require_safe
def record(request: HttpRequest, stable_id: UUID, record_id: UUID) -> HttpResponse:
    """Show a record or an enrolment, with every entry that it ever had."""
    user = signed_in(request)
    stable = get_stable(user, stable_id)
    deciding = selectors.deciding_entry(stable, record_id)
    history = list(selectors.history(stable, record_id).reverse())
    authors = selectors.authors(history)
    context = {
        "stable": stable,
        "deciding": deciding,
        "history": [(entry, authors.get(entry.author_id)) for entry in history],
        "may_amend": role_at(user, stable.farm) and deciding.author_role != AuthorRole.INSPECTOR,
    }
    return render(request, "logbook/record.html", context)


@require_safe
def check_chain(request: HttpRequest, stable_id: UUID) -> HttpResponse:
    stable = get_stable(signed_in(request), stable_id)
    context = {"stable": stable, "head": selectors.head(stable), "first_break": selectors.first_break(stable)}
    return render(request, "logbook/chain.html", context)
