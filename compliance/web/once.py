"""Creating something under an id that the sender chose, so that a retry is harmless."""

from collections.abc import Iterable
from typing import TypeVar

from django.db import IntegrityError, transaction
from django.db.models import Model, QuerySet

from calculations.messages import Message, gettext_noop
from compliance.web.errors import Conflict

Stored = TypeVar("Stored", bound=Model)

ID_IN_USE = Message(("id",), gettext_noop("This id is in use for other content."))


def create_once(new: Stored, given: Iterable[str], own: QuerySet[Stored]) -> tuple[Stored, bool]:
    """Return it, and whether it is new. A repeat is one of `own` with the same values in the `given` fields."""
    new.full_clean(validate_unique=False)
    try:
        with transaction.atomic():
            new.save(force_insert=True)
    except IntegrityError:
        if same := own.filter(pk=new.pk, **{name: getattr(new, name) for name in given}).first():
            return same, False
        raise Conflict([ID_IN_USE]) from None
    return new, True
