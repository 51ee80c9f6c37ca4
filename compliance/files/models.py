from uuid import uuid4

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from compliance.accounts.models import User
from compliance.registry.models import Farm, Stable

CHANNEL = "import"
"""An imported entry has this in its origin. An entry that takes an import back has no row."""


class ImportManager(models.Manager["Import"]):
    def get_queryset(self) -> models.QuerySet["Import"]:
        return super().get_queryset().defer("content")


class Import(models.Model):
    """An uploaded file. Once imported it is kept, as evidence for the entries that name its hash."""

    class State(models.TextChoices):
        READING = "reading", _("Being read")
        PREVIEWED = "previewed", _("Not imported yet")
        IMPORTING = "importing", _("Being imported")
        IMPORTED = "imported", _("Imported")
        WITHDRAWN = "withdrawn", _("Withdrawn")

    id = models.UUIDField(primary_key=True, default=uuid4, editable=False)
    stable = models.ForeignKey(Stable, models.PROTECT, related_name="imports")
    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    name = models.CharField(max_length=200)
    sha256 = models.CharField(max_length=64)
    content = models.BinaryField()
    choices = models.JSONField(default=dict)
    state = models.CharField(max_length=20, choices=State, default=State.READING, db_index=True)
    report = models.JSONField(default=dict)
    changed_at = models.DateTimeField(auto_now=True)
    batch = models.UUIDField(
        null=True, db_index=True, help_text="Shared by the imports of one upload for several stables."
    )
    imported_at = models.DateTimeField(null=True)
    first_entry = models.PositiveIntegerField(null=True)
    last_entry = models.PositiveIntegerField(null=True)
    withdrawn_from_entry = models.PositiveIntegerField(null=True)
    withdrawn_to_entry = models.PositiveIntegerField(null=True)

    objects = ImportManager()

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("import", args=[self.stable_id, self.id])

    @property
    def is_busy(self) -> bool:
        return self.state in (self.State.READING, self.State.IMPORTING)

    @property
    def has_changes(self) -> bool:
        report = self.report
        return bool(report.get("new") or report.get("conflicts") or report.get("removals"))

    @property
    def is_ready(self) -> bool:
        """Return whether it is previewed, and leaves nothing to answer or choose."""
        to_settle = ("obstacles", "unreadable", "conflicts", "removals")
        return self.state == self.State.PREVIEWED and not any(map(self.report.get, to_settle))


class ColumnChoice(models.Model):
    """What a farm said about the files with one header."""

    farm = models.ForeignKey(Farm, models.CASCADE, related_name="column_choices")
    signature = models.CharField(max_length=64)
    layout = models.CharField(max_length=20, blank=True, help_text="Empty if the farm assigned no columns.")
    roles = models.JSONField(default=list)
    answers = models.JSONField(default=dict)
    stables = models.JSONField(default=dict, help_text="The id of the stable that each name in such a file is.")

    class Meta:
        constraints = [models.UniqueConstraint(name="one_choice_per_header", fields=["farm", "signature"])]

    def __str__(self) -> str:
        return self.layout
