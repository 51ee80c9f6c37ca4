"""Writing CSV files and workbooks in which users' text stays text."""

import csv
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import date, datetime
from decimal import Decimal
from io import BytesIO, StringIO
from typing import IO, Any

import xlsxwriter
from django.http import FileResponse, Http404
from django.utils.text import slugify

from calculations.reading.formulas import guard

Row = Sequence[object]


def as_csv(rows: Iterable[Row], delimiter: str = ",") -> bytes:
    """Start with a byte-order mark, without which Excel takes the file for a Windows code page."""
    text = StringIO()
    writer = csv.writer(text, delimiter=delimiter)
    writer.writerows([guard(cell) if isinstance(cell, str) else cell for cell in row] for row in rows)
    return text.getvalue().encode("utf-8-sig")


class Workbook:
    def __init__(self, book: Any) -> None:
        self._book = book
        self._header = book.add_format({"bold": True, "font_color": "#ffffff", "bg_color": "#1c4430"})
        self._formats = {
            date: book.add_format({"num_format": "dd/mm/yyyy", "align": "left"}),
            datetime: book.add_format({"num_format": "dd/mm/yyyy hh:mm:ss", "align": "left"}),
        }

    def add_sheet(self, name: str, header: Row, rows: Iterable[Row], widths: Sequence[int]) -> None:
        sheet = self._book.add_worksheet(name)
        for column, (title, width) in enumerate(zip(header, widths, strict=True)):
            sheet.set_column(column, column, width)
            sheet.write_string(0, column, str(title), self._header)
        line = 0
        for line, row in enumerate(rows, start=1):
            for column, cell in enumerate(row):
                if isinstance(cell, date):
                    sheet.write_datetime(line, column, cell, self._formats[type(cell)])
                elif isinstance(cell, int | Decimal):
                    sheet.write_number(line, column, cell)
                elif cell:
                    self._write_text(sheet, line, column, str(cell))
        sheet.freeze_panes(1, 0)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        if line:
            sheet.autofilter(0, 0, line, len(header) - 1)

    def _write_text(self, sheet: Any, line: int, column: int, text: str) -> None:
        if text.startswith("<r>") and text.endswith("</r>"):
            # The library takes such a string for its own markup, and would write it unescaped.
            sheet.write_rich_string(line, column, text[:1], text[1:2], text[2:])
        else:
            sheet.write_string(line, column, text)


@contextmanager
def workbook(target: IO[bytes]) -> Iterator[Workbook]:
    with xlsxwriter.Workbook(target, {"in_memory": True}) as book:
        yield Workbook(book)


def table_download(
    title: str, year: int, ending: str, header: Row, rows: Iterable[Row], widths: Sequence[int]
) -> FileResponse:
    if ending not in ("csv", "xlsx"):
        raise Http404
    content = BytesIO()
    if ending == "csv":
        content.write(as_csv([header, *rows]))
    else:
        with workbook(content) as book:
            book.add_sheet(str(year), header, rows, widths)
    content.seek(0)
    return FileResponse(content, as_attachment=True, filename=f"{slugify(title)}-{year}.{ending}")
