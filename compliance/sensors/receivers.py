from zipfile import ZipFile

from django.dispatch import receiver

from compliance.registry.models import Farm
from compliance.registry.signals import farm_exporting
from compliance.sensors.models import Sensor
from compliance.web.archives import write_json


@receiver(farm_exporting)
def export_uplinks(farm: Farm, archive: ZipFile, **_: object) -> None:
    for sensor in Sensor.objects.filter(stable__farm=farm):
        about = {
            name: getattr(sensor, name) for name in ("stable_id", "dev_eui", "watches", "created_at", "removed_at")
        }
        uplinks = list(sensor.uplinks.values("at", "counter", "is_open", "received_at"))
        write_json(archive, f"sensors/{sensor.id}.json", about | {"uplinks": uplinks})
