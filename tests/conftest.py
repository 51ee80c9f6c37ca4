"""The standing cast: a farm with an owner and a colleague, an outsider with a farm of their own, and officials."""

import pytest
import time_machine
from django.core.cache import cache
from django.test import Client
from django.utils import translation
from hypothesis import HealthCheck, settings
from rest_framework.test import APIClient

from compliance.accounts.mailing import send_due_mail
from compliance.accounts.services import create_user, issue_token
from compliance.registry.services import create_farm, create_stable
from tests import clock as running_clock
from tests.cases import grazing_season
from tests.farm import PASSWORD, Logbook
from tests.inspections.visiting import Visiting

running_clock.start()
settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
settings.register_profile("long", settings.get_profile("seeded"), max_examples=3000)
settings.load_profile("seeded")


@pytest.fixture
def clock():
    """Stands still at 10:00 in Brussels on 15 June 2026, until a test moves it."""
    with time_machine.travel(running_clock.MORNING, tick=False) as traveller:
        yield traveller


@pytest.fixture
def person(db, clock):
    cache.clear()

    def add(name, role="farmer", area=""):
        return create_user(email=f"{name}@example.org", role=role, area=area, password=PASSWORD)

    return add


@pytest.fixture
def owner(person):
    return person("owner")


@pytest.fixture
def colleague(person, farm):
    return farm.memberships.create(user=person("colleague"), role="colleague").user


@pytest.fixture
def outsider(person):
    user = person("outsider")
    farm, _ = create_farm(user=user, name="Other farm", province="antwerpen")
    create_stable(user=user, farm=farm, name="Other barn")
    return user


@pytest.fixture
def inspector(person):
    return person("inspector", "inspector", "limburg")


@pytest.fixture
def distant_inspector(person):
    return person("distant", "inspector", "antwerpen")


@pytest.fixture
def admin(person):
    return person("admin", "admin")


@pytest.fixture
def farm(owner):
    return create_farm(user=owner, name="Test farm", province="limburg")[0]


@pytest.fixture
def stable(owner, farm):
    return create_stable(user=owner, farm=farm, name="Test barn")[0]


@pytest.fixture
def logbook(owner, stable):
    return Logbook(owner, stable)


@pytest.fixture
def grazed(logbook):
    """Twenty days of seven hours, against a commitment that they meet."""
    logbook.enrol(committed_percent="0.4")
    logbook.first = logbook.log(*grazing_season(20, 7))
    return logbook


@pytest.fixture
def another(owner, farm):
    return lambda name: Logbook(owner, create_stable(user=owner, farm=farm, name=name)[0])


@pytest.fixture
def browser_of():
    def sign_in(user):
        client = Client(headers={"Stalboek-User": str(user.id)} if user else {})
        if user:
            client.force_login(user)
        return client

    return sign_in


@pytest.fixture
def api_of():
    def with_token(user):
        client = APIClient()
        if user:
            client.credentials(HTTP_AUTHORIZATION=f"Bearer {issue_token(user=user, name='Test')}")
        return client

    return with_token


@pytest.fixture
def web(browser_of, owner):
    return browser_of(owner)


@pytest.fixture
def api(api_of, owner):
    return api_of(owner)


@pytest.fixture
def visiting(inspector, logbook):
    return Visiting(inspector, logbook)


@pytest.fixture
def official(api_of, inspector):
    return api_of(inspector)


@pytest.fixture
def desk(browser_of, inspector):
    return browser_of(inspector)


@pytest.fixture
def mails(mailoutbox):
    """This gives the mails that have gone once the outbox's job has run."""

    def sent():
        send_due_mail()
        return mailoutbox

    return sent


@pytest.fixture(autouse=True)
def english():
    """A request leaves its language active in the thread that made it."""
    yield
    translation.deactivate()


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(items):
    """The slow tests first, so that no worker is left to finish them alone."""
    items.sort(key=lambda item: not {"browser", "end_to_end", "faults"} & set(item.path.parts))
