"""A spreadsheet of farms, with a row for each farm or for each stable of its permit."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import Any, NamedTuple

from django.conf import settings
from django.utils import translation
from stdnum.be import vat

from calculations import limits
from calculations.messages import Message, gettext_noop, quoted, refusal
from calculations.reading import open_file
from calculations.reading.grid import Sheet
from calculations.reading.words import all_words
from calculations.wording import labels
from compliance.accounts.provinces import province_code
from compliance.official_register.columns import ADDRESS, NUMBERS, OF_THE_FARM, OF_THE_PERMIT, OF_THE_STABLE, column_of
from compliance.web.language import say

MAX_ROWS = 50_000
CODED = {"category": labels.CATEGORIES, "floor": labels.FLOORS, "measure": labels.MEASURES, "rules": labels.RULE_SETS}

Cells = dict[str, str]


class Place(NamedTuple):
    sheet: str
    line: int


class Problem(NamedTuple):
    place: Place
    message: Message


@dataclass
class ListedPermit:
    cells: Cells
    stables: list[dict[str, str]] = field(default_factory=list)
    places: list[Place] = field(default_factory=list)


@dataclass
class ListedFarm:
    place: Place
    fields: dict[str, Any]
    permits: dict[tuple[str, str], ListedPermit] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)


class Register(NamedTuple):
    farms: list[ListedFarm]
    unread_columns: list[str]


def number_key(number: str) -> str:
    """Official numbers are written with any punctuation, and a spreadsheet drops their leading zeros."""
    return re.sub(r"[\W_]", "", number).upper().removeprefix("BE").lstrip("0")


def key_of(fields: Mapping[str, Any]) -> tuple[str, ...]:
    return tuple(number_key(fields.get(name, "")) for name in NUMBERS)


def read_register(content: bytes, name: str) -> Register:
    tables = [
        (sheet, *header) for sheet in open_file(content, name) if not sheet.is_hidden and (header := _header(sheet))
    ]
    if not tables:
        raise refusal(gettext_noop("No header was found with a name, a province, and an enterprise or farm number."))
    if sum(len(sheet.grid) - index - 1 for sheet, index, _ in tables) > MAX_ROWS:
        raise refusal(gettext_noop("The file has more than %(limit)s rows."), limit=MAX_ROWS)
    farms: dict[object, ListedFarm] = {}
    unread = []
    for sheet, index, columns in tables:
        unread += [
            cell for cell, column in zip(sheet.grid.row(index), columns, strict=True) if cell.strip() and not column
        ]
        for place, cells, faults in _rows(sheet, index, columns):
            fields = _farm_fields(cells)
            farm = farms.setdefault(key_of(fields) if any(key_of(fields)) else place, ListedFarm(place, fields))
            farm.problems += [Problem(place, fault) for fault in (*faults, *_add_row(farm, place, fields, cells))]
    return Register(list(farms.values()), unread)


def _header(sheet: Sheet) -> tuple[int, list[str | None]] | None:
    for index in range(min(len(sheet.grid), limits.MAX_ROWS_ABOVE_HEADER)):
        columns = list(map(column_of, sheet.grid.row(index)))
        if {"name", "province"} <= set(columns) and set(NUMBERS) & set(columns):
            for at, column in enumerate(columns):
                if column and column in columns[:at]:
                    first, second = (quoted(sheet.grid.row(index)[one]) for one in (columns.index(column), at))
                    raise refusal(
                        gettext_noop("The columns %(first)s and %(second)s mean the same."), first=first, second=second
                    )
            return index, columns
    return None


def _rows(sheet: Sheet, header: int, columns: list[str | None]) -> Iterator[tuple[Place, Cells, list[Message]]]:
    """A row that has only a stable goes on with the farm and the permit above it."""
    struck, errors = ({row for row, _ in cells} for cells in (sheet.marks.struck, sheet.marks.errors))
    above: Cells = {}
    for index in range(header + 1, len(sheet.grid)):
        row = [" ".join(cell.split()) for cell in sheet.grid.row(index)]
        cells = {column: row[at] if at < len(row) else "" for at, column in enumerate(columns) if column}
        if not any(cells.values()) or list(map(column_of, row)) == columns:
            continue
        if not any(cells.get(name) for name in OF_THE_FARM):
            carried = OF_THE_FARM if any(cells.get(name) for name in OF_THE_PERMIT) else OF_THE_FARM | OF_THE_PERMIT
            cells |= {name: value for name, value in above.items() if name in carried}
        faults = [
            (index in struck, gettext_noop("This row is struck through. Delete it, or take the line away.")),
            (index in errors, gettext_noop("This row has a formula without a value.")),
            (any(row[len(columns) :]), gettext_noop("This row has more cells than the header.")),
            # A cell that shows 15% holds 0.15, which would all but free the farm of its duty.
            (
                sheet.is_workbook and re.match(r"0\.0*[1-9]", cells.get("required_percent", "")),
                gettext_noop("Write the required percentage as a plain number, such as 15."),
            ),
        ]
        above = cells
        yield Place(sheet.name, sheet.lines[index]), cells, [Message((), text) for applies, text in faults if applies]


def _farm_fields(cells: Cells) -> dict[str, Any]:
    """A column that the file lacks leaves that field as it is. So does a blank herd number, which a farm may add."""
    fields: dict[str, Any] = {
        name: value for name, value in cells.items() if name in OF_THE_FARM and name not in ADDRESS
    }
    if cells.keys() & set(ADDRESS):
        street, town = (" ".join(filter(None, map(cells.get, names))) for names in (ADDRESS[:2], ADDRESS[2:]))
        fields["address"] = ", ".join(filter(None, [street, town]))
    fields["province"] = province_code(cells["province"])
    if vat.is_valid(fields.get("enterprise_number", "")):
        fields["enterprise_number"] = vat.compact(fields["enterprise_number"])
    if "reports_until" in fields:
        fields["reports_until"] = fields["reports_until"] or None
    return {name: value for name, value in fields.items() if value or name != "herd_number"}


def _add_row(farm: ListedFarm, place: Place, fields: dict[str, Any], cells: Cells) -> Iterator[Message]:
    if any(value != farm.fields.get(name) for name, value in fields.items() if value and name not in NUMBERS):
        template = gettext_noop("Line %(line)s has the same numbers, but other details.")
        yield Message((), template, {"line": farm.place.line})
    terms = {name: value for name, value in cells.items() if name in OF_THE_PERMIT and value}
    line = {name: _coded(name, value) for name, value in cells.items() if name in OF_THE_STABLE and value}
    if not terms and not line:
        return
    permit = farm.permits.setdefault((terms.get("reference", ""), terms.get("first_year", "")), ListedPermit(terms))
    if any(permit.cells.setdefault(name, value) != value for name, value in terms.items()):
        yield Message((), gettext_noop("An earlier line has other terms for this permit."))
    permit.stables.append({"name": line.pop("stable", ""), **line})
    permit.places.append(place)


def _coded(column: str, cell: str) -> str:
    if column in CODED:
        return _codes(column).get(all_words(cell).replace(" ", ""), cell)
    return cell.removesuffix("%").strip() if column == "required_percent" else cell


@cache
def _codes(column: str) -> dict[str, str]:
    """A code may be written as the pages word it, in either language."""
    words = {str(code): str(code) for code in CODED[column]}
    for language, _name in settings.LANGUAGES:
        with translation.override(language):
            words |= {say(label): str(code) for code, label in CODED[column].items()}
    return {all_words(text).replace(" ", ""): code for text, code in words.items()}
