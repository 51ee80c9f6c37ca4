"""Made-up files, with real date and time cells where the format has them."""

from datetime import date, datetime, time, timedelta
from io import BytesIO

import xlsxwriter
import xlwt
from odf.opendocument import OpenDocumentSpreadsheet
from odf.table import Table, TableCell, TableRow
from odf.text import P

CELL_FORMATS = {date: "dd/mm/yyyy", datetime: "dd/mm/yyyy hh:mm", time: "hh:mm", timedelta: "[h]:mm"}


def robot_log(days, written="%Y-%m-%d %H:%M:%S"):
    first = datetime.fromisoformat("2025-03-01T00:07:30")
    passes = (first + timedelta(hours=2 * number) for number in range(12 * days))
    return "\n".join(["Timestamp,Status", *(f"{at:{written}},Completed" for at in passes), ""]).encode()


def cells(sheet):
    return (
        (line, column, cell) for line, row in enumerate(sheet) for column, cell in enumerate(row) if cell is not None
    )


def xlsx(sheets, finish=lambda book: None, **options):
    content = BytesIO()
    with xlsxwriter.Workbook(content, options) as book:
        formats = {kind: book.add_format({"num_format": format}) for kind, format in CELL_FORMATS.items()}
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for line, column, cell in cells(rows):
                sheet.write(line, column, cell, formats.get(type(cell)))
        finish(book)
    return content.getvalue()


def xls(sheets):
    content, book = BytesIO(), xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for line, column, cell in cells(rows):
            style = xlwt.easyxf(num_format_str=CELL_FORMATS.get(type(cell), "General"))
            sheet.write(line, column, cell / timedelta(days=1) if isinstance(cell, timedelta) else cell, style)
    book.save(content)
    return content.getvalue()


def ods(sheets, *, repeat_rows=1):
    content, book = BytesIO(), OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        table = Table(name=name)
        for row in rows:
            table.addElement(line := TableRow(numberrowsrepeated=repeat_rows))
            for cell in row:
                line.addElement(ods_cell(cell))
        book.spreadsheet.addElement(table)
    book.write(content)
    return content.getvalue()


def ods_cell(value):
    if isinstance(value, date):
        return TableCell(valuetype="date", datevalue=value.isoformat())
    if isinstance(value, time):
        return TableCell(valuetype="time", timevalue=f"PT{value:%HH%MM%SS}")
    if isinstance(value, timedelta):
        return TableCell(valuetype="time", timevalue=f"PT{value // timedelta(hours=1)}H00M00S")
    if isinstance(value, int | float):
        return TableCell(valuetype="float", value=value)
    cell = TableCell(valuetype="string") if value else TableCell()
    if value:
        cell.addElement(P(text=value))
    return cell
