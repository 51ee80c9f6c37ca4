from uuid import uuid4

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from calculations import limits
from calculations.vocabulary import Kind as RecordKind
from compliance.accounts.models import User
from compliance.logbook.models import AuthorRole
from compliance.registry.models import WITHIN_THE_YEARS, Farm, Stable


class Visit(models.Model):
    """Until it has started, the farm cannot see it."""

    class State(models.TextChoices):
        PLANNED = "planned", _("Planned")
        STARTED = "started", _("Under way")
        FINISHED = "finished", _("Finished")

    id = models.UUIDField(primary_key=True, default=uuid4)
    farm = models.ForeignKey(Farm, models.PROTECT, related_name="visits")
    inspector = models.ForeignKey(User, models.PROTECT, related_name="+")
    date = models.DateField(_("date"), validators=WITHIN_THE_YEARS)
    recorded_afterwards = models.BooleanField(default=False, help_text="Its date had passed when it was entered.")
    started_at = models.DateTimeField(null=True, blank=True)
    finished_at = models.DateTimeField(null=True, blank=True)
    finish_received_at = models.DateTimeField(null=True, blank=True, help_text="Later, if it waited on a phone.")
    finished_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    conclusion = models.TextField(_("conclusion"), blank=True, max_length=limits.MAX_NOTE_LENGTH)
    present = models.TextField(blank=True, max_length=limits.MAX_NOTE_LENGTH, help_text="Who was there.")
    remarks = models.TextField(blank=True, max_length=limits.MAX_NOTE_LENGTH, help_text="The farmer's, as noted.")

    class Meta:
        ordering = ["-date", "id"]

    def __str__(self) -> str:
        return f"{self.farm_id} on {self.date}"

    def get_absolute_url(self) -> str:
        return reverse("visit", args=[self.id])

    @property
    def state(self) -> State:
        return (
            self.State.FINISHED if self.finished_at else self.State.STARTED if self.started_at else self.State.PLANNED
        )


class Check(models.Model):
    """A point of the checklist. It changes no figure, but a "no" disputes the statement until a later "yes"."""

    class Outcome(models.TextChoices):
        AS_REQUIRED = "yes", _("Yes")
        NOT_AS_REQUIRED = "no", _("No")

    visit = models.ForeignKey(Visit, models.PROTECT, related_name="checks", db_index=False)
    stable = models.ForeignKey(Stable, models.PROTECT, related_name="+")
    point = models.CharField(max_length=40)
    terms = models.JSONField(help_text="The figures in its wording, as the rules had them.")
    outcome = models.CharField(max_length=3, choices=Outcome)
    author = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    made_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(name="one_outcome_per_point", fields=["visit", "stable", "point"])]

    def __str__(self) -> str:
        return f"{self.point}: {self.outcome}"


class Observation(models.Model):
    class Kind(models.TextChoices):
        CONFIRMED = "confirmed", _("As the logbook says")
        ANIMALS_INSIDE = RecordKind.ANIMALS_INSIDE.value, _("Animals seen inside")
        SOILING = RecordKind.SOILING.value, _("Floor soiled")
        LITTER_DISTURBED = RecordKind.LITTER_DISTURBED.value, _("Litter disturbed")
        VENTILATION = RecordKind.VENTILATION.value, _("Ventilation active")
        OTHER = "other", _("Something else")
        CORRECTED = "corrected", _("Corrected by the inspector")
        REJECTED = "rejected", _("Rejected by the inspector")
        DISALLOWED = RecordKind.DISALLOWED.value, _("Time ruled out")

    RULINGS = (Kind.CORRECTED, Kind.REJECTED)
    FOR_THE_LOGBOOK = (Kind.ANIMALS_INSIDE, Kind.SOILING, Kind.LITTER_DISTURBED, Kind.VENTILATION)
    SEEN = (Kind.CONFIRMED, *FOR_THE_LOGBOOK, Kind.OTHER)

    id = models.UUIDField(primary_key=True, default=uuid4)
    visit = models.ForeignKey(Visit, models.PROTECT, related_name="observations")
    stable = models.ForeignKey(Stable, models.PROTECT, related_name="+")
    kind = models.CharField(max_length=20, choices=Kind)
    start = models.CharField(max_length=32, help_text="Local, in ISO 8601. It may be a date alone.")
    note = models.TextField(blank=True, max_length=limits.MAX_NOTE_LENGTH)
    claims = models.JSONField(default=list, blank=True, help_text="The windows and vacancies logged for that moment.")
    record_id = models.UUIDField(null=True, blank=True, help_text="The record that it added, corrected or rejected.")
    subject = models.JSONField(
        null=True, blank=True, help_text="For a ruling: what `was` and is `now`, and any `year`."
    )
    disallowed = models.JSONField(
        default=list, blank=True, help_text="The time that it ruled out: each `record`, and whether it `is_withdrawn`."
    )
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    recorded_at = models.DateTimeField(auto_now_add=True)
    made_at = models.DateTimeField(null=True, blank=True, help_text="On the phone, if it came through its queue.")
    withdrawn_because = models.TextField(blank=True)

    class Meta:
        ordering = ["recorded_at", "id"]

    def __str__(self) -> str:
        return f"{self.kind} at {self.start}"

    @property
    def is_ruling(self) -> bool:
        return self.kind in self.RULINGS


class Reply(models.Model):
    """The farm's side of an observation."""

    id = models.UUIDField(primary_key=True, default=uuid4)
    observation = models.ForeignKey(Observation, models.PROTECT, related_name="replies")
    text = models.TextField(max_length=limits.MAX_NOTE_LENGTH)
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    role = models.CharField(max_length=20, choices=AuthorRole)
    recorded_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["recorded_at", "id"]

    def __str__(self) -> str:
        return self.text


class InternalNote(models.Model):
    """Only the area's inspectors see it. It has its own table, so that nothing made for a farm can include it."""

    id = models.UUIDField(primary_key=True, default=uuid4)
    farm = models.ForeignKey(Farm, models.PROTECT, related_name="+")
    text = models.TextField(max_length=limits.MAX_NOTE_LENGTH)
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    recorded_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-recorded_at", "id"]

    def __str__(self) -> str:
        return self.text


class CalendarFeed(models.Model):
    inspector = models.OneToOneField(User, models.CASCADE, primary_key=True, related_name="+")
    digest = models.CharField(max_length=64, unique=True, help_text="Of the secret in its address.")

    def __str__(self) -> str:
        return str(self.inspector_id)
