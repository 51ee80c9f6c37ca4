from datetime import date
from uuid import uuid4

from django.core.exceptions import ValidationError
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calculations.messages import Message
from calculations.models.parameters import constants
from calculations.models.protocol import earliest_day, months_after
from compliance.accounts.models import User
from compliance.registry.models import WITHIN_THE_YEARS, Stable
from compliance.web.language import LANGUAGE

DAY_NUMBERS = range(1, int(constants("campaign")["days"]) + 1)


class Campaign(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid4)
    name = models.CharField(_("name"), max_length=200, help_text=_("For instance the floor or system that is tested."))
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["name", "id"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("campaign", args=[self.id])


class Site(models.Model):
    """A stable's part in a campaign."""

    campaign = models.ForeignKey(Campaign, models.PROTECT, related_name="sites")
    stable = models.ForeignKey(Stable, models.PROTECT, related_name="sites")
    in_use_since = models.DateField(_("in use since"), validators=WITHIN_THE_YEARS)
    first_day = models.DateField(
        _("first measuring day"),
        validators=WITHIN_THE_YEARS,
        help_text=_("The other five are planned from it, two months apart."),
    )

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(name="a_stable_once_per_campaign", fields=["campaign", "stable"])]

    def __str__(self) -> str:
        return f"{self.stable.farm}, {self.stable}"

    def clean(self) -> None:
        is_read = self.in_use_since and self.first_day and self.in_use_since.year < date.max.year
        if is_read and self.first_day < (earliest := earliest_day(self.in_use_since)):
            template = gettext("Measuring starts three months after a stable came into use: from %(date)s.")
            raise ValidationError({"first_day": template % {"date": LANGUAGE.day(str(earliest))}})

    def planned_day(self, number: int) -> date:
        return months_after(self.first_day, (number - 1) * constants("campaign")["months_apart"])


class Measurement(models.Model):
    """What was entered for a measuring day. The latest counts, and the earlier ones stay."""

    site = models.ForeignKey(Site, models.PROTECT, related_name="measurements")
    number = models.PositiveSmallIntegerField()
    noted = models.JSONField(help_text="A day's input to the model `campaign`, with the means of the file if any.")
    series = models.JSONField(null=True, help_text="The file's `name`, `sha256`, `hourly` means and `notices`.")
    content = models.BinaryField()
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    recorded_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"Day {self.number} of {self.site}"

    @property
    def notices(self) -> list[str]:
        stored = self.series["notices"] if self.series else []
        return [Message((), notice["template"], notice["values"]).text(gettext) for notice in stored]
