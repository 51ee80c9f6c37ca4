"""An official's answer to whether two farms are one."""

from collections.abc import Mapping
from uuid import UUID

from django.db import transaction

from calculations.messages import Message, gettext_noop, refusal
from compliance.accounts.access import require_official
from compliance.accounts.models import User
from compliance.logbook.models import Entry
from compliance.official_register.matching import Pair
from compliance.official_register.models import ClaimCode, Distinction
from compliance.permits.models import Permit
from compliance.permits.selectors import permits
from compliance.permits.services import confirm_all
from compliance.registry.models import IDENTITY, Farm, FarmRole, ForceMajeure, Grant
from compliance.registry.services import change_farm, lock_farm, lock_stable
from compliance.registry.signals import farms_merging
from compliance.web.errors import Conflict

FROM_THE_REGISTER = (*IDENTITY, "phone", "email", "reports_until")


def tell_apart(*, user: User, pair: Pair) -> None:
    require_official(user)
    Distinction.objects.create(farm=pair.farm, other=pair.other, author=user)


def obstacle_to_merging(pair: Pair) -> str | None:
    """A logbook or a statement is bound to its farm, so only an entry in the register that has neither can move."""
    owners = [set(farm.memberships.filter(role=FarmRole.OWNER).values_list("user")) for farm in (pair.farm, pair.other)]
    if not pair.farm.is_registered or pair.other.merged_into_id:
        return gettext_noop("Neither farm is in the register.")
    if owners[0] and owners[0] != owners[1]:
        return gettext_noop("Someone else has claimed the farm in the register.")
    if Entry.objects.filter(stable__farm=pair.farm).exclude(author_role="inspector").exists():
        return gettext_noop("The farm in the register has a logbook of its own, and logbooks cannot be joined.")
    return None


@transaction.atomic
def merge(*, user: User, pair: Pair, stables: Mapping[UUID, UUID]) -> Farm:
    """The other farm takes the register's identity, permits and inspection.

    `stables` says which of the register's stables it has already. The rest are added to it.
    """
    require_official(user)
    locked = {farm_id: lock_farm(farm_id) for farm_id in sorted((pair.farm.id, pair.other.id))}
    listed, farm = locked[pair.farm.id], locked[pair.other.id]
    own = {
        stable_id: lock_stable(stable_id) for stable_id in listed.stables.order_by("id").values_list("id", flat=True)
    }
    if obstacle := obstacle_to_merging(Pair(listed, farm, [])):
        raise Conflict([Message((), obstacle)])
    if not stables.keys() <= own.keys() or farm.stables.filter(id__in=stables.values()).count() != len(stables):
        raise refusal(gettext_noop("Match each stable of the register with another stable of the farm, or with none."))
    if Entry.objects.filter(stable__in=stables).exists():
        raise refusal(gettext_noop("An inspector logged something in one of these stables, so it must stay apart."))
    identity = {name: getattr(listed, name) for name in FROM_THE_REGISTER}
    Farm.objects.filter(id=listed.id).update(is_registered=False, merged_into=farm)
    listed.memberships.all().delete()
    listed.invitations.all().delete()
    ClaimCode.objects.filter(farm=listed).delete()
    listed.stables.exclude(id__in=stables).update(farm=farm)
    for old, new in stables.items():
        for model in (Grant, ForceMajeure):
            model.objects.filter(stable=old).update(stable=new)
    farm = change_farm(user=user, farm=farm, is_registered=True, **identity)
    _copy_permits(user, listed, farm, {str(old): str(new) for old, new in stables.items()})
    farms_merging.send(Farm, farm=listed, into=farm, stables=dict(stables))
    return farm


def _copy_permits(user: User, listed: Farm, farm: Farm, stables: Mapping[str, str]) -> None:
    confirmed = sorted((one for one in permits(listed.id) if one.is_confirmed), key=lambda one: one.confirmation or 0)
    copies = []
    for permit in confirmed:
        lines = [line | {"stable": stables.get(line["stable"], line["stable"])} for line in permit.stables]
        [fields] = Permit.objects.filter(id=permit.id).values()
        others = {name: value for name, value in fields.items() if name not in ("id", "farm_id", "stables")}
        copies.append(farm.permits.create(**others, stables=lines))
    confirm_all(user, copies)
