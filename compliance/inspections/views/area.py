"""Where to go."""

from typing import TypeVar
from uuid import UUID

from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from compliance.accounts.access import signed_in
from compliance.inspections import downloads
from compliance.inspections.forms.area import SampleForm, SilentFarmsForm, WorkListForm, YearForm
from compliance.inspections.selectors import leads, visits
from compliance.inspections.selectors.silent_farms import silent_farms
from compliance.inspections.services.samples import draw_sample
from compliance.registry.form_page import form_page
from compliance.web.forms import posted
from compliance.web.pagination import page_of

FARMS_SHOWN = 5

Asking = TypeVar("Asking", bound=YearForm)


@require_safe
def work_list(request: HttpRequest) -> HttpResponse:
    form = _asked(request, WorkListForm)
    wanted = form.wanted()
    page = page_of(request, leads.work_list(signed_in(request), **wanted))
    context = {"form": form, "page": page, "year": wanted["year"], "rows": leads.rows(list(page), wanted["year"])}
    context["farms"] = silent_farms(signed_in(request), **wanted)[: FARMS_SHOWN if page.number == 1 else 0]
    return render(request, "inspections/work_list.html", context)


@require_safe
def farms_to_chase(request: HttpRequest) -> HttpResponse:
    form = _asked(request, SilentFarmsForm)
    page = page_of(request, silent_farms(signed_in(request), **form.wanted()))
    return render(request, "inspections/silent_farms.html", {"form": form, "page": page, "year": form.wanted()["year"]})


@require_safe
def export_work_list(request: HttpRequest, ending: str) -> FileResponse:
    return downloads.work_list_download(signed_in(request), _asked(request, WorkListForm).wanted(), ending)


@require_safe
def out_now(request: HttpRequest) -> HttpResponse:
    return render(request, "inspections/out_now.html", {"page": page_of(request, visits.out_now(signed_in(request)))})


def samples(request: HttpRequest) -> HttpResponse:
    user, form = signed_in(request), SampleForm(posted(request))
    page = page_of(request, leads.samples(user).defer("population"))
    return form_page(
        request, form, lambda: draw_sample(user=user, **form.cleaned_data), "inspections/samples.html", page=page
    )


@require_safe
def sample(request: HttpRequest, sample_id: UUID) -> HttpResponse:
    user = signed_in(request)
    sample = get_object_or_404(leads.samples(user), id=sample_id)
    farms = leads.drawn_farms(user, sample)
    visited = leads.last_visits({farm.id for farm in farms})
    context = {"sample": sample, "farms": [(farm, visited.get(farm.id)) for farm in farms]}
    return render(request, "inspections/sample.html", context)


def _asked(request: HttpRequest, form: type[Asking]) -> Asking:
    default = {"year": leads.latest_year(signed_in(request))}
    return form(default | request.GET.dict(), initial=default)
