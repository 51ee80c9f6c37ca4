from django.db import models

from compliance.inspections.models.visits import Visit


class FrozenReport(models.Model):
    """A visit's report in one language, worded when the visit was finished. Triggers refuse to change it."""

    visit = models.ForeignKey(Visit, models.PROTECT, related_name="reports", db_index=False)
    language = models.CharField(max_length=10)
    document = models.JSONField()
    frozen_at = models.DateTimeField()

    class Meta:
        constraints = [models.UniqueConstraint(name="report_is_frozen_once", fields=["visit", "language"])]

    def __str__(self) -> str:
        return f"{self.visit_id} in {self.language}"


class SignedReport(models.Model):
    """The PDF is made once, outside the request that finishes the visit. Triggers keep it byte for byte."""

    report = models.OneToOneField(FrozenReport, models.PROTECT, primary_key=True, related_name="signed")
    content = models.BinaryField()
    signer = models.CharField(max_length=64)

    def __str__(self) -> str:
        return str(self.report_id)
