from calendar import monthrange
from datetime import date
from io import BytesIO
from tempfile import TemporaryFile
from uuid import UUID

from django import forms
from django.conf import settings
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import translation
from django.utils.text import slugify
from django.views.decorators.http import require_safe

from calculations.reading.columns import DAY_SHEET
from compliance.accounts.access import signed_in
from compliance.accounts.models import User
from compliance.files import labels
from compliance.files.exports import blanks
from compliance.files.exports.farm import write_farm
from compliance.files.exports.year import YearExport
from compliance.logbook import selectors as logbook
from compliance.registry.selectors import get_farm, get_stable

YEAR_FORMATS = {"csv": YearExport.csv, "json": YearExport.json, "xlsx": YearExport.xlsx}
BLANK_FORMATS = {"csv": blanks.blank_csv, "xlsx": blanks.blank_workbook}


def year_download(user: User, stable_id: UUID, year: int, ending: str) -> FileResponse:
    stable = get_stable(user, stable_id)
    if ending not in YEAR_FORMATS or logbook.enrolment(stable, year) is None:
        raise Http404
    content = BytesIO(YEAR_FORMATS[ending](YearExport(stable, year)))
    return FileResponse(content, as_attachment=True, filename=f"{slugify(stable.name) or 'stalboek'}-{year}.{ending}")


def farm_download(user: User, farm_id: UUID) -> FileResponse:
    farm = get_farm(user, farm_id)
    archive = TemporaryFile()  # noqa: SIM115 - the response closes it
    write_farm(farm, archive)
    archive.seek(0)
    return FileResponse(archive, as_attachment=True, filename=f"{slugify(farm.name) or 'stalboek'}.zip")


@require_safe
def export_year(request: HttpRequest, stable_id: UUID, year: int, ending: str) -> FileResponse:
    return year_download(signed_in(request), stable_id, year, ending)


@require_safe
def export_farm(request: HttpRequest, farm_id: UUID) -> FileResponse:
    return farm_download(signed_in(request), farm_id)


@require_safe
def template(request: HttpRequest, language: str, layout: str, ending: str) -> FileResponse:
    if language not in dict(settings.LANGUAGES) or layout not in labels.LAYOUTS or ending not in BLANK_FORMATS:
        raise Http404
    with translation.override(language):
        content, name = BLANK_FORMATS[ending](layout), slugify(labels.LAYOUTS[layout])
    return FileResponse(BytesIO(content), as_attachment=True, filename=f"{name}.{ending}")


class MonthForm(forms.Form):
    day = forms.DateField()


@require_safe
def month_sheet(request: HttpRequest, stable_id: UUID) -> HttpResponse:
    stable = get_stable(signed_in(request), stable_id)
    chosen = MonthForm(request.GET)
    day = chosen.cleaned_data["day"] if chosen.is_valid() else stable.today()
    days = [date(day.year, day.month, number + 1) for number in range(monthrange(day.year, day.month)[1])]
    return render(
        request, "files/month_sheet.html", {"stable": stable, "days": days, "headers": blanks.headers(DAY_SHEET)}
    )
