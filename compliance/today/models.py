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


class PushSubscription(models.Model):
    """A browser that takes reminders. Its endpoint is a secret address at the push service of the browser's maker."""

    user = models.ForeignKey(User, models.CASCADE, related_name="push_subscriptions")
    endpoint = models.CharField(max_length=2000, unique=True)
    p256dh = models.CharField(max_length=100)
    auth = models.CharField(max_length=30)
    language = models.CharField(max_length=10)

    def __str__(self) -> str:
        return f"{self.pk} of {self.user_id}"


class PushedReminder(models.Model):
    """Claimed before it goes out, as a mail is."""

    subscription = models.ForeignKey(PushSubscription, models.CASCADE, related_name="pushed", db_index=False)
    record_id = models.UUIDField()
    key = models.CharField(max_length=50)

    class Meta:
        constraints = [
            models.UniqueConstraint(name="reminder_is_pushed_once", fields=["subscription", "record_id", "key"])
        ]

    def __str__(self) -> str:
        return self.key
