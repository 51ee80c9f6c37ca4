"""Setting up networks and sensors."""

from typing import Any

from django.db import transaction
from django.utils import timezone

from calculations.fields import one_of, read_fields
from calculations.messages import Message, gettext_noop, refusal
from compliance.accounts.models import Token, User
from compliance.accounts.secrets import digest
from compliance.accounts.services import issue_token
from compliance.registry.access import require_member
from compliance.registry.models import Farm, Stable
from compliance.registry.services import lock_farm
from compliance.sensors.models import Sensor, Watches
from compliance.sensors.webhooks import read_dev_eui, state_in
from compliance.web.errors import Conflict
from compliance.web.readers import filled, read_yes_or_no

MOST_PER_STABLE = 20


def add_network(*, user: User, farm: Farm, data: object) -> tuple[Token, str]:
    """Return it with its secret, which is not stored."""
    require_member(user, farm)
    name = read_fields(data, required={"name": filled(100)}, optional={})["name"]
    secret = issue_token(user=user, name=name, farm_id=farm.id)
    return Token.objects.get(digest=digest(secret)), secret


@transaction.atomic
def add_sensor(*, user: User, stable: Stable, data: object) -> tuple[Sensor, bool]:
    """Return it, and whether it is new. Stables can share a gate, but one scraper's passes count for one stable."""
    require_member(user, lock_farm(stable.farm_id))
    values = read_fields(data, required={"dev_eui": read_dev_eui, "watches": one_of(Watches)}, optional={})
    alike = list(Sensor.objects.in_place().filter(stable__farm=stable.farm_id, dev_eui=values["dev_eui"]))
    if same := next((one for one in alike if (one.stable_id, one.watches) == (stable.id, values["watches"])), None):
        return same, False
    if any(Watches.SCRAPER in (one.watches, values["watches"]) for one in alike):
        raise Conflict([Message(("dev_eui",), gettext_noop("This sensor watches something else on the farm."))])
    if stable.sensors.in_place().count() >= MOST_PER_STABLE:
        raise refusal(gettext_noop("A stable has at most %(most)s sensors."), most=MOST_PER_STABLE)
    return stable.sensors.create(**values), True


def pick_field(*, user: User, sensor: Sensor, data: object) -> None:
    """Say which field of the last uplink is the contact, and whether that was open then. It holds from the next on."""
    require_member(user, sensor.stable.farm)
    values: dict[str, Any] = read_fields(data, required={"field": filled(100)}, optional={"was_open": read_yes_or_no})
    state = state_in(sensor.last_payload.get(values["field"], ""))
    if state is None:
        raise refusal(gettext_noop("In the last uplink, this field did not say open or closed."), "field")
    sensor.field, sensor.is_inverted = values["field"], state != values.get("was_open", state)
    sensor.save(update_fields=["field", "is_inverted"])


def remove_sensor(*, user: User, sensor: Sensor) -> None:
    """Its passes and messages stay."""
    require_member(user, sensor.stable.farm)
    Sensor.objects.in_place().filter(id=sensor.id).update(removed_at=timezone.now())
