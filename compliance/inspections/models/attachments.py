from uuid import uuid4

from django.db import models
from django.db.models import Q
from django.urls import reverse

from compliance.inspections.models.cases import Step
from compliance.inspections.models.visits import Observation
from compliance.registry.models import Farm

JPEG, PDF = "image/jpeg", "application/pdf"


class AttachmentManager(models.Manager["Attachment"]):
    def get_queryset(self) -> models.QuerySet["Attachment"]:
        return super().get_queryset().defer("content")


class Attachment(models.Model):
    """A photo of an observation, or a photo or PDF with a step. It is in the database, so it commits with those."""

    id = models.UUIDField(primary_key=True, default=uuid4)
    farm = models.ForeignKey(Farm, models.PROTECT, related_name="+")
    observation = models.ForeignKey(Observation, models.PROTECT, null=True, related_name="photos")
    step = models.ForeignKey(Step, models.PROTECT, null=True, related_name="attachments")
    name = models.CharField(max_length=200)
    media_type = models.CharField(max_length=30)
    content = models.BinaryField()
    sha256 = models.CharField(max_length=64)
    original_sha256 = models.CharField(max_length=64, blank=True, help_text="Of the file as it was sent.")
    taken_at = models.CharField(max_length=32, blank=True, help_text="In ISO 8601, by the camera's clock.")
    recorded_at = models.DateTimeField(auto_now_add=True)

    objects = AttachmentManager()

    class Meta:
        ordering = ["recorded_at", "name"]
        constraints = [
            models.CheckConstraint(
                name="attached_to_one_thing", condition=Q(observation__isnull=True) ^ Q(step__isnull=True)
            )
        ]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("attachment", args=[self.id])

    @property
    def is_photo(self) -> bool:
        return self.media_type == JPEG
