"""Two made-up sensors that keep sending while the demo runs. Their messages take the way that real ones take."""

from datetime import datetime, time, timedelta

from django.utils import timezone

from compliance.accounts.models import Token, User
from compliance.celery import app
from compliance.registry.models import Stable
from compliance.sensors import services
from compliance.sensors.models import Sensor, Watches
from compliance.sensors.receiving import receive
from compliance.sensors.webhooks import read_webhook

NETWORK = "Made-up network"
DEV_EUIS = {Watches.SCRAPER: "00000000000000d1", Watches.GATE: "00000000000000d2"}
DAY_OF = {
    Watches.SCRAPER: [(time(hour, minute), minute == 0) for hour in range(0, 24, 2) for minute in (0, 9)],
    Watches.GATE: [
        (time(3), False),
        (time(8, 2), True),
        (time(8, 14), False),
        (time(15, 31), True),
        (time(15, 44), False),
    ],
}
CATCHES_UP = timedelta(days=1)


def seed_sensors(farmer: User, barn: Stable) -> None:
    services.add_network(user=farmer, farm=barn.farm, data={"name": NETWORK})
    for watches, dev_eui in DEV_EUIS.items():
        services.add_sensor(user=farmer, stable=barn, data={"dev_eui": dev_eui, "watches": watches})
    run_sensors()


@app.task
def run_sensors() -> None:
    for network in Token.objects.filter(name=NETWORK, revoked_at=None).exclude(farm_id=None):
        for sensor in Sensor.objects.in_place().filter(stable__farm=network.farm_id, dev_eui__in=DEV_EUIS.values()):
            last = sensor.uplinks.last()
            for counter, (at, is_open) in enumerate(_due(sensor), start=last.counter + 1 if last else 0):
                body = {"deviceInfo": {"devEui": sensor.dev_eui}, "time": at.isoformat(), "fCnt": counter}
                message = read_webhook(body | {"object": {"DOOR_OPEN_STATUS": int(is_open), "BAT_V": "3.1"}}, "up")
                assert message is not None
                receive(network=network, sensor=sensor, message=message)


def _due(sensor: Sensor) -> list[tuple[datetime, bool]]:
    now, zone = timezone.now(), sensor.stable.zone
    since = max(filter(None, (sensor.last_heard_at, now - CATCHES_UP)))
    days = [now.astimezone(zone).date() - timedelta(days=back) for back in (1, 0)]
    moves = ((datetime.combine(day, at, zone), state) for day in days for at, state in DAY_OF[Watches(sensor.watches)])
    return [(at, is_open) for at, is_open in moves if since < at <= now]
