from pathlib import PurePath
from zipfile import ZipFile

from django.dispatch import receiver
from django.utils.text import slugify

from compliance.factors.models import Measurement, Site
from compliance.factors.serializers import GrantSerializer
from compliance.registry.models import Farm, Grant
from compliance.registry.signals import farm_exporting
from compliance.web.archives import write_json


@receiver(farm_exporting)
def export_grants_and_measurements(farm: Farm, archive: ZipFile, **_: object) -> None:
    days = Measurement.objects.filter(site__stable__farm=farm)
    sites = Site.objects.filter(stable__farm=farm)
    about = {
        "grants": GrantSerializer(Grant.objects.filter(stable__farm=farm).standing(), many=True).data,
        "sites": list(sites.values("id", "campaign", "campaign__name", "stable", "in_use_since", "first_day")),
        "measurements": list(days.values("id", "site", "number", "noted", "series", "author", "recorded_at")),
    }
    if any(about.values()):
        write_json(archive, "factors.json", about)
    for day in days.iterator(chunk_size=1):
        if day.series:
            ending = slugify(PurePath(day.series["name"]).suffix)[:10] or "bin"
            archive.writestr(f"measurements/{day.id}.{ending}", bytes(day.content))
