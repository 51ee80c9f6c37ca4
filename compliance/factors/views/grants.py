from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from compliance.accounts.access import require_official, signed_in
from compliance.factors import selectors
from compliance.factors.forms import GrantForm
from compliance.factors.services.grants import record_grant, withdraw_grant
from compliance.registry.form_page import form_page
from compliance.web.forms import ReasonForm, SearchForm, posted
from compliance.web.pagination import page_of


def grants(request: HttpRequest, stable_id: UUID) -> HttpResponse:
    user, form = signed_in(request), GrantForm(posted(request))
    stable = selectors.get_stable_for_grants(user, stable_id)
    if form.is_bound:
        require_official(user)

    def submit() -> str:
        record_grant(user=user, stable=stable, **form.fields_with_id())
        return request.path

    campaigns = selectors.campaigns(user).filter(sites__stable=stable)
    return form_page(
        request, form, submit, "factors/grants.html", stable=stable, grants=stable.grants.all(), campaigns=campaigns
    )


def withdraw(request: HttpRequest, stable_id: UUID, grant_id: UUID) -> HttpResponse:
    user, form, back = signed_in(request), ReasonForm(posted(request)), reverse("grants", args=[stable_id])
    grant = get_object_or_404(selectors.get_stable_for_grants(user, stable_id).grants, id=grant_id)
    require_official(user)

    def submit() -> str:
        withdraw_grant(user=user, grant=grant, **form.cleaned_data)
        return back

    return form_page(request, form, submit, title=_("Withdraw a granted factor"), intro=str(grant), back=back)


@require_safe
def find_stable(request: HttpRequest) -> HttpResponse:
    search = SearchForm(request.GET)
    page = page_of(request, selectors.find_stables(signed_in(request), search.text))
    return render(request, "factors/find_stable.html", {"search": search, "page": page})
