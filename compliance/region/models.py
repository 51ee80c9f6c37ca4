from django.db import models


class Totals(models.Model):
    """An area's years, added up by a job so that a page need not. It can always be made again."""

    audience = models.CharField(max_length=20, primary_key=True, help_text="An inspector's area, or `analyst`.")
    years = models.JSONField()
    farms = models.PositiveIntegerField()
    made_at = models.DateTimeField(auto_now=True)

    def __str__(self) -> str:
        return self.audience
