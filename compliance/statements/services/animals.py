from django.db import transaction

from calculations import limits
from calculations.exact import plain
from calculations.fields import number, read_fields
from compliance.accounts.models import User
from compliance.logbook.closed_years import require_open
from compliance.registry.access import require_member
from compliance.registry.models import Stable
from compliance.registry.services import lock_stable


@transaction.atomic
def declare_animals(*, user: User, stable: Stable, year: int, data: object) -> None:
    """Take the farm's word on the `average` number of animals, for a permit that counts those."""
    stable = lock_stable(stable.id)
    require_member(user, stable.farm)
    animals = plain(read_fields(data, required={"average": number(0, limits.MAX_ANIMALS)}, optional={})["average"])
    last = stable.average_herds.filter(year=year).last()
    if last is None or last.animals != animals:
        require_open(stable.farm_id, year)
        stable.average_herds.create(year=year, animals=animals, author=user)
