from uuid import uuid4

from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from calculations import limits
from compliance.accounts.models import User
from compliance.inspections.models.visits import Visit
from compliance.logbook.models import AuthorRole
from compliance.registry.models import WITHIN_THE_YEARS, Farm, Stable


class StepKind(models.TextChoices):
    OPENED = "opened", _("Opened")
    ADVICE = "advice", _("Advice")
    WARNING = "warning", _("Formal warning")
    RESPONSE = "response", _("Response of the farm")
    RECHECK = "recheck", _("Recheck")
    RESOLVED = "resolved", _("Resolved")
    DISMISSED = "dismissed", _("Dismissed")
    REFERRED = "referred", _("Referred onward")
    REPLY = "reply", _("Reply of the inspector")
    OBJECTION = "objection", _("Objection of the farm")
    REOPENED = "reopened", _("Reopened")


CLOSING = (StepKind.RESOLVED, StepKind.DISMISSED, StepKind.REFERRED)
THE_FARMS = (StepKind.RESPONSE, StepKind.OBJECTION)
AS_A_LETTER = (StepKind.ADVICE, StepKind.WARNING)


class Case(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid4)
    farm = models.ForeignKey(Farm, models.PROTECT, related_name="cases")
    number = models.CharField(max_length=20, blank=True, db_index=True, help_text="Its year, and a serial number.")
    subject = models.CharField(max_length=200)
    visit = models.ForeignKey(Visit, models.PROTECT, null=True, blank=True, related_name="cases")
    stable = models.ForeignKey(Stable, models.PROTECT, null=True, blank=True, related_name="+")
    year = models.PositiveSmallIntegerField(null=True, blank=True, help_text="The year that it is about.")
    shortfall = models.JSONField(
        null=True, blank=True, help_text="The `committed` and `earned` percentages, when it was opened on them."
    )
    state = models.CharField(
        max_length=20,
        choices=StepKind,
        default=StepKind.OPENED,
        help_text="Its last step, replies and objections aside.",
    )
    is_objected_to = models.BooleanField(default=False, help_text="No inspector has answered that yet.")
    opened_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-opened_at", "id"]
        constraints = [
            models.CheckConstraint(
                name="case_starts_from_a_visit_or_a_shortfall",
                condition=Q(visit__isnull=False) | Q(stable__isnull=False, year__isnull=False),
            )
        ]

    def __str__(self) -> str:
        return self.subject

    def get_absolute_url(self) -> str:
        return reverse("case", args=[self.id])

    @property
    def is_closed(self) -> bool:
        return self.state in CLOSING


class Step(models.Model):
    """Who did what in a case, when and why. Triggers refuse to change or delete it."""

    id = models.UUIDField(primary_key=True, default=uuid4)
    case = models.ForeignKey(Case, models.PROTECT, related_name="steps", db_index=False)
    number = models.PositiveIntegerField()
    kind = models.CharField(max_length=20, choices=StepKind)
    text = models.TextField(max_length=limits.MAX_NOTE_LENGTH)
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    role = models.CharField(max_length=20, choices=AuthorRole)
    recorded_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(name="steps_follow_each_other", fields=["case", "number"])]

    def __str__(self) -> str:
        return f"{self.number}: {self.kind}"


class Notice(models.Model):
    """The farm is told of an inspector's step, and this says when it first looked."""

    step = models.OneToOneField(Step, models.CASCADE, primary_key=True, related_name="notice")
    read_at = models.DateTimeField(null=True)
    read_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")

    def __str__(self) -> str:
        return str(self.step_id)


class PaperManager(models.Manager["Paper"]):
    def get_queryset(self) -> models.QuerySet["Paper"]:
        return super().get_queryset().defer("content", "document")


class Paper(models.Model):
    """A step's letter, or the file for a referral. A letter is worded with its step; a job signs either, once."""

    step = models.OneToOneField(Step, models.CASCADE, primary_key=True, related_name="paper")
    document = models.JSONField(null=True)
    content = models.BinaryField(null=True)
    signed_at = models.DateTimeField(null=True)

    objects = PaperManager()

    class Meta:
        base_manager_name = "objects"

    def __str__(self) -> str:
        return str(self.step_id)


class RequiredAction(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid4)
    case = models.ForeignKey(Case, models.PROTECT, related_name="actions")
    asked_in = models.ForeignKey(Step, models.PROTECT, related_name="asked")
    text = models.CharField(max_length=500)
    deadline = models.DateField(validators=WITHIN_THE_YEARS)
    is_overdue = models.BooleanField(default=False, help_text="Set by the job that watches the deadlines.")
    ended_in = models.ForeignKey(
        Step,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="ended",
        help_text="The recheck that found it done, or the new warning or closing with which it lapsed.",
    )

    class Meta:
        ordering = ["deadline", "text"]

    def __str__(self) -> str:
        return self.text

    @property
    def state(self) -> str:
        if self.ended_in:
            return "done" if self.ended_in.kind == StepKind.RECHECK else "lapsed"
        return "overdue" if self.is_overdue else "open"
