"""From a draft to an issued statement. These pages are the farm's own."""

from uuid import UUID

from django.contrib import messages
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import get_language
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from compliance.accounts.access import signed_in
from compliance.logbook.closed_years import acceptances
from compliance.registry.selectors import get_own_farm
from compliance.statements import selectors, services
from compliance.statements.composing import compose
from compliance.statements.document import differences, statement_document
from compliance.statements.document.judgement import verdict_blocks
from compliance.statements.document.summary import farm_label
from compliance.statements.downloads import draft_download
from compliance.statements.evidence.content import Content
from compliance.statements.forms import IssueForm
from compliance.statements.review import reviews
from compliance.web.forms import errors_into, posted


@require_safe
def draft(request: HttpRequest, farm_id: UUID, year: int) -> HttpResponse:
    farm = get_own_farm(signed_in(request), farm_id)
    content = compose(farm, year).content
    context = {
        "farm": farm,
        "year": year,
        "document": statement_document(content),
        "parts": content["stables"],
        "has_ended": services.has_ended(farm, year),
    }
    return render(request, "statements/draft.html", context)


@require_safe
def draft_pdf(request: HttpRequest, farm_id: UUID, year: int) -> FileResponse:
    return draft_download(get_own_farm(signed_in(request), farm_id), year)


def close_year(request: HttpRequest, farm_id: UUID, year: int) -> HttpResponse:
    user = signed_in(request)
    farm = get_own_farm(user, farm_id)
    if not services.has_ended(farm, year):
        return redirect("draft-statement", farm.id, year)
    content, previous = compose(farm, year).content, selectors.versions(farm.id, year).first()
    superseded = previous and services.what_supersedes(previous, content)
    if previous and not superseded:
        messages.info(request, _("Nothing has changed since this statement was issued."))
        return redirect(previous)
    if previous and year in acceptances(farm.id):
        messages.warning(request, _("This year is closed. Ask to reopen it before you issue a new version."))
        return redirect(previous)
    form = IssueForm(posted(request), content=content, supersedes=bool(previous), initial={"language": get_language()})
    if form.is_valid():
        with errors_into(form):
            chosen = {name: form.cleaned_data.get(name, "") for name in ("language", "reason")}
            statement, _is_new = services.issue(user=user, farm=farm, year=year, **chosen)
            messages.success(request, _("The statement is issued. The inspectors of your area can see it."))
            return redirect(statement)
    context = {
        "farm": farm,
        "year": year,
        "totals": content["totals"],
        "can_be_issued": any(part["result"] for part in content["stables"]),
        "reviews": list(reviews(farm, content)),
        "verdict": {"blocks": list(verdict_blocks(content["judgement"], content["stables"], is_running=False))},
        "lacking": [
            farm_label(name) for name in ("address", "enterprise_number", "farm_number") if not content["farm"][name]
        ],
        "lacks_animals": _lacks_animals(content),
        "previous": previous,
        "document": {"blocks": list(differences.changes(superseded))} if superseded else None,
        "form": form,
    }
    return render(request, "statements/close.html", context)


def _lacks_animals(content: Content) -> bool:
    permit = content["judgement"]["permit"]
    enrolled = [part for part in content["stables"] if part["enrolment"]]
    return bool(permit and permit["counts_animals"]) and any(part["animals"]["declared"] is None for part in enrolled)
