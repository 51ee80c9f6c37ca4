"""Ditto marks and "idem", replaced by what they repeat."""

from dataclasses import replace

from calculations.reading.grid import Grid
from calculations.reading.tables import Table
from calculations.reading.words import is_about, is_ditto, says_total


def without_dittos(table: Table) -> Table:
    """A mark repeats the dated row above it. One "idem" after the date stands for the whole row."""
    dating = {at for role, at in table.places.items() if role in ("date", "weekday", "month", "year", "note")}
    repeatable = [at for at in range(len(table.header)) if at != table.places.get("note")]
    if not any(any(map(is_ditto, set(table.cells_at(at)))) for at in repeatable):
        return table
    rows = list(map(table.sheet.grid.row, range(len(table.sheet.grid))))
    above: list[str] = []
    for position, index in enumerate(table.indexes):
        row = table.row(position)
        marks = [at for at in repeatable if is_ditto(row[at])]
        others = [at for at in repeatable if at not in dating and at not in table.others_columns]
        if len(marks) == 1 and [at for at in others if row[at].strip()] == marks and row[marks[0]].strip()[0].isalpha():
            marks = others
        if marks and above:
            row = rows[index] = [above[at] if at in marks else cell for at, cell in enumerate(row)]
        dated = row[table.places[table.date_role]]
        if any(map(str.isdigit, dated)) and not says_total(dated) and not is_about("week", dated):
            above = row
    return replace(table, sheet=replace(table.sheet, grid=Grid(rows)))
