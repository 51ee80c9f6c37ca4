"""A database's tables as lines of JSON, and back. Models are taken as the migrations had them, not as the code has."""

import json
from base64 import b64encode
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

from django.core.management.color import no_style
from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.db.models import Field, JSONField, Model

Migration = tuple[str, str]

ROWS_AT_A_TIME = 2000
FILES_AT_A_TIME = 5
# Django makes the first two itself, and jobs make the last again.
LEFT_OUT = ("auth.", "contenttypes.", "assessments.packedpasses")


def models_at(migrations: list[Migration]) -> dict[str, type[Model]]:
    state = MigrationLoader(None).project_state(migrations)
    models = {model._meta.label_lower: model for model in state.apps.get_models(include_auto_created=True)}
    return {label: model for label, model in sorted(models.items()) if not label.startswith(LEFT_OUT)}


def dump(model: type[Model]) -> Iterator[bytes]:
    """Write a line with the columns' names, and one for each row."""
    names = [field.attname for field in _fields(model)]
    yield json.dumps(names).encode() + b"\n"
    for row in model._base_manager.order_by("pk").values_list(*names).iterator(_batch_size(model)):
        yield json.dumps(row, default=_as_text).encode() + b"\n"


def load(model: type[Model], lines: Iterable[bytes]) -> int:
    """Plain inserts, since saving a model would give it today's date."""
    rows = map(json.loads, lines)
    by_name = {field.attname: field for field in _fields(model)}
    fields, quoted = [by_name[name] for name in next(rows)], connection.ops.quote_name
    columns, places = ", ".join(quoted(str(field.column)) for field in fields), ", ".join(["%s"] * len(fields))
    count = 0
    with connection.cursor() as cursor:
        while batch := list(islice(rows, _batch_size(model))):
            values = [[_as_stored(field, value) for field, value in zip(fields, row, strict=True)] for row in batch]
            cursor.executemany(f"INSERT INTO {quoted(model._meta.db_table)} ({columns}) VALUES ({places})", values)
            count += len(batch)
        for statement in connection.ops.sequence_reset_sql(no_style(), [model]):
            cursor.execute(statement)
    return count


def _fields(model: type[Model]) -> list[Field]:
    return [field for field in model._meta.concrete_fields if not field.generated]


def _batch_size(model: type[Model]) -> int:
    return (
        FILES_AT_A_TIME
        if any(field.get_internal_type() == "BinaryField" for field in _fields(model))
        else ROWS_AT_A_TIME
    )


def _as_text(value: object) -> str:
    return b64encode(value).decode() if isinstance(value, bytes | memoryview) else str(value)


def _as_stored(field: Field, value: Any) -> Any:
    return field.get_db_prep_save(value if isinstance(field, JSONField) else field.to_python(value), connection)
