from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.backends.signals import connection_created
from django.dispatch import receiver


@receiver(connection_created)
def spare_compiling(connection: BaseDatabaseWrapper, **_: object) -> None:
    """PostgreSQL would spend seconds compiling a list's many subqueries, which then run in milliseconds.

    It is not an option of the connection, as PgBouncer refuses those.
    """
    if connection.vendor == "postgresql":
        connection.connection.execute("SET jit = off")
