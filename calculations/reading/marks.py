"""What python-calamine does not tell: hidden rows, struck cells, errors, and formulas that have no value.

It gives the last two as empty cells. openpyxl knows them, but only with a whole workbook in memory as objects.
"""

import io
import posixpath
import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element, iterparse
from zipfile import ZipFile

import xlrd

from calculations import limits
from calculations.reading.grid import Marks

XLSX_TELLTALES = re.compile(rb"""hidden=["'](?:1|true)|\bt=["']e["']|<(?:\w+:)?(?:f|strike)[\s/>]|\bht=["']0["']""")
ODS_TELLTALES = re.compile(rb"visibility=|line-through|formula=|rows-spanned|null-date|value-type=\"error")
REFERENCE = re.compile(r"([A-Z]{1,3})\d+")
ON = ("1", "true")


def marks_of(content: bytes, format: str) -> dict[str, Marks]:
    """Return them by the sheet's name."""
    if format == "xls":
        return _xls_marks(content)
    with ZipFile(io.BytesIO(content)) as archive:
        return _ods_marks(archive) if format == "ods" else _xlsx_marks(archive)


def _elements(xml: bytes, *names: str) -> Iterator[Element]:
    """Yield each element of these names once it is whole, without namespaces, and forget it afterwards."""
    for _, element in iterparse(io.BytesIO(xml)):
        element.tag = element.tag.rpartition("}")[2]
        element.attrib = {name.rpartition("}")[2]: value for name, value in element.attrib.items()}
        if element.tag in names:
            yield element
            element.clear()


def _is_struck(font: Element) -> bool:
    return any(strike.get("val", "1") in ON for strike in font.iter("strike"))


def _xlsx_marks(archive: ZipFile) -> dict[str, Marks]:
    def part(name: str, *elements: str) -> Iterator[Element]:
        return _elements(archive.read(name), *elements) if name in archive.namelist() else iter(())

    paths = {one.get("Id"): one.get("Target", "") for one in part("xl/_rels/workbook.xml.rels", "Relationship")}
    sheets = {one.get("name", ""): paths.get(one.get("id"), "") for one in part("xl/workbook.xml", "sheet")}
    is_1904 = any(one.get("date1904") in ON for one in part("xl/workbook.xml", "workbookPr"))
    # A program that writes formulas without working them out stores 0, and asks for them to be worked out.
    is_unsure = any(one.get("fullCalcOnLoad") in ON for one in part("xl/workbook.xml", "calcPr"))
    fonts = [_is_struck(font) for group in part("xl/styles.xml", "fonts") for font in group]
    struck_fonts = {str(number) for number, is_struck in enumerate(fonts) if is_struck}
    styles = [one.get("fontId") for group in part("xl/styles.xml", "cellXfs") for one in group]
    struck_styles = {str(number) for number, font in enumerate(styles) if font in struck_fonts}
    has_struck_text = "xl/sharedStrings.xml" in archive.namelist() and b"strike" in archive.read("xl/sharedStrings.xml")
    texts = part("xl/sharedStrings.xml", "si") if has_struck_text else ()
    struck_texts = {str(number) for number, text in enumerate(texts) if _is_struck(text)}

    found = {name: Marks(is_1904=is_1904) for name in sheets}
    for name, path in sheets.items():
        member = posixpath.normpath(posixpath.join("/xl", path)).lstrip("/")
        xml = archive.read(member) if member in archive.namelist() else b""
        if xml and (struck_styles or struck_texts or XLSX_TELLTALES.search(xml)):
            for place, cell in _xlsx_cells(xml, found[name]):
                value, formula, kind = cell.findtext("v"), cell.findtext("f"), cell.get("t", "n")
                if cell.get("s", "0") in struck_styles or (kind == "s" and value in struck_texts) or _is_struck(cell):
                    found[name].struck.add(place)
                if kind == "e":
                    found[name].errors[place] = value or "#N/A"
                elif formula is not None and kind == "n" and (not value or (is_unsure and value == "0")):
                    found[name].errors[place] = f"={formula}"
    return found


def _xlsx_cells(xml: bytes, marks: Marks) -> Iterator[tuple[tuple[int, int], Element]]:
    """Yield each cell with its place, and note the hidden rows on the way."""
    index = -1
    for row in _elements(xml, "row"):
        index, column = int(row.get("r", index + 2)) - 1, -1
        if row.get("hidden") in ON or row.get("ht") == "0":
            marks.hidden.add(index)
        for cell in row.iter("c"):
            letters = REFERENCE.fullmatch(cell.get("r", ""))
            column = column_number(letters[1].encode()) - 1 if letters else column + 1
            yield (index, column), cell


def column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(letters[::-1]))


def _ods_marks(archive: ZipFile) -> dict[str, Marks]:
    content = archive.read("content.xml")
    shared = archive.read("styles.xml") if "styles.xml" in archive.namelist() else b"<none/>"
    if not ODS_TELLTALES.search(content) and b"line-through" not in shared:
        return {}
    struck: set[str | None] = set()
    for style in _elements(shared, "style"):
        _note_style(style, struck)
    found: dict[str, Marks] = {}
    marks, index, is_1904 = Marks(), 0, False
    column_styles: list[str | None] = []
    for element in _elements(content, "style", "null-date", "table-column", "table-row", "table"):
        if element.tag == "style":
            _note_style(element, struck)
        elif element.tag == "null-date":
            is_1904 = element.get("date-value", "").startswith("1904")
        elif element.tag == "table-column":
            column_styles += [element.get("default-cell-style-name")] * _repeats(element, limits.MAX_COLUMNS)
        elif element.tag == "table-row":
            repeats = int(element.get("number-rows-repeated", 1))
            # Sheets end in a million empty rows, and the rows with values were counted before.
            has_values = any("value-type" in cell.attrib or "formula" in cell.attrib for cell in element)
            for row in range(index, min(index + repeats, limits.MAX_RECORDS)) if has_values else ():
                _note_ods_row(element, row, marks, struck, column_styles)
            index += repeats
        else:
            marks.is_1904, found[element.get("name", "")] = is_1904, marks
            marks, index, column_styles = Marks(), 0, []
    return found


def _note_style(style: Element, struck: set[str | None]) -> None:
    lines = [one.get("text-line-through-style") for one in style.iter("text-properties")]
    own = next(filter(None, lines), None)
    if own != "none" and (own or style.get("parent-style-name", "") in struck):
        struck.add(style.get("name", ""))


def _repeats(element: Element, most: int) -> int:
    return min(int(element.get("number-columns-repeated", 1)), most)


def _note_ods_row(row: Element, index: int, marks: Marks, struck: set[str | None], columns: list[str | None]) -> None:
    if row.get("visibility", "visible") != "visible":
        marks.hidden.add(index)
    cells = (cell for cell in row for _ in range(_repeats(cell, limits.MAX_COLUMNS)))
    for column, cell in zip(range(limits.MAX_COLUMNS), cells, strict=False):
        style = cell.get("style-name") or row.get("default-cell-style-name") or next(iter(columns[column:]), None)
        text = "".join(cell.itertext())
        if "value-type" in cell.attrib and struck & {style, *(span.get("style-name") for span in cell.iter("span"))}:
            marks.struck.add((index, column))
        if cell.get("value-type") == "error":
            marks.errors[index, column] = text or "#N/A"
        elif "formula" in cell.attrib and "value-type" not in cell.attrib and not len(cell):
            marks.errors[index, column] = "=" + cell.attrib["formula"].partition("=")[2]
        if (spanned := int(cell.get("number-rows-spanned", 1))) > 1 and cell.get("number-columns-spanned", "1") == "1":
            marks.merged.append((index, index + spanned - 1, column))


def _xls_marks(content: bytes) -> dict[str, Marks]:
    book = xlrd.open_workbook(file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    struck = {number for number, style in enumerate(book.xf_list) if book.font_list[style.font_index].struck_out}
    found = {}
    for sheet in book.sheets():
        marks = found[sheet.name] = Marks(is_1904=bool(book.datemode))
        marks.hidden.update(index for index, row in sheet.rowinfo_map.items() if row.hidden)
        for index in range(sheet.nrows):
            for column, cell in enumerate(sheet.row(index)):
                runs = sheet.rich_text_runlist_map.get((index, column), ())
                if cell.xf_index in struck or any(book.font_list[font].struck_out for _, font in runs):
                    marks.struck.add((index, column))
                if cell.ctype == xlrd.XL_CELL_ERROR:
                    marks.errors[index, column] = xlrd.error_text_from_code.get(cell.value, "#N/A")
    return found
