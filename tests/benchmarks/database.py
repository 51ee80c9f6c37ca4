"""A throwaway installation for a benchmark: SQLite, or a database of its own if DATABASE_URL is set."""

import os
from contextlib import contextmanager
from tempfile import TemporaryDirectory

from compliance.cli.startup import start
from tests.end_to_end.installation import own_database


@contextmanager
def throwaway_installation():
    with TemporaryDirectory() as folder, own_database(os.environ.get("DATABASE_URL")) as database:
        os.environ.update(database, STALBOEK_DATA=folder, REDIS_URL="")
        start(demo=False)
        yield
