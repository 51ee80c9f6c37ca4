"""The outbox. A mail is stored with whatever caused it, and a job sends it, so nobody waits for a mail server."""

import logging
from collections.abc import Callable
from datetime import timedelta
from smtplib import SMTPRecipientsRefused, SMTPResponseException
from typing import Any

from django.conf import settings
from django.core.mail import EmailMessage, get_connection
from django.db import transaction
from django.db.models import Manager
from django.utils import timezone, translation

from compliance.accounts.models import OutgoingMail, SentMail, User

logger = logging.getLogger(__name__)

KEEPS_FOR = timedelta(days=3)
LONGEST_PAUSE_IN_SWEEPS = 240

Letter = Callable[[], tuple[str, str]]
"""This words a subject and a body."""


def post(address: str, subject: str, body: str, keeps_for: timedelta = KEEPS_FOR) -> None:
    if settings.MAIL_ENABLED:
        now, subject = timezone.now(), " ".join(subject.split())
        OutgoingMail.objects.create(address=address, subject=subject, body=body, due_at=now, expires_at=now + keeps_for)


def post_to(user: User, letter: Letter, keeps_for: timedelta = KEEPS_FOR) -> None:
    with translation.override(user.language or settings.LANGUAGE_CODE):
        post(user.email, *letter(), keeps_for)


def mail_once(
    user: User,
    letter: Letter,
    claims: Manager[Any] = SentMail.objects,
    keeps_for: timedelta = KEEPS_FOR,
    **occasion: Any,
) -> None:
    """A unique row is claimed with it, so that two workers cannot both post it."""
    if not claims.filter(user=user, **occasion).exists():
        with transaction.atomic():
            if claims.get_or_create(user=user, **occasion)[1]:
                post_to(user, letter, keeps_for)


def send_due_mail() -> None:
    for mail in OutgoingMail.objects.filter(due_at__lte=timezone.now()).order_by("due_at", "id"):
        if mail.expires_at < timezone.now():
            logger.error("A mail was given up after %s attempts", mail.attempts)
            mail.delete()
            continue
        try:
            with get_connection() as server:
                _send(mail, server)
        except OSError as error:
            logger.warning("The mail server failed: %s", type(error).__name__)
            for waiting in map(_put_off, OutgoingMail.objects.filter(due_at__lte=timezone.now())):
                OutgoingMail.objects.filter(id=waiting.id).update(attempts=waiting.attempts, due_at=waiting.due_at)
            return


def _send(mail: OutgoingMail, server: Any) -> None:
    """It leaves the outbox first, and returns only if the server asks for a retry. No answer may mean that it went."""
    if not OutgoingMail.objects.filter(id=mail.id, attempts=mail.attempts).delete()[0]:
        return
    try:
        EmailMessage(mail.subject, mail.body, to=[mail.address], connection=server).send()
    except (OSError, ValueError) as error:
        code = error.smtp_code if isinstance(error, SMTPResponseException) else 0
        code = min(error.recipients.values())[0] if isinstance(error, SMTPRecipientsRefused) else code
        if 400 <= code < 500:
            _put_off(mail).save()
        else:
            logger.error("A mail was refused or not confirmed, and is not repeated: %s", code or type(error).__name__)


def _put_off(mail: OutgoingMail) -> OutgoingMail:
    sweeps = min(2**mail.attempts, LONGEST_PAUSE_IN_SWEEPS)
    mail.attempts, mail.due_at = mail.attempts + 1, timezone.now() + timedelta(seconds=sweeps * settings.SWEEP_SECONDS)
    return mail
