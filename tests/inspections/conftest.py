import pytest

from tests.inspections.visiting import Visiting


@pytest.fixture
def visiting(inspector, logbook):
    return Visiting(inspector, logbook)


@pytest.fixture
def official(api_of, inspector):
    return api_of(inspector)


@pytest.fixture
def desk(browser_of, inspector):
    return browser_of(inspector)
