"""Making a backup, while the service runs."""

import json
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import NamedTemporaryFile
from typing import IO
from zipfile import ZIP_DEFLATED, ZipFile

from django.conf import settings
from django.db import connection, transaction
from django.db.migrations.loader import MigrationLoader
from django.utils import timezone

from compliance.operations.backup import archive, tables
from compliance.operations.backup.archive import Refused
from compliance.statements.evidence.writing import write_member

NO_DATA = "There is no data to back up. Are STALBOEK_DATA and DATABASE_URL those of the service?"


def make_backup(path: Path) -> None:
    """The file appears whole or not at all, and replaces nothing but an earlier backup."""
    if path.exists():
        try:
            archive.read_manifest(path)
        except Refused:
            raise Refused(f"{path} exists and is not a backup, so it is left alone.") from None
    # Readable by its owner alone, as it holds the keys.
    with NamedTemporaryFile(dir=path.parent, prefix=f".{path.name}.", delete=False) as unfinished:
        try:
            with _one_instant():
                _write(unfinished, is_replacing=path.exists())
            unfinished.flush()
            os.fsync(unfinished.fileno())
            Path(unfinished.name).replace(path)
        finally:
            Path(unfinished.name).unlink(missing_ok=True)


@contextmanager
def _one_instant() -> Iterator[None]:
    """Show every table as it stood at the first read, without holding up any writer."""
    connection.ensure_connection()
    if connection.vendor == "sqlite":
        connection.transaction_mode = "DEFERRED"  # type: ignore[attr-defined]
    with transaction.atomic():
        if connection.vendor == "postgresql":
            # Within one transaction they work through PgBouncer too, and spare holding a table in memory.
            connection.settings_dict["DISABLE_SERVER_SIDE_CURSORS"] = False
            connection.cursor().execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
        yield


def _write(target: IO[bytes], *, is_replacing: bool) -> None:
    """The database is not migrated first, so that a new release can back up the old one's data before it starts."""
    loader = MigrationLoader(connection)
    migrations = sorted(loader.applied_migrations)
    if not migrations:
        raise Refused(NO_DATA)
    if not loader.graph.nodes.keys() >= set(migrations):
        raise Refused("The database is of a later release of Stalboek. Back it up with that one.")
    models = tables.models_at(migrations)
    # Any command that is given a wrong data folder makes an empty database there.
    if is_replacing and not models["accounts.user"]._base_manager.exists():
        raise Refused(f"{NO_DATA} The earlier backup is left alone.")
    members: dict[str, Iterable[bytes]] = {
        archive.table_member(label): tables.dump(model) for label, model in models.items()
    }
    members[archive.key_member(archive.SECRET_KEY)] = [settings.SECRET_KEY.encode()]
    signing_key = Path(settings.SIGNING_KEY_FILE or settings.DATA_FOLDER / archive.SIGNING_KEY)
    if settings.SIGNING_KEY_FILE or signing_key.exists():
        members[archive.key_member(archive.SIGNING_KEY)] = [signing_key.read_bytes()]
    with ZipFile(target, "w", ZIP_DEFLATED, compresslevel=3) as packed:
        manifest = {
            "format": archive.FORMAT_NAME,
            "version": archive.FORMAT,
            "made_at": timezone.now().isoformat(),
            "is_demo": models["accounts.installation"]._base_manager.filter(is_demo=True).exists(),
            "migrations": migrations,
            "files": {name: write_member(packed, name, chunks, force_zip64=True) for name, chunks in members.items()},
        }
        packed.writestr(archive.MANIFEST, json.dumps(manifest, indent=1))
