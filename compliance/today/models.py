from django.db import models

from compliance.accounts.models import User
from compliance.registry.models import Stable


class MailedReminder(models.Model):
    """Claimed before the mail goes out, so that two workers cannot both send it."""

    user = models.ForeignKey(User, models.CASCADE, related_name="+")
    stable = models.ForeignKey(Stable, models.CASCADE, related_name="+")
    record_id = models.UUIDField()
    key = models.CharField(max_length=50)
    mailed_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(name="reminder_is_mailed_once", fields=["user", "stable", "record_id", "key"])
        ]

    def __str__(self) -> str:
        return self.key
