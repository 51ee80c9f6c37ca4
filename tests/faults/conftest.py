from contextlib import ExitStack
from functools import cache

import pytest

from tests.end_to_end.installation import Installation
from tests.faults.servers import OwnPostgres, OwnRedis

QUICK_AND_UNLIMITED = {"STALBOEK_SWEEP_SECONDS": "1", "STALBOEK_API_RATE": "1000000"}


@pytest.fixture(scope="session")
def postgres():
    with OwnPostgres() as server:
        yield server


@pytest.fixture
def redis():
    with OwnRedis() as server:
        yield server


@pytest.fixture(scope="module")
def migrated(tmp_path_factory):
    @cache
    def installation(database_url=""):
        made = stack.enter_context(Installation(tmp_path_factory.mktemp("migrated"), DATABASE_URL=database_url))
        assert made.run("key").returncode == 0
        return made

    with ExitStack() as stack:
        yield installation


@pytest.fixture
def regional(tmp_path_factory, postgres, redis, migrated):
    folder, servers = tmp_path_factory.mktemp("regional"), {"DATABASE_URL": postgres.url, "REDIS_URL": redis.url}
    with Installation(folder, like=migrated(postgres.url), **servers, **QUICK_AND_UNLIMITED) as installation:
        yield installation
        print(installation.log[-5000:])


@pytest.fixture
def embedded(tmp_path_factory, migrated):
    folder = tmp_path_factory.mktemp("embedded")
    with Installation(folder, embedded=True, like=migrated(), **QUICK_AND_UNLIMITED) as installation:
        yield installation
        print(installation.log[-5000:])
