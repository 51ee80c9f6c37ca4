from functools import cached_property

from django.db import models

from compliance.logbook import selectors as logbook
from compliance.logbook.models import Entry
from compliance.registry.models import Stable


class Assessment(models.Model):
    """The latest result for a stable's year, with all that it depends on. It can always be made again."""

    stable = models.ForeignKey(Stable, models.CASCADE, related_name="assessments", db_index=False)
    year = models.PositiveSmallIntegerField()

    result = models.JSONField()
    reduction_percent = models.DecimalField(max_digits=4, decimal_places=1)
    timely_percent = models.DecimalField(max_digits=4, decimal_places=1, default=0)
    baseline_kg = models.DecimalField(max_digits=12, decimal_places=1)
    avoided_kg = models.DecimalField(max_digits=12, decimal_places=1)
    emitted_kg = models.DecimalField(max_digits=12, decimal_places=1)

    assessed_at = models.DateTimeField()
    last_entry = models.PositiveIntegerField(help_text="The sequence number of the last entry that bears on the year.")
    checked_through = models.PositiveIntegerField(help_text="No entry after that one bears on it, up to this one.")
    measure = models.CharField(max_length=30)
    reach_start = models.DateTimeField()
    reach_end = models.DateTimeField()
    rules = models.CharField(max_length=50)
    # This is the newest that there was. The result has an older one for as long as a statement under that is current.
    rules_version = models.PositiveSmallIntegerField()
    calculation_version = models.PositiveSmallIntegerField()
    retired_on = models.DateField(null=True)
    expires_at = models.DateTimeField(null=True, help_text="When the passing of time alone can change the result.")

    class Meta:
        constraints = [models.UniqueConstraint(name="one_assessment_per_stable_year", fields=["stable", "year"])]

    def __str__(self) -> str:
        return f"{self.stable_id} in {self.year}"

    @cached_property
    def enrolment(self) -> Entry:
        return logbook.enrolments_by_year(self.stable, self.checked_through)[self.year]


class Forecast(models.Model):
    """Where a running year is heading, kept for lists. It can always be made again."""

    assessment = models.OneToOneField(Assessment, models.CASCADE, primary_key=True, related_name="forecast")
    assessed_at = models.DateTimeField(help_text="Of the assessment, when this was made.")
    expected_percent = models.DecimalField(max_digits=4, decimal_places=1, null=True)
    attainable_percent = models.DecimalField(max_digits=4, decimal_places=1)

    def __str__(self) -> str:
        return str(self.assessment_id)


class PackedPasses(models.Model):
    """A copy of a year's current passes, which loads in a fraction of the time. It can always be made again."""

    stable = models.ForeignKey(Stable, models.CASCADE, related_name="packed_passes", db_index=False)
    year = models.PositiveSmallIntegerField()
    length = models.PositiveIntegerField(help_text="Of the logbook, when this was true of it.")
    content = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(name="one_pack_per_stable_year", fields=["stable", "year"])]

    def __str__(self) -> str:
        return f"{self.stable_id} in {self.year}"
