from zipfile import ZipFile

from django.dispatch import receiver

from compliance.files.signals import farm_exporting
from compliance.registry.models import Farm
from compliance.statements.models import StatementFile


@receiver(farm_exporting)
def export_bundles(farm: Farm, archive: ZipFile, **_: object) -> None:
    bundles = StatementFile.objects.filter(statement__farm=farm, name=StatementFile.BUNDLE)
    for year, version, content in bundles.values_list("statement__year", "statement__version", "content").iterator(1):
        archive.writestr(f"statements/{year}-v{version}.zip", bytes(content))
