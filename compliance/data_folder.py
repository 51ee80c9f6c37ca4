"""The folder that holds an installation's database and secret key."""

import os
import secrets
from pathlib import Path

from filelock import FileLock
from platformdirs import user_data_path


def data_folder(*, demo: bool) -> Path:
    root = Path(os.environ.get("STALBOEK_DATA") or user_data_path("stalboek", appauthor=False)).expanduser().absolute()
    folder = root / "demo" if demo else root
    for level in (root, folder):
        level.mkdir(mode=0o700, parents=True, exist_ok=True)
    return folder


def secret_key(folder: Path) -> str:
    """Return the installation's key, made on first use."""
    path = folder / "secret-key"
    with FileLock(folder / "secret-key.lock"):
        path.touch(mode=0o600)
        if not path.read_text():
            path.write_text(secrets.token_urlsafe(64))
        return path.read_text().strip()
