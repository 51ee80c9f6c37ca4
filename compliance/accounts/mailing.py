"""Mails that a job sends once, in the reader's language."""

import logging
from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.core.mail import send_mail
from django.db.models import Manager
from django.utils import translation

from compliance.accounts.models import SentMail, User

logger = logging.getLogger(__name__)

Letter = Callable[[], tuple[str, str]]
"""Words a subject and a body."""


def mail_once(user: User, letter: Letter, claims: Manager[Any] = SentMail.objects, **occasion: Any) -> None:
    """Claim a unique row first, so that two workers cannot both send it. If sending fails, it is given up again."""
    claim, is_new = claims.get_or_create(user=user, **occasion)
    if not is_new:
        return
    with translation.override(user.language or settings.LANGUAGE_CODE):
        subject, body = letter()
    try:
        send_mail(" ".join(subject.split()), body, None, [user.email])
    except OSError:
        logger.exception("A reminder could not be mailed, and will be tried again")
        claim.delete()
