import json
from functools import partial
from zipfile import ZipFile

from django.core.exceptions import ValidationError
from django.core.serializers.json import DjangoJSONEncoder
from django.db import transaction
from django.dispatch import receiver
from django.utils.translation import gettext

from compliance.assessments.models import Assessment
from compliance.assessments.signals import assessed
from compliance.files.signals import farm_exporting
from compliance.inspections import serializers
from compliance.inspections.models import Attachment
from compliance.inspections.selectors.cases import still_open, with_steps
from compliance.inspections.selectors.visits import started_visits
from compliance.inspections.services.leads import copy_figures
from compliance.inspections.tasks import queue_screening
from compliance.registry.models import Farm, ForceMajeure
from compliance.registry.signals import farm_moving


@receiver(assessed)
def update_the_work_list(assessment: Assessment, **_: object) -> None:
    if copy_figures(assessment):
        transaction.on_commit(partial(queue_screening, assessment.stable_id), robust=True)


@receiver(farm_moving)
def refuse_to_move_away_from_an_inspector(farm: Farm, **_: object) -> None:
    """A visit that is only planned does not object, as that would give it away."""
    if started_visits().filter(farm=farm, finished_at=None).exists() or still_open(farm.cases.all()).exists():
        raise ValidationError({"province": gettext("This cannot change while a visit is under way or a case is open.")})


@receiver(farm_exporting)
def export_what_the_farm_sees(farm: Farm, archive: ZipFile, **_: object) -> None:
    standing = ForceMajeure.objects.filter(stable__farm=farm, withdrawn_at=None)
    about = {
        "visits": serializers.VisitSerializer(started_visits().filter(farm=farm), many=True).data,
        "cases": serializers.CaseSerializer(with_steps(farm.cases.all()), many=True).data,
        "force_majeure": serializers.ForceMajeureSerializer(standing, many=True).data,
    }
    if any(about.values()):
        archive.writestr("inspections.json", json.dumps(about, indent=1, ensure_ascii=False, cls=DjangoJSONEncoder))
    for attachment in Attachment.objects.filter(farm=farm):
        archive.writestr(f"attachments/{attachment.id}{attachment.name[-4:]}", bytes(attachment.content))
