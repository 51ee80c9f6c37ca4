from datetime import datetime
from uuid import uuid4

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from compliance.registry.models import Stable


class Watches(models.TextChoices):
    SCRAPER = "scraper", _("The scraper’s parking place")
    GATE = "gate", _("The pasture gate")


class SensorQuerySet(models.QuerySet["Sensor"]):
    def in_place(self) -> "SensorQuerySet":
        return self.filter(removed_at=None)


class Sensor(models.Model):
    """A door contact on a LoRaWAN network. It is open while the scraper is away, or the gate is open."""

    id = models.UUIDField(primary_key=True, default=uuid4)
    stable = models.ForeignKey(Stable, models.PROTECT, related_name="sensors")
    dev_eui = models.CharField(max_length=16, db_index=True)
    watches = models.CharField(max_length=10, choices=Watches)
    field = models.CharField(max_length=100, blank=True, help_text="Of the payload, for a make that we do not know.")
    is_inverted = models.BooleanField(default=False, help_text="That field says closed when it is open.")
    created_at = models.DateTimeField(auto_now_add=True)
    removed_at = models.DateTimeField(null=True, blank=True)
    last_payload = models.JSONField(default=dict, blank=True)
    last_heard_at = models.DateTimeField(null=True, blank=True, help_text="When it last said open or closed.")
    silent_from = models.DateTimeField(null=True, blank=True, help_text="Unless it is heard again before then.")
    battery_heard_at = models.DateTimeField(null=True, blank=True)
    low_since = models.DateTimeField(null=True, blank=True, help_text="Its battery.")

    objects = SensorQuerySet.as_manager()

    class Meta:
        ordering = ["created_at", "id"]

    def __str__(self) -> str:
        return self.dev_eui

    def get_absolute_url(self) -> str:
        return reverse("sensor", args=[self.stable_id, self.id])

    def is_silent(self, now: datetime) -> bool:
        return self.silent_from is not None and self.silent_from <= now


class Uplink(models.Model):
    """One message of a sensor. Most are heartbeats, so they are kept here and not in the logbook."""

    sensor = models.ForeignKey(Sensor, models.CASCADE, related_name="uplinks", db_index=False)
    at = models.DateTimeField(help_text="By the network's clock.")
    counter = models.PositiveBigIntegerField(help_text="The frame counter, which shows whether a message was lost.")
    is_open = models.BooleanField(null=True)
    received_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["at", "counter"]
        constraints = [models.UniqueConstraint(name="uplink_is_stored_once", fields=["sensor", "at", "counter"])]

    def __str__(self) -> str:
        return f"{self.counter} of {self.sensor_id}"
