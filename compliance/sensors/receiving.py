"""Taking in a network's message. It may come twice, late, or before an earlier one."""

from dataclasses import replace
from datetime import datetime, timedelta
from itertools import pairwise
from uuid import uuid5

from django.db import transaction
from django.utils import timezone

from calculations.messages import gettext_noop, refusal
from calculations.vocabulary import Kind, Method
from compliance.accounts.models import Token
from compliance.logbook import services
from compliance.logbook.services.checks import CLOCK_DRIFT
from compliance.logbook.services.reserving import patiently
from compliance.registry.access import require_member
from compliance.registry.services import lock_stable
from compliance.sensors.models import Sensor, SensorQuerySet, Uplink, Watches
from compliance.sensors.movements import steps
from compliance.sensors.webhooks import Message

NEIGHBOURS = 20
# A scraper is missed soon enough to save the day, unless it has been this quiet before. Heartbeats come daily.
LEAST_SILENCE = {Watches.SCRAPER: timedelta(hours=6), Watches.GATE: timedelta(hours=26)}
MOST_SILENCE, USUAL_OVER = timedelta(hours=26), timedelta(days=7)


def sensors_for(network: Token, dev_eui: str) -> SensorQuerySet:
    return Sensor.objects.in_place().filter(stable__farm=network.farm_id, dev_eui=dev_eui).order_by("stable")


@patiently
@transaction.atomic
def receive(*, network: Token, sensor: Sensor, message: Message) -> None:
    """A network delivers for as long as the user who made its token belongs to the farm."""
    stable = lock_stable(sensor.stable_id)
    require_member(network.user, stable.farm)
    if message.at > timezone.now() + CLOCK_DRIFT:
        raise refusal(gettext_noop("This is in the future. Log it once it has happened."), "time")
    sensor.refresh_from_db()
    if message.has_low_battery is not None and message.at >= (sensor.battery_heard_at or message.at):
        sensor.battery_heard_at = message.at
        sensor.low_since = (sensor.low_since or message.at) if message.has_low_battery else None
    if message.counter is not None:
        if message.payload and not sensor.uplinks.filter(at__gt=message.at).exists():
            sensor.last_payload = message.payload
        said = message.is_open(sensor.field)
        is_open = None if said is None else said != sensor.is_inverted
        _, is_new = sensor.uplinks.get_or_create(at=message.at, counter=message.counter, defaults={"is_open": is_open})
        if is_new and is_open is not None and message.at >= (sensor.last_heard_at or message.at):
            sensor.last_heard_at, sensor.silent_from = message.at, message.at + _patience(sensor, message.at)
        if is_new and sensor.watches == Watches.SCRAPER:
            _log_passes(network, sensor, message.at)
    sensor.save()


def _log_passes(network: Token, sensor: Sensor, around: datetime) -> None:
    """A message that fills a gap can complete a later pass. A pass has its message's id, so it is logged once."""
    earlier = list(sensor.uplinks.filter(at__lt=around).reverse()[:NEIGHBOURS])[::-1]
    uplinks: list[Uplink] = [*earlier, *sensor.uplinks.filter(at__gte=around)[:NEIGHBOURS]]
    stable = sensor.stable
    data = [
        {"id": uuid5(sensor.id, f"{at.timestamp()}"), "kind": Kind.CLEANING, "method": Method.SCRAPER, "start": at}
        for step in steps(uplinks)
        if step.is_a_pass and (at := step.uplink.at) >= around and stable.is_in_use(at.astimezone(stable.zone).date())
    ]
    if data:
        origin = replace(services.API, sensor=str(sensor.id))
        services.log_records(user=network.user, stable=stable, data=data, origin=origin, machine=network)


def _patience(sensor: Sensor, now: datetime) -> timedelta:
    heard = sensor.uplinks.filter(at__range=(now - USUAL_OVER, now)).values_list("at", flat=True)
    longest = max((later - earlier for earlier, later in pairwise(heard)), default=timedelta())
    return min(max(longest * 1.25, LEAST_SILENCE[Watches(sensor.watches)]), MOST_SILENCE)
