"""A row is one record, with a case file's fields as columns."""

from calculations.reading.columns import NUMBER_ROLES
from calculations.reading.rows import Context, Row
from calculations.records import SHAPES


def read(context: Context) -> None:
    for row in context.rows():
        _read_row(row)


def _read_row(row: Row) -> None:
    fields: dict[str, object] = {role: row.code(role) for role in ("kind", "method", "state")}
    shape = next((shape for kind, shape in SHAPES.items() if kind == fields["kind"]), None)
    fields |= {role: row.moment(role, needs_time=bool(shape and shape.needs_time)) for role in ("start", "end")}
    numbers = {role: row.text(role) for role in NUMBER_ROLES}
    # Spreadsheets fill the columns of other kinds with zeros.
    fields |= {role: text for role, text in numbers.items() if text != "0" or (shape and role in shape.fields)}
    if not row.problems:
        row.add(fields | {"note": row.note()})
