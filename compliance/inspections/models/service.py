from typing import TYPE_CHECKING, Self

from django.conf import settings
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from compliance.accounts.models import User

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

LONGEST_TEXT = 4000


def _text(label: "StrOrPromise") -> models.TextField:
    return models.TextField(label, blank=True, max_length=LONGEST_TEXT)


def _years(label: "StrOrPromise") -> "models.PositiveSmallIntegerField[int | None, int | None]":
    within = [MinValueValidator(1), MaxValueValidator(100)]
    return models.PositiveSmallIntegerField(label, null=True, blank=True, validators=within)


class Service(models.Model):
    """The one row with the inspection service's own words and terms. Stalboek supplies none."""

    name = models.CharField(_("name"), max_length=200, blank=True)
    address = models.TextField(_("address"), max_length=500, blank=True)
    legal_basis_nl = _text(_("legal basis, in Dutch"))
    appeal_nl = _text(_("route of appeal, in Dutch"))
    legal_basis_en = _text(_("legal basis, in English"))
    appeal_en = _text(_("route of appeal, in English"))
    case_years = _years(_("years to keep a closed case"))
    photo_years = _years(_("years to keep a visit’s photos"))
    cases_numbered = models.PositiveIntegerField(default=0)

    class Meta:
        constraints = [models.CheckConstraint(name="one_service", condition=models.Q(id=1))]

    def __str__(self) -> str:
        return self.name

    @classmethod
    def get(cls) -> Self:
        return cls.objects.get_or_create(id=1)[0]

    @property
    def heading(self) -> str:
        return "\n".join([self.name, *self.address.splitlines()]) if self.name else ""

    def worded(self, subject: str) -> str:
        """Return `legal_basis` or `appeal` in the active language, or else in the one in which it was given."""
        languages = [(get_language() or "")[:2], *dict(settings.LANGUAGES)]
        return next(filter(None, (getattr(self, f"{subject}_{language}", "") for language in languages)), "")


class Removal(models.Model):
    """An admin confirmed that a case's content, or a visit's photos, had been kept long enough.

    Triggers let signed and append-only rows go only if there is one. They read this table, so it must not be rebuilt.
    """

    id = models.UUIDField(primary_key=True, help_text="Of the case or the visit.")
    admin = models.ForeignKey(User, models.PROTECT, related_name="+")
    removed_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return str(self.id)
