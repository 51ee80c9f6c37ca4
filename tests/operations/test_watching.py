import json
import logging
import os
import subprocess
from datetime import timedelta

import pytest
from django.core.exceptions import ImproperlyConfigured
from django.db import OperationalError, connection
from prometheus_client.parser import text_string_to_metric_families

from compliance import environment
from compliance.assessments import tasks
from compliance.celery import app
from compliance.cli.serve import has_the_wal_reset_bug
from compliance.operations.health import Metrics
from compliance.web.logs import JsonFormatter, PlainFormatter
from tests.cases import cleaning
from tests.end_to_end.installation import COMMAND
from tests.farm import text

TOKEN = "0123456789abcdef" * 2


@pytest.fixture
def gauge(client, settings):
    settings.METRICS_TOKEN = TOKEN

    def read(name):
        page = client.get("/metrics", headers={"Authorization": f"Bearer {TOKEN}"}).text
        return {family.name: family.samples[0].value for family in text_string_to_metric_families(page)}[
            f"stalboek_{name}"
        ]

    return read


def test_the_age_of_the_oldest_stale_assessment(gauge, logbook, clock):
    def after(seconds):
        clock.shift(seconds)
        return gauge("stale_stables"), gauge("oldest_stale_assessment_seconds")

    logbook.enrol(2026)
    assert after(30) == (1, 30)
    logbook.assess(2026)
    assert after(30) == (0, 0)
    logbook.log(cleaning("2026-06-15T08:00"))
    after(100)
    logbook.log(cleaning("2026-06-15T09:00"))
    assert after(20) == (1, 120)
    logbook.assess(2026)
    assert after(timedelta(hours=14)) == (1, 180)


def test_metrics_are_for_the_operators_token_alone(client, api, gauge, settings):
    assert [client.get("/metrics", headers={"Authorization": sent}).status_code for sent in ("", "Bearer é")] == [
        404
    ] * 2
    assert api.get("/metrics").status_code == 404
    settings.METRICS_TOKEN = ""
    assert client.get("/metrics", headers={"Authorization": "Bearer "}).status_code == 404


def test_it_is_ready_without_a_worker_but_says_so(client, person, clock, settings):
    settings.REDIS_URL = ""
    assert client.get("/readyz").json() == {"status": "degraded", "jobs": False}
    tasks.sweep()
    assert client.get("/readyz").json() == {"status": "ok", "jobs": True}
    clock.shift(181)
    assert (client.get("/readyz").status_code, client.get("/readyz").json()["jobs"]) == (200, False)


def test_a_database_that_is_away_gives_a_clear_503(web, api):
    def fail(*_):
        raise OperationalError("password=hunter2")

    web.raise_request_exception = api.raise_request_exception = False
    with connection.execute_wrapper(fail):
        page, answer, ready = web.get("/today/"), api.get("/api/v1/farms/"), api.get("/readyz")

    assert (page.status_code, answer.status_code, ready.status_code) == (503, 503, 503)
    assert "The database cannot be reached" in answer.json()["detail"] in text(page)


@pytest.mark.parametrize("formatter", [PlainFormatter(), JsonFormatter()], ids=["plain", "json"])
def test_logs_hold_no_secrets(formatter):
    secrets = (
        "stb_SECRET /check/SECRET/ /invitations/SECRET/ /accounts/password/reset/key/1-SECRET/ redis://:SE@CRET@host"
    )
    error = ValueError(secrets)
    line = formatter.format(
        logging.LogRecord("x", logging.ERROR, "", 0, "At %s", (secrets,), (ValueError, error, None))
    )

    assert ("CRET" in line, line.count("redis://:***@host")) == (False, 2)


def test_a_request_is_logged_by_its_route(web, caplog):
    with caplog.at_level(logging.INFO, "compliance.requests"):
        web.get("/farms/?q=A+name")
    line = json.loads(JsonFormatter().format(caplog.records[-1]))

    assert (line["route"], line["status"], "name" in str(line)) == ("farms", 200, False)


def test_the_check_page_and_sign_in_are_limited_by_the_address_that_the_proxy_saw(client, person, settings):
    def statuses(count, address):
        sent = ({"X-Forwarded-For": f"10.0.0.{number}, {address}"} for number in range(count))
        return [client.get("/check/guess/", headers=headers).status_code for headers in sent]

    settings.PROXIES = 1
    assert statuses(31, "192.0.2.1") == [404] * 30 + [429]
    assert statuses(1, "192.0.2.2") == [404]

    def sign_in(number, address):
        guess = {"login": f"{number}@example.org", "password": "wrong"}
        return text(client.post("/accounts/login/", guess, headers={"X-Forwarded-For": f"10.0.0.{number}, {address}"}))

    assert ["Too many" in sign_in(number, "192.0.2.1") for number in range(11)] == [False] * 10 + [True]
    assert "Too many" not in sign_in(12, "192.0.2.2")


def test_without_a_proxy_the_header_is_not_believed(client, person):
    answers = [client.get("/check/guess/", headers={"X-Forwarded-For": f"10.0.0.{number}"}) for number in range(31)]

    assert (answers[-1].status_code, answers[-1]["Retry-After"]) == (429, "60")


@pytest.mark.parametrize(
    ("variables", "read", "is_refused"),
    [
        ({"STALBOEK_URL": "http://stalboek.example.org"}, environment.public_url, True),
        ({"STALBOEK_URL": "http://192.168.1.20:8000"}, environment.public_url, False),
        ({"STALBOEK_URL": "http://office-pc:8000"}, environment.public_url, False),
        ({"STALBOEK_DEBUG": "1"}, lambda: environment.debug("https://stalboek.example.org"), True),
        ({"STALBOEK_DEBUG": "1"}, lambda: environment.debug("http://localhost:8000"), False),
        ({"KEY": "changeme"}, lambda: environment.secret("KEY"), True),
        ({"KEY": "x" * 64}, lambda: environment.secret("KEY"), True),
        ({"KEY": TOKEN}, lambda: environment.secret("KEY"), False),
        ({"KEY": f"${TOKEN}"}, lambda: environment.secret("KEY"), False),
        ({"RATE": "0"}, lambda: environment.number("RATE", 5, at_least=1), True),
        ({"RATE": "nan"}, lambda: environment.number("RATE", 5.0, at_least=1), True),
        ({"URL": "amqp://me:secret@host"}, lambda: environment.url("URL", "redis"), True),
    ],
)
def test_unsafe_settings_are_refused_by_name(monkeypatch, variables, read, is_refused):
    [(name, value)] = variables.items()
    monkeypatch.setenv(name, value)
    if not is_refused:
        assert read()
        return
    with pytest.raises(ImproperlyConfigured, match=name) as refusal:
        read()
    assert "secret@" not in str(refusal.value)


def test_djangos_deployment_check_is_clean(tmp_path):
    variables = os.environ | {"STALBOEK_URL": "https://stalboek.example.org", "STALBOEK_DATA": str(tmp_path)}
    run = subprocess.run([COMMAND, "manage", "check", "--deploy"], env=variables, capture_output=True, text=True)

    assert (run.stdout, run.stderr) == ("System check identified no issues (0 silenced).\n", "")


def test_the_gauge_of_the_sweep_is_there_before_any_sweep_and_rises(person, clock):
    def gauge():
        return next(one for one in Metrics().collect() if one.name.endswith("last_sweep")).samples[0].value

    first = gauge()
    clock.shift(300)

    assert (first, gauge()) == (0, 300)


def test_every_periodic_job_expires_and_every_job_has_a_time_limit():
    app.loader.import_default_modules()
    periodic = app.conf.beat_schedule.values()

    assert [one["task"] for one in periodic if one["options"]["expires"] != one["schedule"]] == []
    assert {app.tasks[one["task"]].app.conf.task_time_limit for one in periodic} == {960}


@pytest.mark.parametrize(
    ("version", "has_it"),
    [
        ((3, 40, 1), True),
        ((3, 44, 6), False),
        ((3, 45, 0), True),
        ((3, 50, 7), False),
        ((3, 51, 2), True),
        ((3, 51, 3), False),
    ],
)
def test_sqlite_is_warned_of_until_the_release_that_mends_it(version, has_it):
    assert has_the_wal_reset_bug(version) == has_it
