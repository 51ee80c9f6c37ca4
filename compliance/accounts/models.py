from typing import ClassVar, Self
from uuid import uuid4

from django.conf import settings
from django.contrib.auth.models import AbstractBaseUser, BaseUserManager
from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from compliance.accounts.provinces import Province

ALL_PROVINCES = "all"


class Role(models.TextChoices):
    FARMER = "farmer", _("Farmer or adviser")
    INSPECTOR = "inspector", _("Inspector")
    ADMIN = "admin", _("Admin")
    ANALYST = "analyst", _("Analyst")


class User(AbstractBaseUser):
    id = models.UUIDField(primary_key=True, default=uuid4, editable=False)
    email = models.EmailField(
        _("email address"), unique=True, error_messages={"unique": _("An account with this address exists already.")}
    )
    name = models.CharField(_("name"), max_length=150, blank=True)
    role = models.CharField(_("role"), max_length=20, choices=Role, default=Role.FARMER)
    area = models.CharField(
        _("area"),
        max_length=20,
        blank=True,
        choices=[(ALL_PROVINCES, _("All provinces")), *Province.choices],
        help_text=_("For inspectors only."),
    )
    is_active = models.BooleanField(_("may sign in"), default=True)
    language = models.CharField(max_length=10, blank=True, help_text="As chosen. Without a choice, the browser's.")
    wants_reminder_mail = models.BooleanField(
        _("send me reminders by mail"),
        default=False,
        help_text=_("When cleaning is due, a window was left open, or a pit or floor still has to be done."),
    )
    must_verify = models.BooleanField(default=False, help_text="It signed up while there was a mail server.")
    joined_at = models.DateTimeField(auto_now_add=True)

    objects: ClassVar[BaseUserManager[Self]] = BaseUserManager()

    USERNAME_FIELD = EMAIL_FIELD = "email"

    class Meta:
        constraints = [
            models.CheckConstraint(
                name="inspectors_and_only_they_have_an_area",
                condition=(Q(role=Role.INSPECTOR) & ~Q(area="")) | (~Q(role=Role.INSPECTOR) & Q(area="")),
                violation_error_message=_("An inspector needs an area, and other roles have none."),
            )
        ]

    def __str__(self) -> str:
        return self.name or self.email

    def clean(self) -> None:
        self.email = self.email.strip().lower()
        if self.is_inspector and not self.area:
            raise ValidationError({"area": _("An inspector needs an area.")})
        if self.area and not self.is_inspector:
            raise ValidationError({"area": _("Only an inspector has an area.")})

    @property
    def is_farmer(self) -> bool:
        return self.role == Role.FARMER

    @property
    def is_inspector(self) -> bool:
        return self.role == Role.INSPECTOR

    @property
    def is_admin(self) -> bool:
        return self.role == Role.ADMIN

    @property
    def is_analyst(self) -> bool:
        return self.role == Role.ANALYST


class Token(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid4, editable=False)
    user = models.ForeignKey(User, models.CASCADE, related_name="tokens")
    name = models.CharField(_("name"), max_length=100, help_text=_("Which program will use it?"))
    stable_id = models.UUIDField(null=True, blank=True, help_text="For a machine, which may only add records there.")
    farm_id = models.UUIDField(null=True, blank=True, help_text="For a network, which may only deliver its uplinks.")
    digest = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(auto_now_add=True)
    last_used_at = models.DateTimeField(null=True, blank=True)
    revoked_at = models.DateTimeField(null=True, blank=True)

    def __str__(self) -> str:
        return self.name


class SentMail(models.Model):
    user = models.ForeignKey(User, models.CASCADE, related_name="+", db_index=False)
    key = models.CharField(max_length=100)
    sent_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = [models.UniqueConstraint(name="mail_is_sent_once", fields=["user", "key"])]

    def __str__(self) -> str:
        return self.key


class OutgoingMail(models.Model):
    """It may hold a secret link, so it is deleted once it is sent or given up."""

    address = models.EmailField()
    subject = models.TextField()
    body = models.TextField()
    attempts = models.PositiveSmallIntegerField(default=0)
    due_at = models.DateTimeField(db_index=True)
    expires_at = models.DateTimeField()

    def __str__(self) -> str:
        return self.subject


class Installation(models.Model):
    """The one row of settings that live in the database."""

    is_demo = models.BooleanField()
    signup_open = models.BooleanField(default=True)
    staff_need_second_factor = models.BooleanField(default=False)

    class Meta:
        constraints = [models.CheckConstraint(name="one_installation", condition=Q(id=1))]

    def __str__(self) -> str:
        return "demo" if self.is_demo else "real"

    @classmethod
    def get(cls) -> Self:
        return cls.objects.get_or_create(id=1, defaults={"is_demo": settings.DEMO})[0]
