"""What a workbook shows besides its values."""

from datetime import date, time
from io import BytesIO

import pytest
import xlwt
from odf.opendocument import load
from odf.style import Style, TextProperties
from odf.table import TableCell, TableRow

from calculations.reading.layouts import pass_log
from tests import made_up
from tests.calculations.reading.reading import answering, read, windows

ROWS = [
    ["Datum", "Buiten", "Binnen", "Opmerking"],
    *([f"{day}/05/2025", "8:00", "14:00", "zon"] for day in range(12, 16)),
]
DAY = ["05-12T08:00 05-12T14:00"]


def marked_xlsx():
    def mark(book):
        sheet, struck = book.worksheets()[0], book.add_format({"font_strikeout": True})
        sheet.write(1, 3, "zon", struck)
        sheet.write(2, 1, "8:00", struck)
        sheet.set_row(3, None, None, {"hidden": True})
        sheet.write_rich_string(4, 2, struck, "14", ":00")

    return made_up.xlsx({"Mei": ROWS}, mark)


def xls_with(write):
    content, book = BytesIO(), xlwt.Workbook()
    sheet = book.add_sheet("Mei", cell_overwrite_ok=True)
    for cell in made_up.cells(ROWS):
        sheet.write(*cell)
    write(sheet)
    book.save(content)
    return content.getvalue()


def marked_xls():
    def mark(sheet):
        for line, column in ((1, 3), (2, 1), (4, 2)):
            sheet.write(line, column, ROWS[line][column], xlwt.easyxf("font: struck_out on"))
        sheet.row(3).hidden = True

    return xls_with(mark)


def ods_with(change, rows=ROWS):
    content, book = BytesIO(), load(BytesIO(made_up.ods({"Mei": rows})))
    lines = book.spreadsheet.getElementsByType(TableRow)
    change(book, lines, [line.getElementsByType(TableCell) for line in lines])
    book.write(content)
    return content.getvalue()


def marked_ods():
    def mark(book, lines, cells):
        book.automaticstyles.addElement(struck := Style(name="ce1", family="table-cell"))
        struck.addElement(TextProperties(textlinethroughstyle="solid"))
        for line, column in ((1, 3), (2, 1), (4, 2)):
            cells[line][column].setAttribute("stylename", struck)
        lines[3].setAttribute("visibility", "collapse")

    return ods_with(mark)


@pytest.mark.parametrize("make", [marked_xlsx, marked_xls, marked_ods])
def test_struck_and_hidden_rows_do_not_earn_and_are_listed(make):
    listed = [(note.line, str(note.message)[12:]) for note in read(make(), **answering(9)).skipped]

    assert (windows(make(), herd=9), listed) == (DAY, [(3, "struck through."), (4, "hidden."), (5, "struck through.")])


def test_a_hidden_pass_is_left_out_in_bulk_too(monkeypatch):
    monkeypatch.setattr(pass_log, "BULK_FROM_ROWS", 0)
    rows = [["Timestamp"], *([f"2025-05-12 0{hour}:10:00"] for hour in range(6))]
    content = made_up.xlsx({"Log": rows}, lambda book: book.worksheets()[0].set_row(3, None, None, {"hidden": True}))

    assert [one.line for one in read(content).found()] == [2, 3, 5, 6, 7]


def xlsx_formula(value):
    return made_up.xlsx({"Mei": ROWS}, lambda book: book.worksheets()[0].write_formula(2, 1, "=B2", None, value))


def ods_formula(book, lines, cells):
    lines[2].insertBefore(TableCell(formula="of:=[.B2]"), cells[2][1])
    lines[2].removeChild(cells[2][1])


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: xlsx_formula("#REF!"), "the error “#REF!”"),
        (lambda: xlsx_formula(""), "formula has no value"),
        (lambda: xlsx_formula(0), "formula has no value"),
        (lambda: xls_with(lambda sheet: sheet.row(2).set_cell_error(1, "#DIV/0!")), "the error “#DIV/0!”"),
        (lambda: ods_with(ods_formula), "formula has no value"),
        (lambda: "Datum;Buiten;Binnen\n12/05/2025;8;14\n#VERW!;;\n", "the error “#VERW!”"),
    ],
)
def test_an_error_or_a_formula_without_a_value_is_unreadable(make, message):
    [problem] = read(make(), **answering(9)).problems

    assert (problem.line, message in str(problem)) == (3, True)


def test_a_formula_that_was_worked_out_is_its_value():
    assert len(windows(xlsx_formula("8:00"), herd=9)) == 4


def test_a_date_merged_in_ods_belongs_to_each_of_its_rows():
    rows = [ROWS[0], [date(2025, 5, 12), time(8), time(14)], [None, time(16), time(20)]]
    content = ods_with(lambda book, lines, cells: cells[1][0].setAttribute("numberrowsspanned", 2), rows)

    assert windows(content, herd=9) == [*DAY, "05-12T16:00 05-12T20:00"]


@pytest.mark.parametrize(("is_1904", "serial"), [(False, 45789), (True, 44327)])
def test_a_bare_serial_number_counts_from_the_workbooks_own_first_day(is_1904, serial):
    content = made_up.xlsx({"Mei": [ROWS[0], [serial, "8:00", "14:00"]]}, date_1904=is_1904)

    assert next(read(content, **answering(9)).found()).record.start.instant.date() == date(2025, 5, 12)
