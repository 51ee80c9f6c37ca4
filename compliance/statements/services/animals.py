from django.db import transaction

from calculations import limits
from calculations.exact import plain
from calculations.fields import number, read_fields
from calculations.messages import Message, gettext_noop
from compliance.accounts.models import User
from compliance.logbook.closed_years import require_open
from compliance.registry.access import require_member
from compliance.registry.models import Stable
from compliance.registry.services import lock_stable
from compliance.web.errors import Forbidden


@transaction.atomic
def declare_animals(*, user: User, stable: Stable, year: int, data: object) -> None:
    """Take the `average` number of animals, for a permit that counts those. An inspector's word is the last."""
    stable = lock_stable(stable.id)
    if not user.is_inspector:
        require_member(user, stable.farm)
    animals = plain(read_fields(data, required={"average": number(0, limits.MAX_ANIMALS)}, optional={})["average"])
    last = stable.average_herds.filter(year=year).last()
    if last is None or last.animals != animals:
        if not user.is_inspector:
            require_open(stable.farm_id, year)
            if last and last.author.is_inspector:
                raise Forbidden([Message(("average",), gettext_noop("An inspector has set this number."))])
        stable.average_herds.create(year=year, animals=animals, author=user)
