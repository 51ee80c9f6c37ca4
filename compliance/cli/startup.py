"""Getting Django and the database ready for a command."""

import gc
import os
import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager
from importlib import import_module
from typing import TYPE_CHECKING

import django
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.core.management import call_command
from django.db import DatabaseError, connection
from django.db.migrations.executor import MigrationExecutor
from filelock import FileLock

from compliance.cli.errors import UsageError

if TYPE_CHECKING:
    from compliance.statements.evidence.signing import Signer

MIGRATION_LOCK = 0x57A1B0E


def configure(*, demo: bool = False) -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "compliance.settings"
    if demo:
        os.environ["STALBOEK_DEMO"] = "1"
    try:
        django.setup()
    except OSError as error:
        raise UsageError(f"The data folder cannot be used: {error}") from None
    except (ImproperlyConfigured, KeyError, ValueError) as error:
        hint = " PostgreSQL needs the package's `server` extra." if "psycopg" in str(error) else ""
        raise UsageError(f"A setting in the environment cannot be used: {error}.{hint}") from None


def start(*, demo: bool) -> None:
    """Configure Django, bring the database up to date, and refuse to mix demo data with real data."""
    configure(demo=demo)
    from compliance.accounts.models import Installation

    try:
        executor = MigrationExecutor(connection)
        if executor.migration_plan(executor.loader.graph.leaf_nodes()):
            with _only_one_migrator():
                call_command("migrate", verbosity=0, interactive=False)
        holds_demo = Installation.get().is_demo
        connection.close()
    except DatabaseError as error:
        raise UsageError(f"The database cannot be used: {error}") from None
    if holds_demo and not settings.DEMO:
        raise UsageError("This database holds the demo. Add --demo, or use another database for real data.")
    if settings.DEMO and not holds_demo:
        raise UsageError("This database is for real data. Give the demo a database of its own.")


def require_redis(who: str) -> None:
    if not os.environ.get("REDIS_URL"):
        raise UsageError(f"{who} needs REDIS_URL. Without Redis, `stalboek serve` runs the jobs itself.")


def signing_key() -> "Signer":
    """Made on first start. A key that cannot be used stops the start, rather than each statement later.

    A certificate that has expired stops only signing, since farms must be able to go on logging.
    """
    from compliance.statements.evidence.signing import UnusableKey
    from compliance.statements.keys import expiry_warning, installation_key

    try:
        signer = installation_key()
    except UnusableKey as error:
        raise UsageError(str(error)) from None
    if warning := expiry_warning(signer):
        print(warning, file=sys.stderr)
    return signer


def keep_from_the_collector() -> None:
    """What is loaded by now stays for good. Going through it all again would stall a request now and then."""
    import_module(settings.ROOT_URLCONF)
    gc.collect()
    gc.freeze()
    # A large file makes millions of objects and no cycles. Each search for those stops all threads.
    gc.set_threshold(50_000)


@contextmanager
def _only_one_migrator() -> Iterator[None]:
    """A server and its workers often start at the same moment."""
    if connection.vendor != "postgresql":
        with FileLock(settings.DATA_FOLDER / "migrations.lock"):
            yield
        return
    # A lock that lasts for a transaction, on a connection of its own: PgBouncer would hand a session's to others.
    with closing(connection.copy()) as holder, holder.cursor() as cursor:
        holder.set_autocommit(False)
        cursor.execute("SELECT pg_advisory_xact_lock(%s)", [MIGRATION_LOCK])
        yield
        holder.rollback()
