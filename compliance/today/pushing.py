"""Reminders by Web Push. A browser names the address to post to, so only those of known services are taken."""

import json
import logging
import re
from base64 import urlsafe_b64decode, urlsafe_b64encode
from datetime import timedelta
from email.utils import parseaddr
from urllib.parse import urlsplit

import requests
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import Encoding, PublicFormat
from django.conf import settings
from django.db import transaction
from django.utils import timezone, translation
from django.utils.crypto import salted_hmac
from py_vapid import Vapid
from pywebpush import WebPushException, webpush

from calculations.messages import gettext_noop, refusal
from compliance.accounts.models import Role, User
from compliance.registry.models import Membership
from compliance.today.models import PushSubscription
from compliance.today.reminders import Reminder, due_at

logger = logging.getLogger(__name__)

KNOWN_SERVICES = re.compile(
    r"https://(fcm\.googleapis\.com|updates\.push\.services\.mozilla\.com"
    r"|[a-z0-9-]+\.push\.apple\.com|[a-z0-9-]+\.notify\.windows\.com)"
)
ENDPOINT = re.compile(r"(https?://[\w.:-]+)/[!-~]{1,1800}", re.ASCII)
MOST_PER_USER = 10
TIMEOUT_SECONDS = 5
WITHOUT_A_DEADLINE = timedelta(hours=12)
# With 401 and 403, it was made for another key of ours. The browser then makes a new one.
GONE = (401, 403, 404, 410)


def is_allowed(endpoint: str) -> bool:
    match = ENDPOINT.fullmatch(endpoint)
    return bool(match and (KNOWN_SERVICES.fullmatch(match[1]) or match[1] in settings.PUSH_SERVICES))


def public_key() -> str:
    point = _private_key().public_key().public_bytes(Encoding.X962, PublicFormat.UncompressedPoint)
    return urlsafe_b64encode(point).decode().rstrip("=")


@transaction.atomic
def subscribe(*, user: User, endpoint: str, p256dh: str, auth: str) -> None:
    """A browser has one subscription, which goes to whoever signed in on it last."""
    if not is_allowed(endpoint):
        raise refusal(gettext_noop("This browser’s push service is not allowed here."))
    if not _are_keys(p256dh, auth):
        raise refusal(gettext_noop("These are not a browser’s keys."))
    values = {"user": user, "p256dh": p256dh, "auth": auth, "language": translation.get_language()}
    PushSubscription.objects.update_or_create(endpoint=endpoint, defaults=values)
    newest = list(user.push_subscriptions.order_by("-id").values_list("id", flat=True)[:MOST_PER_USER])
    user.push_subscriptions.exclude(id__in=newest).delete()


def push_due_reminders() -> None:
    readers = Membership.objects.filter(user__is_active=True, user__role=Role.FARMER).exclude(
        user__push_subscriptions=None
    )
    down: set[str] = set()
    for reminder in due_at(readers.values("farm")):
        users = readers.filter(farm=reminder.stable.farm_id).values("user")
        for subscription in PushSubscription.objects.filter(user__in=users).select_related("user"):
            service = urlsplit(subscription.endpoint).netloc
            if service not in down and is_allowed(subscription.endpoint) and not _push_once(subscription, reminder):
                down.add(service)


def _push_once(subscription: PushSubscription, reminder: Reminder) -> bool:
    """Return whether the service is up. If it is not, the next sweep tries again."""
    claim, is_new = subscription.pushed.get_or_create(record_id=reminder.record_id, key=reminder.key)
    status = _post(subscription, reminder) if is_new else 200
    is_down = status is None or status == 429 or status >= 500
    if status is None or status >= 300:
        logger.warning("The push service at %s answered %s", urlsplit(subscription.endpoint).netloc, status)
    if status in GONE:
        subscription.delete()
    elif is_down:
        claim.delete()
    return not is_down


def _post(subscription: PushSubscription, reminder: Reminder) -> int | None:
    with translation.override(subscription.user.language or subscription.language):
        message = {
            "title": reminder.stable.name,
            "body": reminder.text(),
            "tag": f"{reminder.record_id} {reminder.key}",
        }
    useful_for = reminder.about - timezone.now() if reminder.chores else WITHOUT_A_DEADLINE
    contact = f"https://{urlsplit(settings.PUBLIC_URL).hostname}" if settings.IS_HTTPS else None
    with requests.Session() as session:
        # A redirect would lead past the list of services.
        session.max_redirects = 0
        try:
            response = webpush(
                {"endpoint": subscription.endpoint, "keys": {"p256dh": subscription.p256dh, "auth": subscription.auth}},
                json.dumps(message, ensure_ascii=False),
                vapid_private_key=Vapid(_private_key()),
                vapid_claims={"sub": contact or f"mailto:{parseaddr(settings.DEFAULT_FROM_EMAIL)[1]}"},
                ttl=max(int(useful_for.total_seconds()), 1),
                headers={"Urgency": "high", "X-WNS-Type": "wns/raw", "X-WNS-Cache-Policy": "cache"},
                timeout=TIMEOUT_SECONDS,
                requests_session=session,
            )
        except (WebPushException, requests.RequestException) as error:
            response = error.response
    return None if response is None else int(response.status_code)


def _are_keys(p256dh: str, auth: str) -> bool:
    try:
        point, secret = (urlsafe_b64decode(f"{text}==") for text in (p256dh, auth))
        ec.EllipticCurvePublicKey.from_encoded_point(ec.SECP256R1(), point)
    except ValueError:
        return False
    return (len(point), len(secret)) == (65, 16) and len(p256dh) <= 88 and len(auth) <= 24


def _private_key() -> ec.EllipticCurvePrivateKey:
    """It follows from the secret key, so every machine of an installation has the same one."""
    digest = salted_hmac("stalboek.web-push", "key", algorithm="sha256").digest()
    return ec.derive_private_key(int.from_bytes(digest[:31]) + 1, ec.SECP256R1())
