from django.db import models
from django.utils.translation import gettext_lazy as _

from compliance.accounts.models import User
from compliance.registry.models import Farm, Stable


class YearDecision(models.Model):
    """One step in closing a farm's year, or in opening it again. Triggers refuse to change it."""

    class Kind(models.TextChoices):
        ACCEPTED = "accepted", _("Accepted by the inspector")
        REQUESTED = "requested", _("The farm asks to reopen the year")
        DECLINED = "declined", _("The year stays closed")
        REOPENED = "reopened", _("The year is reopened")

    farm = models.ForeignKey(Farm, models.PROTECT, related_name="year_decisions")
    year = models.PositiveSmallIntegerField()
    kind = models.CharField(max_length=20, choices=Kind)
    statement_id = models.UUIDField()
    reaches = models.JSONField(default=dict, help_text="By stable, the time that bears on the year.")
    reason = models.TextField(blank=True)
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    recorded_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.year} {self.kind}"


class WaitingRecord(models.Model):
    """A machine sent this about a closed year. Nobody reads a machine's refusals, so it waits for the reopening."""

    stable = models.ForeignKey(Stable, models.PROTECT, related_name="waiting_records", db_index=False)
    year = models.PositiveSmallIntegerField()
    uid = models.UUIDField()
    record = models.JSONField()
    content_key = models.CharField(max_length=64)
    machine_id = models.UUIDField()
    device_time = models.DateTimeField(null=True)
    received_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(name="record_waits_once", fields=["stable", "content_key"])]

    def __str__(self) -> str:
        return str(self.uid)
