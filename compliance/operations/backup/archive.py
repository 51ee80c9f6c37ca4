"""The zip that holds a backup."""

import json
import zlib
from hashlib import file_digest
from pathlib import Path
from typing import Any
from zipfile import BadZipFile, ZipExtFile, ZipFile

FORMAT_NAME = "stalboek-backup"
FORMAT = 1
MANIFEST = "backup.json"
SECRET_KEY, SIGNING_KEY = "secret-key", "signing-key.pem"


class Refused(Exception):
    """Why a backup cannot be made or restored. Nothing has changed."""


def table_member(label: str) -> str:
    return f"tables/{label}.jsonl"


def key_member(name: str) -> str:
    return f"keys/{name}"


def read_manifest(path: Path) -> dict[str, Any]:
    try:
        with ZipFile(path) as archive:
            manifest: dict[str, Any] = json.loads(archive.read(MANIFEST))
        if manifest["format"] == FORMAT_NAME:
            return manifest
    except (BadZipFile, KeyError, TypeError, ValueError, zlib.error):
        pass
    raise Refused(f"{path} is not a Stalboek backup, or it is cut off or damaged.")


def check_members(archive: ZipFile, manifest: dict[str, Any]) -> None:
    for name, digest in manifest["files"].items():
        try:
            with archive.open(name) as member:
                assert isinstance(member, ZipExtFile)
                is_whole = file_digest(member, "sha256").hexdigest() == digest
        except (BadZipFile, EOFError, KeyError, zlib.error):
            is_whole = False
        if not is_whole:
            raise Refused(f"The backup is damaged: {name} is missing or was changed.")
