from uuid import uuid4

from django.db import models
from django.urls import reverse

from compliance.accounts.models import User
from compliance.registry.models import Farm


class RegisterFile(models.Model):
    """A spreadsheet waits here between its preview and its loading, and is then kept as the source."""

    id = models.UUIDField(primary_key=True, default=uuid4)
    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    name = models.CharField(max_length=200)
    content = models.BinaryField()
    uploaded_at = models.DateTimeField(auto_now_add=True)
    loaded_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("register-file", args=[self.id])


class ClaimCode(models.Model):
    """This is the hash of the code in a farm's latest letter."""

    farm = models.OneToOneField(Farm, models.CASCADE, primary_key=True, related_name="claim_code")
    digest = models.CharField(max_length=64, unique=True)
    printed_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    expires_at = models.DateTimeField()

    def __str__(self) -> str:
        return str(self.farm_id)


class Distinction(models.Model):
    """An official found that two farms that look alike are not the same."""

    farm = models.ForeignKey(Farm, models.CASCADE, related_name="+")
    other = models.ForeignKey(Farm, models.CASCADE, related_name="+")
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    recorded_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return f"{self.farm_id} is not {self.other_id}"
