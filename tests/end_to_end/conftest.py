import pytest

from tests.end_to_end.installation import Installation


@pytest.fixture
def installation(tmp_path):
    with Installation(tmp_path) as installation:
        yield installation
        print(installation.log)
