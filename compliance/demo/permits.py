"""Permits for the demo, so that last year shows each verdict. All of it is made up."""

from datetime import date
from typing import Any

from django.core.files.uploadedfile import SimpleUploadedFile

from compliance.accounts.models import User
from compliance.accounts.provinces import Province
from compliance.inspections.services import cases, rulings, visits
from compliance.logbook import selectors as logbook
from compliance.logbook.services import FORM, enrol, log_records
from compliance.official_register.services import loading
from compliance.permits.services import enter_permit
from compliance.registry.models import Farm, Stable
from compliance.registry.services import create_farm, create_stable
from compliance.statements.selectors import last_year
from compliance.statements.services import issue

CALVES = {"measure": "veal_vacancy", "category": "R-4", "places": 200}
COWS = {"measure": "daily_grazing", "category": "R-1", "places": 90, "floor": "a_slatted"}
REGISTER = """Name,Address,Province,Farm number
Demo silent farm (made up),"Voorbeeldweg 9, 0000 Nergens",Limburg,DEMO-9
"""


def permit_as_enrolled(inspector: User, farm: Farm, **terms: Any) -> None:
    lines = [
        {name: entry.details[name] for name in ("category", "places", "floor", "measure")}
        | {"stable": entry.stable_id, "required_percent": entry.details["committed_percent"]}
        for entry in logbook.enrolments(farm.stables.all()).filter(year=last_year())
    ]
    _permit(inspector, farm, lines, **terms)


def seed_other_verdicts(owner: User, inspector: User) -> None:
    year = last_year()
    barn = _stable(owner, "Demo farm on another rule (made up)", "Cow barn", COWS | {"rules": "nl-rav-2015"})
    _permit(inspector, barn.farm, [COWS | {"stable": barn.id, "required_percent": 5}])

    house = _stable(owner, "Demo disputed farm (made up)", "Calf house", CALVES)
    _permit(inspector, house.farm, [CALVES | {"stable": house.id, "required_percent": 10}])
    claims = [{"kind": "vacancy", "start": f"{year}-03-01T08:00", "end": f"{year}-11-01T08:00"}]
    claims += [{"kind": kind, "start": f"{year}-03-01T15:00"} for kind in ("floor_cleared", "pit_emptied")]
    vacancy = log_records(user=owner, stable=house, data=claims, origin=FORM)[0].entry
    visit, _ = visits.plan_visit(user=inspector, farm=house.farm, date=date(year, 12, 1))
    why = "Calves were delivered in May (made up)."
    rulings.rule_on(user=inspector, visit=visit, stable=house, record_id=vacancy.record_id, reason=why, origin=FORM)
    visit = visits.finish_visit(user=inspector, visit=visit)
    cases.open_case(user=inspector, visit=visit, subject="Vacancy not borne out", text=why)

    for stable in (barn, house):
        issue(user=owner, farm=stable.farm, year=year, language="nl")
    upload = loading.receive(user=inspector, file=SimpleUploadedFile("made-up.csv", REGISTER.encode()))
    loading.load(upload, skip_unreadable=False)


def _stable(owner: User, farm_name: str, name: str, enrolment: dict[str, Any]) -> Stable:
    farm, _ = create_farm(user=owner, name=farm_name, province=Province.LIMBURG)
    stable, _ = create_stable(user=owner, farm=farm, name=name)
    enrol(user=owner, stable=stable, year=last_year(), data=enrolment, origin=FORM)
    return stable


def _permit(inspector: User, farm: Farm, lines: list[dict[str, Any]], **terms: Any) -> None:
    reference = f"DEMO-{farm.id.hex[:4].upper()} (made up)"
    enter_permit(
        user=inspector, farm=farm, data={"reference": reference, "first_year": last_year(), "stables": lines, **terms}
    )
