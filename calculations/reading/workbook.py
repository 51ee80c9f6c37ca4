"""XLSX, XLS and ODS."""

import io
import re
import zipfile
import zlib
from datetime import date, datetime, time, timedelta

from python_calamine import (
    CalamineError,
    CalamineSheet,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from calculations import limits
from calculations.messages import gettext_noop, refusal
from calculations.reading.grid import Grid, Marks, Sheet, check_size
from calculations.reading.marks import column_number, marks_of

ZIP, COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
SIGNATURES = (ZIP, COMPOUND_FILE)
ENCRYPTED = gettext_noop("The workbook is protected by a password. Save a copy without one.")
DAMAGED = gettext_noop("The workbook is damaged or cut off. Save or download it again.")

XLSX_FILLED_CELL = re.compile(rb'<(?:\w+:)?c\b[^>]*?\br="([A-Z]{1,7})(\d{1,12})"[^>]*(?<!/)>')
ODS_ROW_OR_CELL = re.compile(rb"<table:(table|table-row|table-cell|covered-table-cell)(?=[\s/>])([^>]*)>")
ODS_REPEAT = re.compile(rb'number-(?:rows|columns)-repeated="(\d{1,12})"')
# The library hands a time of 24:00 or more over as this text.
ODS_DURATION = re.compile(r"PT(\d+)H(\d\d)M(\d\d)S")
HALF_A_SECOND = timedelta(milliseconds=500)


def open_workbook(content: bytes) -> list[Sheet]:
    if content.startswith(ZIP):
        format = _check_archive(content)
    elif "EncryptedPackage".encode("utf-16-le") in content:
        raise refusal(ENCRYPTED)
    else:
        format = "xls"
    sheets: list[Sheet] = []
    try:
        with CalamineWorkbook.from_filelike(io.BytesIO(content)) as workbook:
            marks = _marks(content, format)
            for about in workbook.sheets_metadata:
                if about.typ == SheetTypeEnum.WorkSheet:
                    own, before = marks.get(about.name, Marks()), sum(len(sheet.grid) for sheet in sheets)
                    rows = _rows(workbook.get_sheet_by_name(about.name), own, before)
                    is_hidden = about.visible != SheetVisibleEnum.Visible
                    sheets.append(Sheet(about.name or "?", Grid(rows), range(1, len(rows) + 1), format, is_hidden, own))
    except PasswordError:
        raise refusal(ENCRYPTED) from None
    except BaseException as error:
        # On some damage the library panics, and its exception for that is no `Exception`.
        if isinstance(error, CalamineError | OverflowError) or type(error).__name__ == "PanicException":
            raise refusal(DAMAGED) from None
        raise
    return sheets


def _marks(content: bytes, format: str) -> dict[str, Marks]:
    try:
        return marks_of(content, format)
    except Exception:
        # On damage, xlrd raises whatever it runs into. Going on without the marks would let hidden rows earn.
        raise refusal(DAMAGED) from None


def _check_archive(content: bytes) -> str:
    """The library unpacks without bounds, and holds a sheet as one rectangle up to its furthest cell."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            members = archive.infolist()
            if any(member.flag_bits & 1 for member in members):
                raise refusal(ENCRYPTED)
            if sum(member.file_size for member in members) > limits.MAX_UNPACKED_BYTES:
                template = gettext_noop("The workbook is larger than %(limit)s MB when unpacked.")
                raise refusal(template, limit=limits.MAX_UNPACKED_BYTES // 2**20)
            names = set(archive.namelist())
            is_ods = "mimetype" in names and b"spreadsheet" in archive.read("mimetype")
            if not is_ods and "xl/workbook.xml" not in names:
                raise refusal(gettext_noop("This is an archive or another document, not a workbook."))
            for member in members:
                # Reading also proves the size that the member states.
                part = archive.read(member)
                if member.filename == "META-INF/manifest.xml" and b"encryption-data" in part:
                    raise refusal(ENCRYPTED)
                if is_ods and member.filename == "content.xml":
                    _check_ods_extent(part)
                elif not is_ods:
                    _check_xlsx_extent(part)
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, OSError, UnicodeError):
        raise refusal(DAMAGED) from None
    return "ods" if is_ods else "xlsx"


def _check_xlsx_extent(xml: bytes) -> None:
    last_row, columns = 0, set()
    for cell in XLSX_FILLED_CELL.finditer(xml):
        columns.add(cell[1])
        last_row = max(last_row, int(cell[2]))
    check_size(last_row, max(map(column_number, columns), default=0))


def _check_ods_extent(xml: bytes) -> None:
    row = column = widest = 0
    for tag in ODS_ROW_OR_CELL.finditer(xml):
        repeat = int(found[1]) if (found := ODS_REPEAT.search(tag[2])) else 1
        if tag[1] == b"table":
            row = widest = 0
        elif tag[1] == b"table-row":
            row, column = row + repeat, 0
        else:
            column += repeat
            if b"value-type" in tag[2]:
                widest = max(widest, column)
                check_size(row, widest)


def _rows(sheet: CalamineSheet, marks: Marks, rows_before: int) -> list[list[str]]:
    if sheet.end is None:
        return []
    height, width = (max(ends) + 1 for ends in zip(sheet.end, *marks.errors, strict=True))
    check_size(rows_before + height, width)
    rows = [[_text(cell) for cell in row] for row in sheet.to_python(skip_empty_area=False)]
    if marks.errors:
        rows = [row + [""] * (width - len(row)) for row in (*rows, *[[]] * (height - len(rows)))]
    for (index, column), error in marks.errors.items():
        rows[index][column] = error
    merged = [
        (first, last, column) for (first, column), (last, until) in sheet.merged_cell_ranges or () if column == until
    ]
    # A date merged over several rows belongs to each of them.
    for first, last, column in (*merged, *marks.merged):
        if first < len(rows) and column < len(rows[first]):
            for row in rows[first + 1 : last + 1]:
                row[column] = rows[first][column]
    return rows


def _text(cell: str | float | date | time | timedelta) -> str:
    """Times are rounded to the second: a workbook holds them as binary fractions of a day."""
    if isinstance(cell, str):
        duration = ODS_DURATION.fullmatch(cell)
        return ":".join(duration.groups()) if duration else cell
    if isinstance(cell, time):
        cell = datetime.combine(date.min, cell) - datetime.combine(date.min, time.min)
    if isinstance(cell, date) and cell.year <= 1904:
        # A time of 24:00 or more, which lands on the first days of the workbook's calendar.
        moment = cell if isinstance(cell, datetime) else datetime.combine(cell, time.min)
        cell = moment - datetime.combine(date(1899, 12, 31) if cell.year < 1904 else date(1904, 1, 1), time.min)
    if isinstance(cell, timedelta):
        minutes, seconds = divmod(round(cell.total_seconds()), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    if isinstance(cell, datetime):
        return (cell + HALF_A_SECOND).isoformat(timespec="seconds")
    if isinstance(cell, date):
        return cell.isoformat()
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)
