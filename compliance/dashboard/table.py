"""The adviser's table, as a page and as a file."""

from collections.abc import Iterator
from decimal import Decimal
from functools import cache
from uuid import UUID

from django import forms
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone
from django.utils.html import escape
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from calculations import limits
from compliance.accounts.access import signed_in
from compliance.dashboard.portfolio import COLUMNS, STATEMENT_STATES, Row, rows_of, sorted_rows
from compliance.files.exports.spreadsheets import table_download
from compliance.registry import selectors as registry
from compliance.registry.access import require_farmer
from compliance.web.forms import SearchForm
from compliance.web.language import LANGUAGE

ANY_ID = UUID(int=0)


class TableForm(SearchForm):
    year = forms.IntegerField(required=False, min_value=limits.FIRST_YEAR, max_value=limits.LAST_YEAR)
    sort = forms.CharField(required=False)
    attention = forms.BooleanField(required=False)


def _chosen_rows(request: HttpRequest, form: TableForm) -> tuple[int, list[Row], int]:
    """Return the year, the rows to show, and how many need attention."""
    user, chosen = signed_in(request), form.cleaned_data if form.is_valid() else {}
    require_farmer(user)
    year = chosen.get("year") or timezone.localdate().year
    rows = list(rows_of(registry.search_farms(user, form.text), year))
    worrying = [row for row in rows if row.worries]
    return year, sorted_rows(worrying if chosen.get("attention") else rows, chosen.get("sort", "")), len(worrying)


@require_safe
def table(request: HttpRequest) -> HttpResponse:
    form, this_year = TableForm(request.GET), timezone.localdate().year
    year, rows, worrying = _chosen_rows(request, form)
    sort = request.GET.get("sort", "")
    context = {
        "search": form,
        "year": year,
        "years": sorted({year, this_year - 1, this_year}),
        "columns": [
            (label, f"-{name}" if sort == name else name, {name: "ascending", f"-{name}": "descending"}.get(sort))
            for name, label in COLUMNS.items()
        ],
        "rows": SafeString("".join(_markup(rows, year))),
        "worrying": worrying,
    }
    return render(request, "dashboard/table.html", context)


@require_safe
def export(request: HttpRequest, ending: str) -> FileResponse:
    year, rows, _worrying = _chosen_rows(request, TableForm(request.GET))
    percentages = ("earned", "required", "forecast")
    header = [f"{label} (%)" if name in percentages else str(label) for name, label in COLUMNS.items()]
    cells = [
        [
            *(row.farm, row.stable, row.earned, row.required, row.forecast, row.last_logged),
            *(str(STATEMENT_STATES[row.statement]), row.cases),
            ", ".join(str(label) for name, label in COLUMNS.items() if name in row.worries),
        ]
        for row in rows
    ]
    return table_download(
        _("Your farms"), year, ending, [*header, _("Needs attention")], cells, [30, 22, *[14] * 6, 30]
    )


def _markup(rows: list[Row], year: int) -> Iterator[str]:
    """A template would take longer over the cells than all the rest of the page does."""
    labels = {name: escape(label) for name, label in COLUMNS.items()}
    states = {code: escape(label) for code, label in STATEMENT_STATES.items()}
    farm_url, stable_url = (reverse(route, args=[ANY_ID, year]) for route in ("farm-year", "stable-year"))
    not_enrolled, day = escape(_("Not enrolled")), cache(LANGUAGE.format_date)
    point = LANGUAGE.number("0.0")[1]

    def percent(value: Decimal | None, otherwise: str = "–") -> str:
        return otherwise if value is None else f"{value:f}%".replace(".", point)

    def link(url: str, target: UUID | None, name: str) -> str:
        return f'<a href="{url.replace(str(ANY_ID), str(target))}">{escape(name)}</a>' if target else "–"

    for row in rows:
        cells = {
            "earned": percent(row.earned, not_enrolled),
            "required": percent(row.required),
            "forecast": percent(row.forecast),
            "last_logged": day(row.last_logged) if row.last_logged else "–",
            "statement": states[row.statement],
            "cases": row.cases or "–",
        }
        yield f'<tr><th scope="row">{link(farm_url, row.farm_id, row.farm)}</th>'
        yield f"<td>{link(stable_url, row.stable_id, row.stable)}</td>"
        for name, text in cells.items():
            tone = ' class="attention"' * (name in row.worries)
            yield f'<td data-label="{labels[name]}"{tone}>{text}</td>'
        yield "</tr>"
