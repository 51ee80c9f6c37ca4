from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from compliance.accounts.access import signed_in
from compliance.inspections.forms.area import YearForm
from compliance.region import charts, totals
from compliance.region.hiding import FEWEST_FARMS
from compliance.region.workbook import overview_download


@require_safe
def overview(request: HttpRequest) -> HttpResponse:
    found = totals.overview(signed_in(request), YearForm(request.GET).wanted().get("year"))
    context = {**found, "headline": charts.headline(found["total"]), "charts": charts.of(found), "fewest": FEWEST_FARMS}
    return render(request, "region/overview.html", context)


@require_safe
def export_overview(request: HttpRequest) -> FileResponse:
    return overview_download(signed_in(request))
