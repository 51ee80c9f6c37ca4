from uuid import UUID
from zipfile import ZipFile

from django.db.models.signals import post_save
from django.dispatch import receiver
from django.utils import timezone

from calculations.rulesets import RuleSet
from compliance.assessments.models import Assessment
from compliance.assessments.signals import asking_for_stated_rules, assessed
from compliance.logbook.models import WaitingRecord
from compliance.permits.signals import permits_changed
from compliance.registry.models import Farm, Stable
from compliance.registry.signals import farm_exporting
from compliance.statements.changes import older_rules_that_hold
from compliance.statements.models import AverageHerd, StatementFile
from compliance.statements.statuses import doubt_statuses
from compliance.web.archives import write_json


@receiver(farm_exporting)
def export_bundles(farm: Farm, archive: ZipFile, **_: object) -> None:
    bundles = StatementFile.objects.filter(statement__farm=farm, name=StatementFile.BUNDLE)
    for year, version, content in bundles.values_list("statement__year", "statement__version", "content").iterator(1):
        archive.writestr(f"statements/{year}-v{version}.zip", bytes(content))


@receiver(asking_for_stated_rules)
def keep_a_year_as_stated(stable: Stable, year: int, newest: RuleSet, **_: object) -> RuleSet | None:
    return older_rules_that_hold(stable, year, newest)


@receiver(farm_exporting)
def export_what_was_declared_and_decided(farm: Farm, archive: ZipFile, **_: object) -> None:
    about = {
        "average_animals": list(
            AverageHerd.objects.filter(stable__farm=farm).values("stable", "year", "animals", "recorded_at")
        ),
        "decisions": list(farm.year_decisions.values("year", "statement_id", "kind", "reason", "recorded_at")),
        "waiting_records": list(
            WaitingRecord.objects.filter(stable__farm=farm).values("stable", "record", "received_at")
        ),
    }
    if any(about.values()):
        write_json(archive, "years.json", about)


@receiver(assessed)
def doubt_after_an_assessment(assessment: Assessment, **_: object) -> None:
    if assessment.year < timezone.localdate().year:
        doubt_statuses([assessment.stable.farm_id])


@receiver(permits_changed)
def doubt_after_a_permit(farm_ids: set[UUID], **_: object) -> None:
    doubt_statuses(farm_ids)


@receiver(post_save, sender=AverageHerd)
def doubt_after_a_declaration(instance: AverageHerd, **_: object) -> None:
    doubt_statuses([instance.stable.farm_id])
