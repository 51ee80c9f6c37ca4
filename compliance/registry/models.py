from datetime import date
from decimal import Decimal
from typing import Self
from uuid import uuid4
from zoneinfo import ZoneInfo

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils.timezone import localdate
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from stdnum.be import vat

from calculations import InvalidInput, limits
from calculations.exact import plain
from calculations.times import DEFAULT_ZONE, read_zone
from compliance.accounts.models import User
from compliance.accounts.provinces import Province

WITHIN_THE_YEARS = [MinValueValidator(date(limits.FIRST_YEAR, 1, 1)), MaxValueValidator(date(limits.LAST_YEAR, 12, 31))]


def validate_enterprise_number(number: str) -> None:
    if not vat.is_valid(number):
        raise ValidationError(_("This is not a valid enterprise number. It has ten digits, as in 0123.456.749."))


def validate_time_zone(name: str) -> None:
    try:
        read_zone(name)
    except InvalidInput as error:
        raise ValidationError(error.problems[0].text(gettext)) from None


IDENTITY = ("name", "province", "address", "enterprise_number", "farm_number")
"""Of a registered farm, only the register changes these."""


class Farm(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid4)
    name = models.CharField(_("name"), max_length=200)
    province = models.CharField(
        _("province"),
        max_length=20,
        choices=Province,
        blank=True,
        db_index=True,
        help_text=_("Its inspectors can read the logbooks. Without a province, all inspectors can."),
    )
    address = models.CharField(_("address"), max_length=300, blank=True)
    enterprise_number = models.CharField(
        _("enterprise number"), max_length=30, blank=True, db_index=True, validators=[validate_enterprise_number]
    )
    farm_number = models.CharField(_("farm number"), max_length=50, blank=True)
    herd_number = models.CharField(_("herd number"), max_length=50, blank=True)
    is_registered = models.BooleanField(default=False, help_text="The authority's register has it.")
    phone = models.CharField(_("phone"), max_length=50, blank=True)
    email = models.EmailField(_("email address"), blank=True)
    reports_until = models.PositiveSmallIntegerField(null=True, blank=True, help_text="The last year, if it stopped.")
    merged_into = models.ForeignKey(
        "self", models.PROTECT, null=True, blank=True, related_name="+", help_text="Nobody sees it any more."
    )
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["name", "id"]
        indexes = [models.Index(name="farms_in_order", fields=["name", "id"])]
        constraints = [
            models.UniqueConstraint(
                name="farm_is_registered_once",
                fields=["enterprise_number", "farm_number"],
                condition=Q(is_registered=True),
            )
        ]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("farm", args=[self.id])

    def clean(self) -> None:
        if vat.is_valid(self.enterprise_number):
            self.enterprise_number = vat.compact(self.enterprise_number)


class FarmRole(models.TextChoices):
    OWNER = "owner", _("Owner")
    COLLEAGUE = "colleague", _("Colleague")
    ADVISER = "adviser", _("Adviser")


class Membership(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid4, editable=False)
    farm = models.ForeignKey(Farm, models.PROTECT, related_name="memberships")
    user = models.ForeignKey(User, models.PROTECT, related_name="memberships")
    role = models.CharField(max_length=20, choices=FarmRole)
    joined_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(name="one_membership_per_person", fields=["farm", "user"]),
            models.UniqueConstraint(name="one_owner_per_farm", fields=["farm"], condition=Q(role=FarmRole.OWNER)),
        ]

    def __str__(self) -> str:
        return f"{self.user} at {self.farm}"


class Invitation(models.Model):
    """An offer to join a farm or, in the role of owner, to take it over."""

    id = models.UUIDField(primary_key=True, default=uuid4, editable=False)
    farm = models.ForeignKey(Farm, models.PROTECT, related_name="invitations")
    email = models.EmailField(_("email address"))
    role = models.CharField(_("role"), max_length=20, choices=FarmRole)
    digest = models.CharField(max_length=64, unique=True)
    invited_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    expires_at = models.DateTimeField()

    def __str__(self) -> str:
        return f"{self.email} to {self.farm}"

    @property
    def is_handover(self) -> bool:
        return self.role == FarmRole.OWNER


class FarmChange(models.Model):
    """A change of province or owner. Both decide who can see the farm."""

    class What(models.TextChoices):
        PROVINCE = "province", _("Province")
        OWNER = "owner", _("Owner")

    farm = models.ForeignKey(Farm, models.PROTECT, related_name="changes")
    what = models.CharField(max_length=20, choices=What)
    old_province = models.CharField(max_length=20, choices=Province, blank=True)
    new_province = models.CharField(max_length=20, choices=Province, blank=True)
    old_owner = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    new_owner = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    changed_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    changed_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return f"{self.what} of {self.farm}"


class RetainedFarm(models.Model):
    """The farm has left this inspector's area, and stays theirs until their cases and visits there are done."""

    farm = models.ForeignKey(Farm, models.CASCADE, related_name="+")
    inspector = models.ForeignKey(User, models.CASCADE, related_name="retained_farms", db_index=False)

    class Meta:
        constraints = [models.UniqueConstraint(name="farm_is_retained_once", fields=["inspector", "farm"])]

    def __str__(self) -> str:
        return f"{self.farm_id} by {self.inspector_id}"


MOST_GROUPS = 12


def validate_groups(names: list[str]) -> None:
    keys = {name.casefold() for name in names if name.isprintable() and len(name) <= limits.MAX_GROUP_LENGTH}
    if len(keys) < len(names) or not 2 <= len(names) <= MOST_GROUPS:
        template = _("Give 2 to %(most)s different names, of at most %(length)s characters each.")
        raise ValidationError(template, params={"most": MOST_GROUPS, "length": limits.MAX_GROUP_LENGTH})


class Stable(models.Model):
    """A stable, or a section of one with its own air."""

    id = models.UUIDField(primary_key=True, default=uuid4)
    farm = models.ForeignKey(Farm, models.PROTECT, related_name="stables")
    name = models.CharField(_("name"), max_length=200)
    timezone = models.CharField(
        _("time zone"), max_length=64, default=DEFAULT_ZONE.key, validators=[validate_time_zone]
    )
    retired_on = models.DateField(
        _("retired from"),
        null=True,
        blank=True,
        validators=WITHIN_THE_YEARS,
        help_text=_("The first day out of use. Its logbook and figures stay, and nothing can be logged from then on."),
    )
    groups = models.JSONField(_("groups"), default=list, blank=True, validators=[validate_groups])
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["name", "id"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("stable", args=[self.id])

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.timezone)

    def today(self) -> date:
        return localdate(timezone=self.zone)

    def is_in_use(self, day: date) -> bool:
        return self.retired_on is None or day < self.retired_on


class Opening(models.Model):
    """Someone from outside opened a farm's records on this day."""

    farm = models.ForeignKey(Farm, models.PROTECT, related_name="openings", db_index=False)
    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    day = models.DateField()
    as_inspector = models.BooleanField(help_text="Otherwise as an adviser.")

    class Meta:
        ordering = ["-day", "-id"]
        constraints = [models.UniqueConstraint(name="one_opening_per_day", fields=["farm", "day", "user"])]

    def __str__(self) -> str:
        return f"{self.user} on {self.day}"


class ForceMajeureQuerySet(models.QuerySet["ForceMajeure"]):
    def standing_in(self, year: int) -> Self:
        return self.filter(withdrawn_at=None, first_day__year__lte=year, last_day__year__gte=year)


class ForceMajeure(models.Model):
    """Shown beside a stable's figure. It is no entry in the logbook, so no calculation can see it."""

    class Cause(models.TextChoices):
        HEAT = "heat", _("Heat or drought")
        DISEASE = "disease", _("Disease")
        MOVEMENT_BAN = "movement_ban", _("Ban on moving animals")
        OTHER = "other", _("Something else")

    id = models.UUIDField(primary_key=True, default=uuid4)
    stable = models.ForeignKey(Stable, models.PROTECT, related_name="force_majeure")
    cause = models.CharField(_("cause"), max_length=20, choices=Cause, default=Cause.HEAT)
    first_day = models.DateField(_("first day"), validators=WITHIN_THE_YEARS)
    last_day = models.DateField(_("last day"), validators=WITHIN_THE_YEARS)
    note = models.TextField(_("what happened"), max_length=limits.MAX_NOTE_LENGTH)
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    role = models.CharField(max_length=20)
    recorded_at = models.DateTimeField(auto_now_add=True)
    withdrawn_at = models.DateTimeField(null=True, blank=True)

    objects = ForceMajeureQuerySet.as_manager()

    class Meta:
        ordering = ["first_day", "recorded_at"]

    def __str__(self) -> str:
        return f"{self.cause} from {self.first_day}"

    def clean(self) -> None:
        if self.first_day and self.last_day and self.last_day < self.first_day:
            raise ValidationError({"last_day": _("The last day cannot be before the first.")})


class GrantQuerySet(models.QuerySet["Grant"]):
    def standing(self) -> Self:
        return self.filter(withdrawn_at=None)

    def backing(self, factor: Decimal | str, year: int) -> Self:
        """A decision holds from its own year on."""
        return self.standing().filter(factor=factor, decided_on__year__lte=year)


class Grant(models.Model):
    """The authority's decision to give a stable its own emission factor."""

    id = models.UUIDField(primary_key=True, default=uuid4)
    stable = models.ForeignKey(Stable, models.PROTECT, related_name="grants")
    factor = models.DecimalField(
        _("emission factor (kg NH₃ per place per year)"),
        max_digits=7,
        decimal_places=3,
        validators=[MinValueValidator(Decimal("0.001")), MaxValueValidator(limits.MAX_EMISSION_FACTOR)],
    )
    reference = models.CharField(_("reference of the decision"), max_length=200)
    decided_on = models.DateField(_("decided on"), validators=WITHIN_THE_YEARS)
    includes_grazing = models.BooleanField(
        _("this factor already includes grazing"), default=False, help_text=_("It then takes no grazing measure.")
    )
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    recorded_at = models.DateTimeField(auto_now_add=True)
    withdrawn_at = models.DateTimeField(null=True, blank=True)
    withdrawn_by = models.ForeignKey(User, models.PROTECT, related_name="+", null=True, blank=True)
    withdrawal_reason = models.TextField(blank=True)

    objects = GrantQuerySet.as_manager()

    class Meta:
        ordering = ["recorded_at", "id"]

    def __str__(self) -> str:
        return self.reference

    def clean(self) -> None:
        if self.decided_on and self.decided_on > self.stable.today():
            raise ValidationError({"decided_on": _("This date has not come yet.")})

    @property
    def plain_factor(self) -> str:
        return plain(self.factor)
