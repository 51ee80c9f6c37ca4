from zipfile import ZipFile

from django.dispatch import receiver

from compliance.permits import selectors
from compliance.permits.serializers import PermitSerializer
from compliance.registry.models import Farm
from compliance.registry.signals import farm_exporting
from compliance.web.archives import write_json


@receiver(farm_exporting)
def export_permits(farm: Farm, archive: ZipFile, **_: object) -> None:
    if permits := selectors.permits(farm.id):
        listed = PermitSerializer(permits, many=True).data
        write_json(archive, "permits.json", listed)
    for permit in permits.exclude(decision_sha256=""):
        archive.writestr(f"permits/{permit.id}.pdf", bytes(permit.decision))
