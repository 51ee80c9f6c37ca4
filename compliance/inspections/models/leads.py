from hashlib import sha256
from typing import Any
from uuid import uuid4

from django.db import models
from django.urls import reverse

from compliance.accounts.models import User
from compliance.assessments.models import Assessment
from compliance.registry.models import Farm, Stable


def _kilograms(**options: Any) -> models.DecimalField:
    return models.DecimalField(max_digits=12, decimal_places=1, **options)


class Lead(models.Model):
    """A row of the work list: an assessment's figures with its signals, to sort by. It can always be made again."""

    assessment = models.OneToOneField(Assessment, models.CASCADE, primary_key=True, related_name="lead")
    farm = models.ForeignKey(Farm, models.CASCADE, related_name="+")
    stable = models.ForeignKey(Stable, models.CASCADE, related_name="+")
    year = models.PositiveSmallIntegerField()
    measure = models.CharField(max_length=30)
    category = models.CharField(max_length=10, blank=True)
    factor_basis = models.CharField(max_length=20, blank=True)
    committed_percent = models.CharField(max_length=30, blank=True)
    required_percent = models.CharField(max_length=30, blank=True, help_text="By a confirmed permit.")
    reduction_percent = models.DecimalField(max_digits=4, decimal_places=1)
    timely_percent = models.DecimalField(max_digits=4, decimal_places=1, default=0)
    late_points = models.JSONField(default=dict)
    baseline_kg = _kilograms(default=0)
    required_kg = _kilograms(default=0)
    timely_kg = _kilograms(default=0)
    committed_kg = _kilograms()
    avoided_kg = _kilograms()
    shortfall_kg = _kilograms()
    is_short = models.BooleanField()
    stake_kg = _kilograms()
    days_lost = models.JSONField(help_text="By cause.")

    quiet_since = models.DateField(null=True, help_text="Nothing was logged from then on, though it was the season.")
    signals = models.JSONField(default=list)
    signal_count = models.PositiveSmallIntegerField(default=0)
    rank = models.GeneratedField(
        expression=models.F("stake_kg") * (1 + models.F("signal_count")),
        output_field=models.DecimalField(max_digits=14, decimal_places=1),
        db_persist=True,
    )
    last_entry = models.PositiveIntegerField()
    screened_entry = models.PositiveIntegerField(default=0)
    screening_version = models.PositiveSmallIntegerField(default=0)

    class Meta:
        indexes = [models.Index(name="lead_ranking", fields=["year", "-rank", "assessment"])]

    def __str__(self) -> str:
        return f"{self.stable_id} in {self.year}"


class Sample(models.Model):
    """Only the seed and the farms that could be drawn are stored, so each look draws it again."""

    id = models.UUIDField(primary_key=True, default=uuid4)
    inspector = models.ForeignKey(User, models.PROTECT, related_name="+")
    area = models.CharField(max_length=20)
    seed = models.CharField(max_length=64)
    size = models.PositiveSmallIntegerField()
    population = models.JSONField()
    drawn_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-drawn_at", "id"]

    def __str__(self) -> str:
        return self.seed

    def get_absolute_url(self) -> str:
        return reverse("sample", args=[self.id])

    def draw(self) -> list[str]:
        """Return the farms with the lowest hashes, which anyone can repeat without Python's random numbers."""
        return sorted(self.population, key=lambda farm: sha256(f"{self.seed}:{farm}".encode()).digest())[: self.size]
