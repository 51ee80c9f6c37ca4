from zipfile import ZipFile

from django.dispatch import receiver

from calculations.rulesets import RuleSet
from compliance.assessments.signals import asking_for_stated_rules
from compliance.files.signals import farm_exporting
from compliance.registry.models import Farm, Stable
from compliance.statements.changes import older_rules_that_hold
from compliance.statements.models import StatementFile


@receiver(farm_exporting)
def export_bundles(farm: Farm, archive: ZipFile, **_: object) -> None:
    bundles = StatementFile.objects.filter(statement__farm=farm, name=StatementFile.BUNDLE)
    for year, version, content in bundles.values_list("statement__year", "statement__version", "content").iterator(1):
        archive.writestr(f"statements/{year}-v{version}.zip", bytes(content))


@receiver(asking_for_stated_rules)
def keep_a_year_as_stated(stable: Stable, year: int, newest: RuleSet, **_: object) -> RuleSet | None:
    return older_rules_that_hold(stable, year, newest)
