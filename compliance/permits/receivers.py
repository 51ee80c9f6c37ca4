from zipfile import ZipFile

from django.core.exceptions import ValidationError
from django.dispatch import receiver
from django.utils.translation import gettext

from compliance.accounts.models import User
from compliance.permits import selectors
from compliance.permits.serializers import PermitSerializer
from compliance.registry.models import Farm
from compliance.registry.signals import farm_exporting, farm_moving
from compliance.web.archives import write_json


@receiver(farm_exporting)
def export_permits(farm: Farm, archive: ZipFile, **_: object) -> None:
    if permits := selectors.permits(farm.id):
        listed = PermitSerializer(permits, many=True).data
        write_json(archive, "permits.json", listed)
    for permit in permits.exclude(decision_sha256=""):
        archive.writestr(f"permits/{permit.id}.pdf", bytes(permit.decision))


@receiver(farm_moving)
def keep_a_permitted_site_where_it_is(farm: Farm, user: User, **_: object) -> None:
    if user.is_farmer and any(permit.is_confirmed for permit in selectors.permits(farm.id)):
        raise ValidationError({"province": gettext("A farm with a confirmed permit cannot change its province.")})
