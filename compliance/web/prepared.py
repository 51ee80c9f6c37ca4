"""Queries that are built once. Building a small one takes the ORM several times as long as running it."""

from collections.abc import Callable
from copy import copy
from datetime import datetime
from functools import lru_cache, wraps
from inspect import signature
from typing import Any, ParamSpec, TypeVar
from uuid import UUID

from django.core.exceptions import EmptyResultSet
from django.db import DEFAULT_DB_ALIAS, connections, models
from django.db.models import Expression, QuerySet

Arguments = ParamSpec("Arguments")
Row = TypeVar("Row")

FIELDS: "dict[type, models.Field[Any, Any]]" = {
    int: models.IntegerField(),
    str: models.CharField(),
    UUID: models.UUIDField(),
    datetime: models.DateTimeField(),
}


def prepared(build: "Callable[Arguments, QuerySet[Any, Row]]") -> Callable[Arguments, list[Row]]:
    """Turn a function that builds a queryset into one that returns its rows.

    Positional arguments choose the SQL: `build` runs once for each combination of them. Keyword arguments are
    values to compare with, annotated with a type in `FIELDS`. `build` gets placeholders for those, so it must not
    look at them, nor at the clock.
    """
    placeholders: dict[str, Any] = {
        name: _Placeholder(name, FIELDS[parameter.annotation])
        for name, parameter in signature(build).parameters.items()
        if parameter.kind is parameter.KEYWORD_ONLY
    }

    @lru_cache(maxsize=256)
    def statement(*choices: Any) -> _Statement:
        return _Statement(build(*choices, **placeholders))

    @wraps(build)
    def rows(*choices: Arguments.args, **values: Arguments.kwargs) -> list[Row]:
        try:
            return statement(*choices).run(values)
        except EmptyResultSet:
            return []

    return rows


class _Placeholder(Expression):
    """Compiles to a parameter, and stands in for that parameter's value."""

    def __init__(self, name: str, output_field: "models.Field[Any, Any]") -> None:
        super().__init__(output_field)
        self.name = name

    def as_sql(self, *_: Any, **__: Any) -> tuple[str, Any]:
        return "%s", [self]


class _Statement:
    def __init__(self, queryset: QuerySet[Any, Any]) -> None:
        self._queryset = queryset
        self._compiler = queryset.all().query.get_compiler(DEFAULT_DB_ALIAS)
        self._sql, self._parameters = self._compiler.as_sql()

    def run(self, values: dict[str, Any]) -> list[Any]:
        """The queryset turns the rows into objects as always, but its compiler has nothing left to do."""
        connection = connections[DEFAULT_DB_ALIAS]
        parameters = [
            one.output_field.get_db_prep_value(values[one.name], connection) if isinstance(one, _Placeholder) else one
            for one in self._parameters
        ]
        # Copies, since threads share a statement but not a connection.
        compiler, queryset = copy(self._compiler), self._queryset.all()
        vars(compiler).update(connection=connection, as_sql=lambda: (self._sql, parameters))
        vars(queryset.query).update(get_compiler=lambda *_, **__: compiler)
        return list(queryset)
