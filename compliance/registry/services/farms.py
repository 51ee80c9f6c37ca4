"""Farms and their stables."""

from typing import Any
from uuid import UUID

from django.db import connection, transaction

from calculations.messages import Message, gettext_noop
from compliance.accounts.models import User
from compliance.registry import selectors
from compliance.registry.access import require_farmer, require_member, require_owner
from compliance.registry.models import IDENTITY, Farm, FarmChange, FarmRole, Membership, Stable
from compliance.registry.signals import farm_moving, retirement_changing
from compliance.web.errors import Forbidden
from compliance.web.once import create_once

IS_THE_AUTHORITYS = gettext_noop("This comes from the authority’s register. Ask an inspector to have it changed.")


@transaction.atomic
def create_farm(*, user: User, **fields: Any) -> tuple[Farm, bool]:
    """Return the farm, and whether it is new. With an `id` among the fields, a repeat is harmless."""
    require_farmer(user)
    farm, created = create_once(Farm(**fields), list(fields), selectors.farms(user))
    if created:
        Membership.objects.create(farm=farm, user=user, role=FarmRole.OWNER)
    return farm, created


@transaction.atomic
def update_farm(*, user: User, farm: Farm, **fields: Any) -> Farm:
    farm = lock_farm(farm.id)
    require_owner(user, farm)
    if farm.is_registered and (
        fixed := [name for name in IDENTITY if fields.get(name, (now := getattr(farm, name))) != now]
    ):
        raise Forbidden(Message((name,), IS_THE_AUTHORITYS) for name in fixed)
    return change_farm(user=user, farm=farm, **fields)


def change_farm(*, user: User, farm: Farm, **fields: Any) -> Farm:
    """The caller has checked that the user may, and holds the farm's lock."""
    old_province = farm.province
    _update(farm, fields)
    if farm.province != old_province:
        farm_moving.send(Farm, farm=farm, user=user)
        what = FarmChange.What.PROVINCE
        farm.changes.create(what=what, old_province=old_province, new_province=farm.province, changed_by=user)
    return farm


@transaction.atomic
def create_stable(*, user: User, farm: Farm, **fields: Any) -> tuple[Stable, bool]:
    require_member(user, farm)
    return create_once(Stable(farm=farm, **fields), list(fields), farm.stables.all())


@transaction.atomic
def update_stable(*, user: User, stable: Stable, **fields: Any) -> Stable:
    stable = lock_stable(stable.id)
    require_member(user, stable.farm)
    was = stable.retired_on
    retirement_changes = fields.get("retired_on", was) != was
    if retirement_changes:
        require_owner(user, stable.farm)
    _update(stable, fields)
    if retirement_changes:
        retirement_changing.send(Stable, stable=stable, was=was)
    return stable


def lock_farm(farm_id: UUID) -> Farm:
    return Farm.objects.select_for_update(no_key=True).get(id=farm_id)


def lock_stable(stable_id: UUID) -> Stable:
    """Read a stable afresh, and make other writers to it wait for this transaction."""
    assert connection.in_atomic_block, "a lock lasts as long as its transaction"
    return Stable.objects.select_for_update(no_key=True, of=["self"]).select_related("farm").get(id=stable_id)


def _update(registered: Farm | Stable, fields: dict[str, Any]) -> None:
    for name, value in fields.items():
        setattr(registered, name, value)
    registered.full_clean()
    registered.save()
