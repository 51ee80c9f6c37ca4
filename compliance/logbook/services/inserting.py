"""Putting entries in the table. The ORM would take several times as long over them as the database does."""

import json
from collections.abc import Callable, Sequence
from datetime import UTC, datetime
from operator import attrgetter
from typing import Any

from django.db import connection

from compliance.logbook.models import Entry

FIELDS = [field for field in Entry._meta.concrete_fields if not field.primary_key]
VALUES_OF = attrgetter(*(field.attname for field in FIELDS))

Row = tuple[Any, ...]


def as_rows(entries: Sequence[Entry]) -> list[Row]:
    """This needs no lock. It goes column by column, as most columns have the same value in every row."""
    writers = _FOR_SQLITE if connection.vendor == "sqlite" else {"JSONField": json.dumps}
    columns: list[Sequence[Any]] = list(zip(*map(VALUES_OF, entries), strict=True))
    for at, field in enumerate(FIELDS):
        if write := writers.get(field.get_internal_type()):
            columns[at] = _written(columns[at], write)
    return list(zip(*columns, strict=True))


def insert(rows: Sequence[Row]) -> None:
    table = f"{Entry._meta.db_table} ({', '.join(connection.ops.quote_name(str(field.column)) for field in FIELDS)})"
    with connection.cursor() as cursor, connection.wrap_database_errors:
        if connection.vendor == "sqlite":
            cursor.executemany(f"INSERT INTO {table} VALUES ({', '.join(['%s'] * len(FIELDS))})", rows)
            return
        with cursor.copy(f"COPY {table} FROM STDIN") as copy:
            for row in rows:
                copy.write_row(row)


def _written(values: Sequence[Any], write: Callable[[Any], str]) -> list[str | None]:
    if values.count(first := values[0]) == len(values):
        return [None if first is None else write(first)] * len(values)
    return [None if value is None else write(value) for value in values]


def _in_utc(instant: datetime) -> str:
    return instant.astimezone(UTC).isoformat(" ").removesuffix("+00:00")


_FOR_SQLITE: dict[str, Callable[[Any], str]] = {
    "JSONField": json.dumps,
    "DateTimeField": _in_utc,
    **dict.fromkeys(["UUIDField", "ForeignKey"], attrgetter("hex")),
}
