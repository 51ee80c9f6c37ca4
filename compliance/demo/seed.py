"""The demo's accounts and farms. All of it is made up."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from datetime import date, datetime, timedelta
from functools import partial
from typing import NamedTuple

from django.db import transaction
from django.utils import timezone

from calculations.records import parse_record
from calculations.times import midnight
from calculations.vocabulary import Method
from compliance.accounts.models import ALL_PROVINCES, Role, User
from compliance.accounts.provinces import Province
from compliance.accounts.services import create_user, issue_token
from compliance.demo.campaign import seed_campaign
from compliance.demo.inspections import seed_case, seed_doubtful_farm
from compliance.demo.logbooks import Fields, dairy_year, pasture_season, veal_rounds
from compliance.demo.permits import permit_as_enrolled, seed_other_verdicts
from compliance.demo.sensors import seed_sensors
from compliance.factors.models import Campaign
from compliance.logbook.chain import enrolment_in
from compliance.logbook.models import Action, Entry
from compliance.logbook.services import API, FORM
from compliance.logbook.services.appending import append, as_member, draft_record
from compliance.logbook.services.enrolments import details_of, draft_enrolment
from compliance.registry.models import Stable
from compliance.registry.selectors import stables as stables_of
from compliance.registry.services import create_farm, create_stable
from compliance.sensors.models import Sensor
from compliance.statements.selectors import last_year
from compliance.statements.services import issue
from compliance.web.readers import read_percent

PASSWORD = "weide-en-stal"
ACCOUNTS = {role: f"{role}@example.org" for role in Role}
OTHER_FARMER = "other-farmer@example.org"
TOKEN_NAME = "Printed at start-up"


class DemoStable(NamedTuple):
    name: str
    enrolment: Fields
    year_of_records: Callable[[int], Iterable[Fields]]


DAILY = {"measure": "daily_grazing"}
FARMS = {
    ("Demo dairy farm (made up)", Province.WEST_FLANDERS): [
        DemoStable(
            "Dairy barn",
            DAILY
            | {
                "category": "R-1",
                "places": 140,
                "floor": "c",
                "interventions": ["scrape_12x"],
                "committed_percent": 15,
            },
            partial(dairy_year, herd=128, robot=True),
        ),
        DemoStable(
            "Young stock",
            DAILY | {"category": "R-3", "places": 60, "floor": "a_slatted", "committed_percent": 4},
            partial(dairy_year, herd=54, robot=False),
        ),
    ],
    ("Demo suckler farm (made up)", Province.EAST_FLANDERS): [
        DemoStable(
            "Suckler barn",
            {"measure": "continuous_grazing", "category": "R-2", "places": 70, "floor": "a_slatted"}
            | {"committed_percent": 44},
            pasture_season,
        ),
    ],
    ("Demo veal farm (made up)", Province.ANTWERP): [
        DemoStable(
            "Calf house 1",
            {"measure": "veal_vacancy", "category": "R-4", "places": 480, "committed_percent": "7.5"},
            veal_rounds,
        ),
    ],
}
CEILINGS = {Province.WEST_FLANDERS: 1750, Province.ANTWERP: 1600}


@transaction.atomic
def seed() -> None:
    """Fill an empty demo with last year and this year so far, and add to an older demo what it lacks."""
    if is_new := not User.objects.filter(email=ACCOUNTS[Role.FARMER]).exists():
        _seed_farms()
    if not User.objects.filter(email=OTHER_FARMER).exists():
        seed_doubtful_farm(create_user(email=OTHER_FARMER, role=Role.FARMER, password=PASSWORD))
    if is_new:
        seed_other_verdicts(*(User.objects.get(email=email) for email in (OTHER_FARMER, ACCOUNTS[Role.INSPECTOR])))
    farmer = User.objects.get(email=ACCOUNTS[Role.FARMER])
    if not Campaign.objects.exists() and (barn := stables_of(farmer).filter(name="Dairy barn").first()):
        seed_campaign(farmer, barn)
    if not Sensor.objects.exists() and (barn := stables_of(farmer).filter(name="Dairy barn").first()):
        seed_sensors(farmer, barn)


def _seed_farms() -> None:
    users = {
        role: create_user(
            email=email, role=role, area=ALL_PROVINCES if role == Role.INSPECTOR else "", password=PASSWORD
        )
        for role, email in ACCOUNTS.items()
    }
    farmer = users[Role.FARMER]
    for (name, province), stables in FARMS.items():
        farm, _ = create_farm(user=farmer, name=name, province=province)
        for demo in stables:
            stable, _ = create_stable(user=farmer, farm=farm, name=demo.name)
            years = (stable.today().year - 1, stable.today().year)
            for year in years:
                _enrol_at_new_year(farmer, stable, year, demo.enrolment)
                _log_as_it_happened(farmer, stable, demo.year_of_records(year))
        permit_as_enrolled(users[Role.INSPECTOR], farm, ceiling_kg=CEILINGS.get(province))
        if province != Province.WEST_FLANDERS:
            issue(user=farmer, farm=farm, year=last_year(), language="nl")
    seed_case(users[Role.INSPECTOR], Stable.objects.get(name="Young stock"))


def farmer_token() -> str:
    farmer = User.objects.get(email=ACCOUNTS[Role.FARMER])
    farmer.tokens.filter(name=TOKEN_NAME).delete()
    return issue_token(user=farmer, name=TOKEN_NAME)


def _enrol_at_new_year(farmer: User, stable: Stable, year: int, fields: Fields) -> None:
    enrolment, committed = enrolment_in(fields), read_percent(fields["committed_percent"])
    entry = draft_enrolment(stable, year, details_of(stable, year, enrolment, committed), origin=FORM)
    append(stable, [entry], author=as_member(farmer, stable), at=midnight(date(year, 1, 1), stable.zone))


def _log_as_it_happened(farmer: User, stable: Stable, records: Iterable[Fields]) -> None:
    """Date each entry on the evening of its day, or the whole demo would show as entered late."""
    now, author = timezone.now(), as_member(farmer, stable)
    by_evening: defaultdict[datetime, list[Entry]] = defaultdict(list)
    for fields in records:
        record = parse_record(fields, stable.zone).record
        if record.start.instant > now:
            continue
        evening = min(midnight(record.start.local(stable.zone).date() + timedelta(days=1), stable.zone), now)
        if record.end is None or record.end.instant <= evening:
            origin = API if record.method == Method.ROBOT else FORM
            by_evening[evening].append(draft_record(stable, record, origin=origin))
            continue
        opened = draft_record(stable, record._replace(end=None), origin=FORM)
        by_evening[evening].append(opened)
        if record.end.instant <= now:
            closed = draft_record(stable, record, origin=FORM, action=Action.CLOSE, supersedes=opened)
            by_evening[record.end.instant].append(closed)
    for evening, drafts in sorted(by_evening.items()):
        append(stable, drafts, author=author, at=evening)
