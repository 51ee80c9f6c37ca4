import secrets
from typing import cast
from uuid import uuid4

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from compliance.accounts.models import User
from compliance.registry.models import Farm, Stable

FILES_PER_STATEMENT = 1 + len(settings.LANGUAGES)


def new_check_code() -> str:
    return secrets.token_urlsafe(18)


class Statement(models.Model):
    """A farm's year as it was issued. Triggers refuse to change it; whether it is still current is worked out."""

    id = models.UUIDField(primary_key=True, default=uuid4, editable=False)
    farm = models.ForeignKey(Farm, models.PROTECT, related_name="statements", db_index=False)
    year = models.PositiveSmallIntegerField()
    version = models.PositiveIntegerField()
    language = models.CharField(max_length=10, help_text="Of the PDF in its bundle.")
    issued_at = models.DateTimeField(db_index=True)
    check_code = models.CharField(max_length=32, unique=True, default=new_check_code)
    totals = models.JSONField(help_text="As in the content, for lists.")
    content = models.JSONField()
    reaches = models.JSONField(help_text="Per enrolled stable, the time in which a record can change its result.")

    class Meta:
        ordering = ["-issued_at", "-version"]
        constraints = [models.UniqueConstraint(name="one_statement_per_version", fields=["farm", "year", "version"])]

    def __str__(self) -> str:
        return f"{self.farm_id} in {self.year}, version {self.version}"

    def get_absolute_url(self) -> str:
        return reverse("statement", args=[self.id])

    @property
    def verdict(self) -> str | None:
        """A statement from before there were permits has none."""
        return cast(str | None, self.content.get("judgement", {}).get("verdict"))


class StatementFile(models.Model):
    """A signed PDF or bundle. It is made once, and triggers keep it byte for byte."""

    BUNDLE = "bundle"

    statement = models.ForeignKey(Statement, models.PROTECT, related_name="files", db_index=False)
    name = models.CharField(max_length=10, help_text="`bundle`, or the language of a PDF.")
    content = models.BinaryField()
    signer = models.CharField(max_length=64)
    made_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = [models.UniqueConstraint(name="each_file_is_made_once", fields=["statement", "name"])]

    def __str__(self) -> str:
        return f"{self.name} of {self.statement_id}"


class DocumentFailure(models.Model):
    """Why a statement's files could not be made, the last time that was tried."""

    class Cause(models.TextChoices):
        BROKEN_CHAIN = "broken_chain", _("A logbook was changed from outside Stalboek, so this cannot be signed.")
        NO_KEY = "no_key", _("The installation’s signing key cannot be used.")
        FAULT = "fault", _("The documents could not be made.")

    statement = models.OneToOneField(Statement, models.CASCADE, primary_key=True, related_name="document_failure")
    cause = models.CharField(max_length=20, choices=Cause)
    happened_at = models.DateTimeField(auto_now=True)

    class Meta:
        db_table = "statements_setback"

    def __str__(self) -> str:
        return self.get_cause_display()


class StatusCopy(models.Model):
    """Whether a statement is outdated, kept for lists. Its own page works that out anew."""

    statement = models.OneToOneField(Statement, models.CASCADE, primary_key=True, related_name="status_copy")
    is_outdated = models.BooleanField(default=False)
    checked_at = models.DateTimeField(null=True, help_text="Empty once something happened that may change it.")

    def __str__(self) -> str:
        return str(self.statement_id)


class AverageHerd(models.Model):
    """The farm's word on a stable's average number of animals in a year. The last one counts, and all are kept."""

    stable = models.ForeignKey(Stable, models.PROTECT, related_name="average_herds")
    year = models.PositiveSmallIntegerField()
    animals = models.CharField(max_length=40)
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    recorded_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.animals} in {self.year}"
