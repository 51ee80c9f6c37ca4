from django.db import models

from compliance.registry.models import Stable


class Stamp(models.Model):
    """An authority's word that the root over some chain heads existed at a time."""

    root = models.CharField(max_length=64, unique=True)
    size = models.PositiveIntegerField()
    token = models.BinaryField(help_text="The RFC 3161 token, as DER.")
    made_at = models.DateTimeField(auto_now_add=True, db_index=True)

    def __str__(self) -> str:
        return self.root


class StampedHead(models.Model):
    stamp = models.ForeignKey(Stamp, models.PROTECT, related_name="heads")
    stable = models.ForeignKey(Stable, models.PROTECT, related_name="stamped_heads", db_index=False)
    length = models.PositiveIntegerField()
    head = models.CharField(max_length=64)
    index = models.PositiveIntegerField()
    path = models.JSONField()

    class Meta:
        indexes = [models.Index(name="stamped_lengths", fields=["stable", "length"])]

    def __str__(self) -> str:
        return f"{self.stable_id} at {self.length}"


class Outage(models.Model):
    """The one row that exists while the authority's last answer was no stamp."""

    failed_at = models.DateTimeField(auto_now=True)

    def __str__(self) -> str:
        return str(self.failed_at)
