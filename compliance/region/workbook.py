"""Every year's totals, with a sheet for each way of dividing them."""

from decimal import Decimal
from io import BytesIO
from typing import Any

from django.http import FileResponse
from django.utils.text import slugify
from django.utils.translation import gettext as _

from compliance.accounts.models import User
from compliance.files.exports.spreadsheets import workbook
from compliance.region.totals import totals_for
from compliance.region.wording import COUNT_LABELS, HIDDEN, KILOGRAM_LABELS, TABLES, group_label


def overview_download(user: User) -> FileResponse:
    years, content = sorted(totals_for(user).years.items()), BytesIO()
    header = [*COUNT_LABELS.values(), *(f"{label} (kg)" for label in KILOGRAM_LABELS.values())]
    with workbook(content) as book:
        trend = [[int(year), *_figures(tables["total"])] for year, tables in years]
        book.add_sheet(_("Year"), [_("Year"), *header], trend, [8, *[18] * len(header)])
        for table, title in list(TABLES.items())[1:]:
            rows = [
                [int(year), group_label(table, row["code"]), *_figures(row)]
                for year, tables in years
                for row in tables[table]
            ]
            book.add_sheet(str(title), [_("Year"), title, *header], rows, [8, 34, *[18] * len(header)])
    content.seek(0)
    return FileResponse(content, as_attachment=True, filename=slugify(_("Overview")) + ".xlsx")


def _figures(row: dict[str, Any]) -> list[object]:
    return [HIDDEN if row[name] is None else Decimal(row[name]) for name in (*COUNT_LABELS, *KILOGRAM_LABELS)]
