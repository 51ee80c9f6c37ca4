"""A row is one record, with a case file's fields as columns."""

from calculations.reading import words
from calculations.reading.columns import NUMBER_ROLES, RECORD_LIST, Column, assign, is_complete
from calculations.reading.context import Context
from calculations.reading.fitting import NO_FIT, Attempt, Certainty, Fit
from calculations.reading.layouts import counts
from calculations.reading.rows import Row
from calculations.records import LOGGED_FIELDS, SHAPES
from calculations.vocabulary import Kind


def fit(columns: list[Column], title: str) -> Fit:
    table = Attempt(columns, title, assign(RECORD_LIST, columns))
    if not is_complete(RECORD_LIST, tuple(table.roles)):
        return NO_FIT
    counts.take_groups_as_one_herd(table)
    kinds = {words.VALUES["kind"].get(words.plain_words(cell)) for cell in table.column("kind").values}
    is_a_machines = table.names & (words.MACHINE_HEADERS - words.HEADERS["state"])
    is_an_apps = kinds <= {Kind.GRAZING, None} and not table.has("method", "passes", "state")
    is_an_apps |= any(column.shows("paddock") for column in table.unexplained)
    if "kind" in table.names or (kinds != {None} and not is_a_machines and not (kinds and is_an_apps)):
        return table.fit(Certainty.SPELLED_OUT)
    return table.fit(Certainty.POSSIBLE if kinds == {Kind.GRAZING} else Certainty.CONTRADICTED)


def read(context: Context) -> None:
    for row in context.rows():
        _read_row(row)


def _read_row(row: Row) -> None:
    texts = (name for name, field in LOGGED_FIELDS.items() if issubclass(field.type, str))
    fields: dict[str, object] = {role: row.code(role) if role in words.VALUES else row.text(role) for role in texts}
    shape = next((shape for kind, shape in SHAPES.items() if kind == fields["kind"]), None)
    fields |= {role: row.moment(role, needs_time=bool(shape and shape.needs_time)) for role in ("start", "end")}
    numbers = {role: row.text(role) for role in NUMBER_ROLES}
    # Spreadsheets fill the columns of other kinds with zeros.
    fields |= {role: text for role, text in numbers.items() if text != "0" or (shape and role in shape.fields)}
    if not row.problems:
        row.add(fields | {"note": row.note(), "group": row.note("group")})
