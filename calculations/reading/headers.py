"""Finding the tables in a sheet: a header, and the rows up to the next different one."""

from collections.abc import Iterator
from dataclasses import replace

from calculations import limits
from calculations.messages import gettext_noop, refusal
from calculations.reading import periods
from calculations.reading.columns import DATE_ROLES, FURTHER_ROLES, Column
from calculations.reading.fitting import Certainty, best_of
from calculations.reading.grid import Sheet
from calculations.reading.layouts import fits, recognise
from calculations.reading.options import Assignment, Options
from calculations.reading.tables import NO_HEADER, Table, signature
from calculations.reading.words import is_header_word, plain_words

# Overlooking one of these would add up two stables, or count a day indoors.
ALWAYS_HEEDED = ("stable", "zone", "grazed", "stayed_in", "activity")


def find_tables(sheet: Sheet, options: Options) -> Iterator[Table]:
    index = _first_header(sheet, options)
    preamble = lines_above(sheet, index or 0)
    while index is not None:
        table = Table(sheet, index, len(sheet.grid), None, preamble=preamble)
        index = _next_header(table, options)
        table = replace(table, stop=table.stop if index is None else index)
        assigned = options.assignments.get(table.signature)
        found = _completed(assigned, table.columns) if assigned else recognise(table.columns, table.title)
        yield replace(table, assignment=found, is_assigned=bool(assigned))


def line_of_text(row: list[str]) -> str:
    return " ".join(" ".join(row).split())


def lines_above(sheet: Sheet, index: int) -> tuple[str, ...]:
    return tuple(filter(None, (line_of_text(sheet.grid.row(above))[:500] for above in range(index))))


def _completed(assigned: Assignment, columns: list[Column]) -> Assignment:
    roles = [*assigned.roles, *[""] * len(columns)][: len(columns)]
    for at, column in enumerate(columns):
        heeded = (role for role in ALWAYS_HEEDED if role in FURTHER_ROLES[assigned.layout] and role not in roles)
        roles[at] = roles[at] or next(filter(column.shows, heeded), "")
    return Assignment(assigned.layout, tuple(roles))


def _first_header(sheet: Sheet, options: Options) -> int | None:
    if not len(sheet.grid):
        return None
    if options.header_row is not None:
        return chosen_header(sheet, options.header_row)
    top = range(min(len(sheet.grid), limits.MAX_ROWS_ABOVE_HEADER))
    if (found := next((index for index in top if _is_header(sheet, index, options)), None)) is not None:
        return found
    if options.assignments and Table(sheet, NO_HEADER, len(sheet.grid), None).signature in options.assignments:
        return NO_HEADER
    return likely_header(sheet, top)


def chosen_header(sheet: Sheet, line: int) -> int | None:
    if line and line not in sheet.lines[: limits.MAX_ROWS_ABOVE_HEADER] and not sheet.is_workbook:
        raise refusal(gettext_noop("No header can start on line %(line)s."), "header_row", line=line)
    return NO_HEADER if not line else sheet.lines.index(line) if line in sheet.lines else None


def _is_header(sheet: Sheet, index: int, options: Options) -> bool:
    row = sheet.grid.row(index)
    if signature(row) in options.assignments:
        return any(map(str.strip, row))
    known = sum(map(is_header_word, row))
    if (
        not known
        or sum(cell.strip()[:1].isdigit() for cell in row) > known
        or any(map(periods.FULL_DATE.fullmatch, row))
    ):
        return False
    table = Table(sheet, index, len(sheet.grid), None, preamble=lines_above(sheet, index))
    best = best_of(fits(table.columns, table.title))
    read = [
        role for column, role in zip(table.columns, best.roles, strict=False) if role and is_header_word(column.header)
    ]
    # One word in a title or instruction is no header. A log of nothing but timestamps has values to show for it.
    is_convincing = len(read) > 1 or any(
        column.holds in ("moment", "date") and any(map(column.may_mean, DATE_ROLES)) for column in table.columns
    )
    next_row = sheet.grid.row(index + 1) if index + 1 < len(sheet.grid) else []
    is_followed_by_one = sum(map(is_header_word, next_row)) > 1 and not any(map(str.isdigit, "".join(next_row)))
    return best.certainty > Certainty.IMPOSSIBLE and is_convincing and not (is_followed_by_one and len(read) < 3)


def _next_header(table: Table, options: Options) -> int | None:
    """A header that merely repeats belongs to the same table."""
    sheet, same = table.sheet, list(map(plain_words, table.header))
    roles = best_of(fits(table.columns, table.title)).roles
    dates = table.cells_at(next((at for at, role in enumerate(roles) if role in DATE_ROLES), 0))
    if not dates or (min(dates) >= "0" and max(dates) < ":"):
        return None
    for index in [index for index, cell in zip(table.indexes, dates, strict=True) if not "0" <= cell < ":"]:
        row = sheet.grid.row(index)
        is_wordy = sum(map(is_header_word, row)) > 1 and not any(cell.strip()[:1].isdigit() for cell in row)
        if is_wordy and list(map(plain_words, row)) != same and _is_header(sheet, index, options):
            return index
    return None


def likely_header(sheet: Sheet, top: range) -> int | None:
    """Return the fullest row of words that has numbers under it."""
    rows = list(map(sheet.grid.row, top))
    valued = [index for index, row in enumerate(rows) if any(cell.strip()[:1].isdigit() for cell in row)]
    if not valued:
        return None

    def words_in(index: int) -> int:
        return sum(cell.strip()[:1].isalpha() for cell in rows[index])

    above_values = [index for index in range(valued[-1]) if index not in valued and words_in(index)]
    return max(above_values, key=lambda index: (words_in(index), index <= valued[0], index), default=NO_HEADER)
