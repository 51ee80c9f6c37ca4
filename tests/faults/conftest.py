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


@pytest.fixture
def regional(tmp_path_factory, postgres, redis):
    folder = tmp_path_factory.mktemp("regional")
    with Installation(folder, DATABASE_URL=postgres.url, REDIS_URL=redis.url, **QUICK_AND_UNLIMITED) as installation:
        yield installation
        print(installation.log[-5000:])


@pytest.fixture
def embedded(tmp_path_factory):
    with Installation(tmp_path_factory.mktemp("embedded"), embedded=True, **QUICK_AND_UNLIMITED) as installation:
        yield installation
        print(installation.log[-5000:])
