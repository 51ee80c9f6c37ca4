"""Restoring a backup of this or any earlier release, onto either database. If anything fails, nothing has changed."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any
from zipfile import ZipFile

from django.conf import settings
from django.core.management import call_command
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.utils import timezone

from compliance.accounts.models import User
from compliance.operations.backup import archive, tables
from compliance.operations.backup.archive import Refused
from compliance.operations.chains import faults_of
from compliance.registry.models import Farm


def restore_backup(path: Path, *, overwrite: bool) -> dict[str, int]:
    """Return the number of rows by table."""
    manifest = archive.read_manifest(path)
    migrations = [(app, name) for app, name in manifest["migrations"]]
    if manifest["version"] != archive.FORMAT or not MigrationLoader(None).graph.nodes.keys() >= set(migrations):
        raise Refused("The backup is of a later release of Stalboek. Restore it with that one.")
    if manifest["is_demo"] != settings.DEMO:
        raise Refused("The demo and real data are never mixed. Use --demo for a backup of the demo, and only for that.")
    if not overwrite and User._meta.db_table in connection.introspection.table_names() and User.objects.exists():
        raise Refused("This installation has data. To replace all of it, stop the service and add --overwrite.")
    with ZipFile(path) as packed:
        archive.check_members(packed, manifest)
        with _empty_postgresql() if connection.vendor == "postgresql" else _empty_sqlite():
            # Each app's last one, which the names put last.
            MigrationExecutor(connection).migrate(list(dict(sorted(migrations)).items()))
            with transaction.atomic():
                # A migration that adds a foreign key leaves it immediate, and the tables load in any order.
                _set_constraints("DEFERRED")
                counts = {label: _load(packed, label, model) for label, model in tables.models_at(migrations).items()}
                connection.check_constraints()
                # The later migrations share one transaction, and a table with checks pending cannot be altered.
                _set_constraints("IMMEDIATE")
            call_command("migrate", verbosity=0, interactive=False)
            if faults := [fault for farm in Farm.objects.all() for fault in faults_of(farm)]:
                raise Refused("\n".join([*faults, "The backup was not restored."]))
        for name in (archive.SECRET_KEY, archive.SIGNING_KEY):
            if archive.key_member(name) in manifest["files"]:
                _put_key(name, packed.read(archive.key_member(name)), keep_old=overwrite or name == archive.SIGNING_KEY)
    return counts


def _set_constraints(timing: str) -> None:
    if connection.vendor == "postgresql":
        connection.cursor().execute(f"SET CONSTRAINTS ALL {timing}")


def _load(packed: ZipFile, label: str, model: Any) -> int:
    with packed.open(archive.table_member(label)) as lines:
        return tables.load(model, lines)


@contextmanager
def _empty_postgresql() -> Iterator[None]:
    """Dropping tables is part of the transaction there. Tables that are not ours stay."""
    with transaction.atomic(), connection.cursor() as cursor:
        for table in [*connection.introspection.django_table_names(), "django_migrations"]:
            cursor.execute(f"DROP TABLE IF EXISTS {connection.ops.quote_name(table)} CASCADE")
        yield


@contextmanager
def _empty_sqlite() -> Iterator[None]:
    """Built beside the real file, and copied over it in one transaction."""
    real = connection.settings_dict["NAME"]
    connection.close()
    with TemporaryDirectory(dir=settings.DATA_FOLDER) as folder:
        connection.settings_dict["NAME"] = Path(folder, "restoring.sqlite3")
        try:
            yield
            with closing(sqlite3.connect(real)) as target:
                connection.connection.backup(target)
        finally:
            connection.close()
            connection.settings_dict["NAME"] = real


def _put_key(name: str, content: bytes, *, keep_old: bool) -> None:
    path = settings.DATA_FOLDER / name
    if keep_old and path.exists() and path.read_bytes() != content:
        path.rename(path.with_name(f"{name}.before-{timezone.now():%Y%m%d%H%M%S}"))
    path.touch(mode=0o600)
    path.write_bytes(content)
