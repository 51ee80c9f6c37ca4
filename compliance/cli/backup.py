"""`stalboek backup`."""

import argparse
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager

from django.db import Error

from compliance.cli.errors import UsageError
from compliance.cli.startup import configure
from compliance.operations.backup.archive import Refused


def run(options: argparse.Namespace) -> None:
    configure(demo=options.demo)
    from compliance.operations.backup.making import make_backup

    with explained():
        make_backup(options.file)
    print(f"Backed up to {options.file}. It holds the keys and everyone's data: keep it safe, and elsewhere.")


@contextmanager
def explained() -> Iterator[None]:
    try:
        yield
    except Refused as error:
        raise UsageError(str(error)) from None
    except OSError as error:
        raise UsageError(f"{error.filename or 'The file'}: {error.strerror}") from None
    except (Error, sqlite3.Error) as error:
        raise UsageError(f"The database cannot be used: {error}") from None
