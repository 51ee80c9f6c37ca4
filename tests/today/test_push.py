"""Against a push service of our own on localhost, and a made-up browser that holds the keys."""

import json
import os
from base64 import urlsafe_b64encode
from http.server import BaseHTTPRequestHandler, HTTPServer
from threading import Thread

import http_ece
import pytest
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import Encoding, PublicFormat
from py_vapid import Vapid

from compliance.operations.anonymising import anonymise
from compliance.today import pushing
from compliance.today.models import PushSubscription
from compliance.today.tasks import push_reminders
from tests.cases import grazing

KEY, SECRET = ec.generate_private_key(ec.SECP256R1()), os.urandom(16)
POINT = KEY.public_key().public_bytes(Encoding.X962, PublicFormat.UncompressedPoint)
KEYS = {name: urlsafe_b64encode(raw).decode().rstrip("=") for name, raw in (("p256dh", POINT), ("auth", SECRET))}


class Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        self.server.received.append((self.headers, self.rfile.read(int(self.headers["Content-Length"]))))
        self.send_response(self.server.status)
        self.send_header("Location", "/elsewhere")
        self.end_headers()

    def log_message(self, *arguments):
        pass


@pytest.fixture
def service(settings, web, logbook):
    """The owner has subscribed, and the floor is due within 42 minutes."""
    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        server.received, server.status, server.url = [], 201, f"http://127.0.0.1:{server.server_port}"
        settings.PUSH_SERVICES = [server.url]
        assert web.post("/today/push/", {"endpoint": f"{server.url}/phone", **KEYS}).status_code == 200
        logbook.enrol(2026)
        logbook.log(grazing("2026-06-15T08:42"))
        yield server
        server.shutdown()


def test_a_reminder_arrives_once_signed_encrypted_and_in_the_users_language(service, web):
    web.post("/language/", {"language": "nl"})
    push_reminders()
    push_reminders()

    [(headers, body)] = service.received
    message = json.loads(http_ece.decrypt(body, private_key=KEY, auth_secret=SECRET))
    assert (message["title"], message["body"][:26]) == ("Test barn", "Reinig de vloer vóór 10:42")
    assert (headers["TTL"], headers["Urgency"], b"barn" in body) == (str(42 * 60), "high", False)
    assert Vapid.verify(headers["Authorization"])
    assert headers["Authorization"].endswith(f"k={pushing.public_key()}")


@pytest.mark.parametrize(
    ("status", "posts", "is_kept"), [(410, 1, False), (403, 1, False), (503, 2, True), (429, 2, True), (400, 1, True)]
)
def test_only_a_passing_failure_is_tried_again(service, status, posts, is_kept):
    service.status = status
    push_reminders()
    push_reminders()

    assert (len(service.received), PushSubscription.objects.exists()) == (posts, is_kept)


def test_a_redirect_is_not_followed(service):
    service.status = 307
    push_reminders()

    assert len(service.received) == 1


@pytest.mark.parametrize("ended_by", ["the user", "the operator", "another user", "anonymising"])
def test_nothing_is_sent_once_it_has_ended(service, web, settings, owner, outsider, browser_of, ended_by):
    endpoint = {"endpoint": f"{service.url}/phone"}
    {
        "the user": lambda: web.post("/today/push/", endpoint),
        "the operator": settings.PUSH_SERVICES.clear,
        "another user": lambda: browser_of(outsider).post("/today/push/", endpoint | KEYS),
        "anonymising": lambda: anonymise(owner),
    }[ended_by]()
    push_reminders()

    assert service.received == []


@pytest.mark.parametrize(
    ("endpoint", "is_allowed"),
    [
        ("https://fcm.googleapis.com/fcm/send/a:b", True),
        ("https://updates.push.services.mozilla.com/wpush/v2/a", True),
        ("https://web.push.apple.com/a", True),
        ("https://wns2-db5p.notify.windows.com/w/?token=a%2b", True),
        ("http://fcm.googleapis.com/a", False),
        ("https://fcm.googleapis.com:8443/a", False),
        ("https://fcm.googleapis.com.example.org/a", False),
        ("https://fcm.googleapis.com@example.org/a", False),
        ("https://example.org\\.push.apple.com/a", False),
        ("https://example.org/.push.apple.com/a", False),
    ],
)
def test_only_known_services_are_taken(endpoint, is_allowed):
    assert pushing.is_allowed(endpoint) is is_allowed


@pytest.mark.parametrize("bad", [{"p256dh": "AAAA"}, {"auth": "é"}, {"endpoint": "https://example.org/a"}])
def test_what_is_no_subscription_is_refused(web, bad):
    answer = web.post("/today/push/", {"endpoint": "https://web.push.apple.com/a", **KEYS} | bad)

    assert (answer.status_code, PushSubscription.objects.count()) == (400, 0)
