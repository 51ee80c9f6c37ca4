from uuid import UUID

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.template.loader import render_to_string
from django.views.decorators.http import require_safe

from compliance.accounts.access import signed_in
from compliance.logbook.models import WaitingRecord
from compliance.registry.access import role_at
from compliance.registry.selectors import search_farms
from compliance.statements import downloads, selectors
from compliance.statements.document import statement_document
from compliance.statements.forms import StatementFilter
from compliance.statements.models import FILES_PER_STATEMENT
from compliance.web.errors import Conflict
from compliance.web.limits import seconds_to_wait

STATEMENTS_PER_PAGE = 20
CHECKS_PER_MINUTE = 30


@require_safe
def statements(request: HttpRequest) -> HttpResponse:
    user, wanted = signed_in(request), StatementFilter(request.GET)
    found = selectors.newest(selectors.statements(user)).filter(farm__in=search_farms(user, wanted.text)).defer(None)
    if wanted.is_valid() and wanted.cleaned_data["year"]:
        found = found.filter(year=wanted.cleaned_data["year"])
    page = Paginator(found, STATEMENTS_PER_PAGE).get_page(request.GET.get("page"))
    context = {"filter": wanted, "page": page, "statuses": [selectors.Status(statement) for statement in page]}
    return render(request, "statements/statements.html", context)


@require_safe
def statement(request: HttpRequest, statement_id: UUID) -> HttpResponse:
    user = signed_in(request)
    statement = selectors.get_statement(user, statement_id)
    status = selectors.Status(statement)
    context = {
        "statement": statement,
        "farm": statement.farm,
        "status": status,
        "document": statement_document(
            statement.content, signer=status.signer, is_current=status.code == selectors.CURRENT
        ),
        "languages": [(code, name) for code, name in settings.LANGUAGES if code in status.signers],
        "versions": selectors.versions(statement.farm_id, statement.year),
        "waiting": WaitingRecord.objects.filter(stable__farm=statement.farm, year=statement.year).count(),
        "may_issue": role_at(user, statement.farm),
        "is_updating": len(status.signers) < FILES_PER_STATEMENT and not status.document_failure,
    }
    return render(request, "statements/statement.html", context)


@require_safe
def pdf(request: HttpRequest, statement_id: UUID) -> HttpResponseBase:
    try:
        return downloads.pdf_download(signed_in(request), statement_id, request.GET.get("language"))
    except Conflict:
        return redirect("statement", statement_id)


@require_safe
def bundle(request: HttpRequest, statement_id: UUID) -> HttpResponseBase:
    try:
        return downloads.bundle_download(signed_in(request), statement_id)
    except Conflict:
        return redirect("statement", statement_id)


@login_not_required
@require_safe
def check(request: HttpRequest, code: str) -> HttpResponse:
    """Anyone who holds the paper may open this. The template is given nothing that would name the farm."""
    if wait := seconds_to_wait(f"check:{request.META['REMOTE_ADDR']}", CHECKS_PER_MINUTE):
        return HttpResponse(render_to_string("429.html", request=request), status=429, headers={"Retry-After": wait})
    statement = selectors.find_by_check_code(code)
    shown = {}
    if statement:
        status = selectors.Status(statement)
        shown = {
            "year": statement.year,
            "totals": statement.totals,
            "verdict": statement.verdict,
            "status": status.code,
        }
        if today := status.today:
            shown["today"] = {"totals": today["totals"], "judgement": {"verdict": today["judgement"]["verdict"]}}
    response = render(request, "statements/check.html", shown, status=200 if shown else 404)
    response.headers["X-Robots-Tag"] = "noindex"
    return response
