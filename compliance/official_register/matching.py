"""Farms that may be one and the same. Only an official decides, since a number that someone types proves nothing."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import islice, product
from typing import NamedTuple
from uuid import UUID

from django.http import Http404

from calculations.reading.words import all_words
from compliance.accounts.models import User
from compliance.official_register.models import Distinction
from compliance.official_register.planning import RegisterPlan
from compliance.official_register.reading import number_key
from compliance.official_register.selectors import identifiable_farms
from compliance.registry.models import Farm, FarmRole, Membership
from compliance.registry.selectors import all_farms

NUMBERS = ("enterprise_number", "farm_number", "herd_number")
LEGAL_FORMS = {"bv", "bvba", "cv", "cvba", "commv", "lv", "nv", "vof", "maatschap", "en"}
MOST_PAIRS_PER_CLUE = 50


class Pair(NamedTuple):
    farm: Farm
    """If either is in the register, this one is. If both are, this is the later one."""
    other: Farm
    clues: list[str]


def pairs_for(user: User, coming: Iterable[Farm] = ()) -> list[Pair]:
    """A farm that gave another province is shown all the same to the inspector of the one that it resembles."""
    unsaved = {farm.id: farm for farm in coming}
    visible = {*identifiable_farms(user).values_list("id", flat=True), *unsaved}
    farms = {farm.id: farm for farm in all_farms().order_by("created_at", "id")} | unsaved
    settled = {frozenset(pair) for pair in Distinction.objects.values_list("farm", "other")}
    return [
        pair
        for pair in _pairs(farms)
        if pair.farm.id in visible
        and (pair.other.id in visible or (pair.farm.is_registered and not pair.other.is_registered))
        and frozenset((pair.farm.id, pair.other.id)) not in settled
    ]


def pairs_after(user: User, plan: RegisterPlan) -> list[Pair]:
    """Return the pairs that a file's farms are in once it is loaded."""
    farms = {update.farm.id: update.farm for update in plan.updates}
    return [pair for pair in pairs_for(user, farms.values()) if pair.farm.id in farms or pair.other.id in farms]


def get_pair(user: User, farm_id: UUID, other_id: UUID) -> Pair:
    if pair := next((one for one in pairs_for(user) if (one.farm.id, one.other.id) == (farm_id, other_id)), None):
        return pair
    raise Http404


def _pairs(farms: dict[UUID, Farm]) -> list[Pair]:
    owners = dict(Membership.objects.filter(role=FarmRole.OWNER).values_list("farm", "user"))
    alike = defaultdict(list)
    for farm in farms.values():
        for clue, value in _clues(farm, owners.get(farm.id)):
            alike[clue, value].append(farm)
    pairs: dict[tuple[UUID, UUID], Pair] = {}
    for (clue, _value), group in alike.items():
        listed, signed_up = ([farm for farm in group if farm.is_registered == wanted] for wanted in (True, False))
        found = list(islice(product(listed, signed_up), MOST_PAIRS_PER_CLUE))
        if clue in NUMBERS:
            found += [(later, kind[0]) for kind in (listed, signed_up) for later in kind[1:]]
        for farm, other in found:
            pairs.setdefault((farm.id, other.id), Pair(farm, other, [])).clues.append(clue)
    return sorted(pairs.values(), key=lambda pair: (pair.other.is_registered, -len(pair.clues), pair.farm.name))


def _clues(farm: Farm, owner_id: UUID | None) -> Iterator[tuple[str, object]]:
    values: dict[str, object] = {name: number_key(getattr(farm, name)) for name in NUMBERS}
    values |= {name: frozenset(all_words(getattr(farm, name)).split()) - LEGAL_FORMS for name in ("name", "address")}
    yield from ((clue, value) for clue, value in (values | {"owner": owner_id}).items() if value)
