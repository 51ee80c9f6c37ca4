from functools import partial
from uuid import UUID
from zipfile import ZipFile

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models.signals import post_save
from django.dispatch import receiver
from django.utils.translation import gettext

from compliance.accounts.models import User
from compliance.assessments.models import Assessment
from compliance.assessments.signals import assessed
from compliance.inspections import serializers
from compliance.inspections.models import Attachment, Case, InternalNote, Observation, Paper, Visit
from compliance.inspections.models.cases import AS_A_LETTER
from compliance.inspections.selectors.cases import kept, still_open, with_steps
from compliance.inspections.selectors.oversight import oversight_of
from compliance.inspections.selectors.visits import started_visits
from compliance.inspections.services.leads import copy_figures
from compliance.inspections.services.papers import signed_paper
from compliance.inspections.services.retaining import retain
from compliance.inspections.tasks import queue_screening
from compliance.permits.signals import permits_changed
from compliance.registry.models import Farm, ForceMajeure, Stable
from compliance.registry.services import lock_stable
from compliance.registry.signals import farm_exporting, farm_moving, farms_merging, retirement_changing
from compliance.statements.evidence.content import Oversight
from compliance.statements.signals import asking_for_oversight
from compliance.statements.statuses import doubt_statuses
from compliance.web.archives import write_json


@receiver(assessed)
def update_the_work_list(assessment: Assessment, **_: object) -> None:
    if copy_figures(assessment):
        transaction.on_commit(partial(queue_screening, assessment.stable_id), robust=True)


@receiver(permits_changed)
def measure_against_the_new_permit(farm_ids: set[UUID], **_: object) -> None:
    for assessment in Assessment.objects.filter(stable__farm__in=farm_ids).order_by("stable").defer("result"):
        lock_stable(assessment.stable_id)
        if current := Assessment.objects.filter(id=assessment.id).first():
            copy_figures(current)


@receiver(post_save, sender=Case)
@receiver(post_save, sender=Visit)
def doubt_the_statements(instance: Case | Visit, **_: object) -> None:
    doubt_statuses([instance.farm_id])


@receiver(farm_moving)
def keep_the_farm_with_its_inspectors(farm: Farm, user: User, **_: object) -> None:
    """A visit that is only planned does not object, as that would give it away."""
    is_busy = started_visits().filter(farm=farm, finished_at=None).exists() or still_open(farm.cases.all()).exists()
    if is_busy and user.is_farmer:
        raise ValidationError({"province": gettext("This cannot change while a visit is under way or a case is open.")})
    retain(farm)


@receiver(retirement_changing)
def refuse_to_retire_before_a_visit(stable: Stable, **_: object) -> None:
    """That would hide a stable in which an inspector found animals, and which the permit does not have."""
    if stable.retired_on and Observation.objects.filter(
        stable=stable, withdrawn_because="", start__gte=str(stable.retired_on), subject__isnull=True
    ):
        raise ValidationError({"retired_on": gettext("An inspector observed something here after that date.")})


@receiver(farms_merging)
def move_the_inspection_along(farm: Farm, into: Farm, stables: dict[UUID, UUID], **_: object) -> None:
    for model in (Visit, Case, InternalNote, Attachment):
        model.objects.filter(farm=farm).update(farm=into)
    for old, new in stables.items():
        Observation.objects.filter(stable=old).update(stable=new)
    retain(into)


@receiver(asking_for_oversight)
def tell_what_was_inspected(farm: Farm, year: int, **_: object) -> Oversight:
    return oversight_of(farm, year)


@receiver(farm_exporting)
def export_what_the_farm_sees(farm: Farm, archive: ZipFile, **_: object) -> None:
    standing = ForceMajeure.objects.filter(stable__farm=farm, withdrawn_at=None)
    about = {
        "visits": serializers.VisitSerializer(started_visits().filter(farm=farm), many=True).data,
        "cases": serializers.CaseSerializer(with_steps(kept(farm.cases.all())), many=True).data,
        "force_majeure": serializers.ForceMajeureSerializer(standing, many=True).data,
    }
    if any(about.values()):
        write_json(archive, "inspections.json", about)
    for attachment in Attachment.objects.filter(farm=farm):
        archive.writestr(f"attachments/{attachment.id}{attachment.name[-4:]}", bytes(attachment.content))
    for letter in Paper.objects.filter(step__case__farm=farm, step__kind__in=AS_A_LETTER).exclude(signed_at=None):
        archive.writestr(f"letters/{letter.step_id}.pdf", signed_paper(letter))
