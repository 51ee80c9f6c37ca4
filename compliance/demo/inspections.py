"""Something for the demo's inspector to find, and a case that is under way. All of it is made up."""

from datetime import date, datetime, time, timedelta

from django.utils import timezone

from compliance.accounts.models import User
from compliance.accounts.provinces import Province
from compliance.inspections.models import Service
from compliance.inspections.models.cases import StepKind
from compliance.inspections.services import cases, observations, visits
from compliance.logbook.services import FORM, enrol, log_record, log_records
from compliance.registry.models import Stable
from compliance.registry.services import create_farm, create_stable

ENROLMENT = {"measure": "daily_grazing", "category": "R-1", "places": 220, "floor": "c", "committed_percent": 5}
DAYS_TYPED_IN = 120


def seed_doubtful_farm(owner: User) -> None:
    """A season that was typed in at one go, just within each limit, and a herd that is logged as out right now."""
    farm, _ = create_farm(user=owner, name="Demo doubtful farm (made up)", province=Province.LIMBURG)
    stable, _ = create_stable(user=owner, farm=farm, name="Main barn")
    today, counts = stable.today(), {"herd": 200, "out": 182, "sick_bay": 18}
    for year in (today.year - 1, today.year):
        enrol(user=owner, stable=stable, year=year, data=ENROLMENT, origin=FORM)
    records: list[dict[str, object]] = []
    for day in _typed_days(today):
        out = datetime.combine(day, time(8))
        records.append({"kind": "grazing", "start": out, "end": out + timedelta(minutes=245), **counts})
        records.append({"kind": "cleaning", "method": "scraper", "start": out + timedelta(minutes=115)})
    log_records(user=owner, stable=stable, data=records, origin=FORM)
    just_out = timezone.now().replace(second=0, microsecond=0) - timedelta(minutes=90)
    log_record(user=owner, stable=stable, data={"kind": "grazing", "start": just_out, **counts}, origin=FORM)


def _typed_days(today: date) -> list[date]:
    """Return the days up to yesterday, or last summer while this year is too young. Signals are about one year."""
    has_room = today.timetuple().tm_yday > DAYS_TYPED_IN
    day_after = today if has_room else date(today.year - 1, 9, 1)
    return [day_after - timedelta(days=days) for days in range(DAYS_TYPED_IN, 0, -1)]


def seed_case(inspector: User, stable: Stable) -> None:
    legal = {"legal_basis_en": "The service’s own text goes here.", "appeal_en": "So does its route of appeal."}
    legal |= {
        "legal_basis_nl": "Hier komt de eigen tekst van de dienst.",
        "appeal_nl": "Hier komt hoe u beroep instelt.",
    }
    service = {"name": "Demo inspection service (made up)", "address": "Voorbeeldweg 1\n0000 Nergens", **legal}
    Service.objects.update_or_create(id=1, defaults=service)
    today = stable.today()
    visit, _ = visits.plan_visit(user=inspector, farm=stable.farm, date=today)
    seen = {"kind": "other", "start": today.isoformat(), "note": "The sick bay has no gate of its own (made up)."}
    observations.observe(user=inspector, visit=visit, stable=stable, origin=FORM, photos=(), **seen)
    visits.fill_in_checklist(
        user=inspector, visit=visit, stable=stable, outcomes={"as_enrolled": "yes", "herd_out": "no"}
    )
    said = {"conclusion": "Animals can leave the sick bay during grazing.", "present": "The owner (made up)"}
    visit = visits.finish_visit(user=inspector, visit=visit, at=None, **said)
    case, _ = cases.open_case(user=inspector, visit=visit, subject="Sick bay not closed off", text="See the visit.")
    action = {"text": "Fit a gate to the sick bay.", "deadline": today + timedelta(days=30)}
    cases.take_step(user=inspector, case=case, kind=StepKind.WARNING, text="Made up for the demo.", actions=[action])
