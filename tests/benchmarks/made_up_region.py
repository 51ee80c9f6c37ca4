"""Ten made-up stables, logged for real, and as many copies of them as are asked for.

The copies are made in SQL, so their chains do not hold. Nothing that is measured here reads a chain.
"""

from functools import partial
from itertools import cycle, islice

from django.db import connection

from compliance.accounts.provinces import Province
from compliance.accounts.services import create_user
from compliance.assessments.models import Assessment
from compliance.demo.logbooks import dairy_year, pasture_season, veal_rounds
from compliance.inspections.models import Lead
from compliance.logbook.models import Entry
from compliance.logbook.services import API, enrol, log_records
from compliance.registry.models import Farm, Stable
from compliance.registry.services import create_farm, create_stable
from tests.farm import DAIRY, SUCKLERS, VEAL

YEAR = 2025
ROBOT = DAIRY | {"floor": "c", "interventions": ["scrape_12x"], "committed_percent": 15}
MIX = [
    *((ROBOT, partial(dairy_year, herd=herd, robot=True)) for herd in range(90, 94)),
    *((DAIRY, partial(dairy_year, herd=herd, robot=False)) for herd in (80, 81)),
    *[(SUCKLERS, pasture_season), (VEAL, veal_rounds)] * 2,
]


class Region:
    def __init__(self):
        self.farmer = create_user(email="farmer@example.org", role="farmer")
        self.inspector = create_user(email="inspector@example.org", role="inspector", area="limburg")
        self.analyst = create_user(email="analyst@example.org", role="analyst")
        self.originals = [self._logged(*kind) for kind in MIX]
        self.stables = list(self.originals)

    def grow_to(self, size):
        for original, stable in self._new_stables(size - len(self.stables)):
            _copy(Entry, {"stable_id": stable.id}, stable_id=original.id)
            self.stables.append(stable)
        connection.cursor().execute("VACUUM ANALYZE")

    def pad_to(self, farms):
        """With farms that have an enrolment, a result and a place on the work list, but no records."""
        connection.cursor().execute("SET synchronous_commit = off")
        for original, stable in self._new_stables(farms - Farm.objects.count()):
            _copy(Entry, {"stable_id": stable.id}, stable_id=original.id, sequence=1)
            [(assessment,)] = _copy(Assessment, {"stable_id": stable.id, "checked_through": 1}, stable_id=original.id)
            _copy(
                Lead,
                {"assessment_id": assessment, "stable_id": stable.id, "farm_id": stable.farm_id},
                stable_id=original.id,
            )
        connection.cursor().execute("RESET synchronous_commit")
        connection.cursor().execute("VACUUM ANALYZE")

    def _logged(self, enrolment, records):
        farm, _ = create_farm(user=self.farmer, name="Made-up farm", province="limburg")
        by = {"user": self.farmer, "stable": create_stable(user=self.farmer, farm=farm, name="Barn")[0], "origin": API}
        enrol(**by, year=YEAR, data=enrolment)
        log_records(**by, data=list(records(YEAR)))
        return by["stable"]

    def _new_stables(self, count):
        # In runs of ten, so that each province has the whole mix.
        provinces = (Province.values[number // 10 % len(Province)] for number in range(count))
        farms = Farm.objects.bulk_create(Farm(name="Made-up farm", province=province) for province in provinces)
        stables = Stable.objects.bulk_create(Stable(farm=farm, name="Barn") for farm in farms)
        return zip(islice(cycle(self.originals), len(stables)), stables, strict=True)


def _copy(model, changes, **where):
    columns = [field.column for field in model._meta.concrete_fields if field.column != "id" and not field.generated]
    names = ", ".join(f'"{column}"' for column in columns)
    values = ", ".join(f"%({column})s" if column in changes else f'"{column}"' for column in columns)
    conditions = " AND ".join(f"{column} = %(old_{column})s" for column in where)
    table, returning = model._meta.db_table, "RETURNING id" if model is Assessment else ""
    with connection.cursor() as cursor:
        cursor.execute(
            f"INSERT INTO {table} ({names}) SELECT {values} FROM {table} WHERE {conditions} {returning}",
            changes | {f"old_{column}": value for column, value in where.items()},
        )
        return returning and cursor.fetchall()
