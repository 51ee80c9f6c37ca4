import pytest

from compliance.registry.services import create_stable
from tests.cases import grazing_season
from tests.farm import Logbook


@pytest.fixture
def grazed(logbook):
    """Twenty days of seven hours, against a commitment that they meet."""
    logbook.enrol(committed_percent="0.4")
    logbook.first = logbook.log(*grazing_season(20, 7))
    return logbook


@pytest.fixture
def another(owner, farm):
    return lambda name: Logbook(owner, create_stable(user=owner, farm=farm, name=name)[0])
