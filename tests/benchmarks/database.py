"""A throwaway installation for a benchmark: SQLite, or a database of its own if DATABASE_URL is set."""

import os
from contextlib import contextmanager
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter

from compliance.cli.startup import start
from tests.end_to_end.installation import own_database


@contextmanager
def throwaway_installation():
    with TemporaryDirectory() as folder, own_database() as database:
        os.environ.update(database, STALBOEK_DATA=folder, REDIS_URL="")
        start(demo=False)
        yield


def timed(work, *arguments, **options):
    began = perf_counter()
    work(*arguments, **options)
    return perf_counter() - began


def medians(rounds):
    return map(median, zip(*rounds, strict=True))
