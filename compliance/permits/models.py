from typing import Self
from uuid import UUID, uuid4

from django.db import models
from django.db.models import Exists, OuterRef, Subquery
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from compliance.accounts.models import User
from compliance.permits.terms import PermitLine, PermitTerms
from compliance.registry.models import Farm

MAX_REFERENCE_LENGTH = 200


class PermitStatus(models.TextChoices):
    DECLARED = "declared", _("Declared by the farm")
    CONFIRMED = "confirmed", _("Confirmed")
    WITHDRAWN = "withdrawn", _("Withdrawn")


class PermitQuerySet(models.QuerySet["Permit"]):
    def with_status(self) -> Self:
        reviews = PermitReview.objects.filter(permit=OuterRef("id"))
        return self.defer("decision").annotate(
            confirmation=Subquery(reviews.filter(status=PermitStatus.CONFIRMED).values("id")),
            is_withdrawn=Exists(reviews.filter(status=PermitStatus.WITHDRAWN)),
        )


class Permit(models.Model):
    """What a site's permit asks, as someone entered it. Triggers refuse to change it: a correction is another one."""

    class Source(models.TextChoices):
        FARM = "farm", _("The farm")
        INSPECTOR = "inspector", _("Inspector")
        REGISTER = "register", _("The register")

    id = models.UUIDField(primary_key=True, default=uuid4)
    farm = models.ForeignKey(Farm, models.PROTECT, related_name="permits")
    reference = models.CharField(max_length=MAX_REFERENCE_LENGTH)
    first_year = models.PositiveSmallIntegerField()
    last_year = models.PositiveSmallIntegerField(null=True)
    ceiling_kg = models.CharField(max_length=40, blank=True)
    other_kg = models.CharField(max_length=40, default="0")
    counts_animals = models.BooleanField(default=False)
    timely_only = models.BooleanField(default=False)
    stables = models.JSONField(help_text="A list of `PermitLine`.")
    decision = models.BinaryField(default=b"")
    decision_sha256 = models.CharField(max_length=64, blank=True)
    source = models.CharField(max_length=20, choices=Source)
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    recorded_at = models.DateTimeField(auto_now_add=True)

    objects = PermitQuerySet.as_manager()

    # `with_status` reads these. Confirmations are numbered in the order in which they were given.
    confirmation: int | None = None
    is_withdrawn = False

    class Meta:
        ordering = ["-recorded_at", "id"]

    def __str__(self) -> str:
        return self.reference

    def get_absolute_url(self) -> str:
        return reverse("permits", args=[self.farm_id])

    @property
    def status(self) -> PermitStatus:
        if self.is_withdrawn:
            return PermitStatus.WITHDRAWN
        return PermitStatus.CONFIRMED if self.confirmation else PermitStatus.DECLARED

    @property
    def is_confirmed(self) -> bool:
        return self.status == PermitStatus.CONFIRMED

    def covers(self, year: int) -> bool:
        return self.first_year <= year <= (self.last_year or year)

    def line_for(self, stable_id: UUID) -> PermitLine | None:
        return next((line for line in self.stables if line["stable"] == str(stable_id)), None)

    def terms(self) -> PermitTerms:
        return PermitTerms(
            id=str(self.id),
            reference=self.reference,
            first_year=self.first_year,
            last_year=self.last_year,
            status=self.status.value,
            ceiling_kg=self.ceiling_kg or None,
            other_kg=self.other_kg,
            counts_animals=self.counts_animals,
            timely_only=self.timely_only,
            stables=self.stables,
            decision_sha256=self.decision_sha256 or None,
        )


class PermitReview(models.Model):
    """Someone confirmed or withdrew a permit. Triggers refuse to change it."""

    permit = models.ForeignKey(Permit, models.PROTECT, related_name="reviews", db_index=False)
    status = models.CharField(max_length=20, choices=PermitStatus)
    reason = models.TextField(blank=True)
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    recorded_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(name="permit_gets_each_status_once", fields=["permit", "status"])]

    def __str__(self) -> str:
        return f"{self.permit_id} {self.status}"
