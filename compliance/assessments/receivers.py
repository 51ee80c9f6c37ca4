from functools import partial
from uuid import UUID

from django.db import transaction
from django.db.models.signals import post_save
from django.dispatch import receiver

from compliance.assessments.tasks import queue_assessment
from compliance.logbook.signals import entries_appended
from compliance.registry.models import Stable


@receiver(entries_appended)
def assess_after_commit(stable_id: UUID, **_: object) -> None:
    # Robust: the entry is stored whether or not the broker answers, and the sweep finds a job that was never sent.
    transaction.on_commit(partial(queue_assessment, stable_id), robust=True)


@receiver(post_save, sender=Stable)
def assess_after_retirement(instance: Stable, created: bool, **_: object) -> None:
    if not created:
        assess_after_commit(instance.id)
