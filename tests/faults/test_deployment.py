"""The commands in `deploy/`, as plain processes. Only the ports, the addresses and the folders are others."""

import configparser
import json
import os
import re
import shlex
import shutil
import socket
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing
from http.client import HTTPConnection, HTTPSConnection
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import urlopen

import pytest

from tests.cases import grazing_season
from tests.end_to_end.installation import eventually
from tests.end_to_end.proxy import DEPLOY, SERVICES, give_a_public_address, put_caddy_in_front
from tests.farm import DAIRY
from tests.faults.servers import free_port
from tests.faults.writers import IS_LONG
from tests.tools import required_tool

EXAMPLE = (DEPLOY / "settings.env.example").read_text()
ROLES = ("web", "worker", "beat")
TOKEN = "0123456789abcdef" * 2


def unit_command(role):
    unit = configparser.ConfigParser()
    unit.read(DEPLOY / "systemd" / f"stalboek-{role}.service")
    return unit["Service"]["ExecStart"].removeprefix("/opt/stalboek/bin/")


def test_systemd_and_compose_run_the_same_commands():
    assert [unit_command(role) for role in ROLES] == [
        SERVICES[role]["command"].replace("0.0.0.0", "127.0.0.1") for role in ROLES
    ]


def test_compose_hands_a_password_on_whole_and_lets_a_worker_finish(tmp_path):
    password, folder = "a$b@c#d", Path(shutil.copytree(DEPLOY, tmp_path / "deploy"))
    filled = EXAMPLE.replace("PASSWORD=''", f"PASSWORD='{password}'").replace("#EMAIL", "EMAIL")
    (folder / ".env").write_text(filled.replace("user:password", "user:pa$word"))
    command = [required_tool("docker-compose", "The tests of Compose"), "config", "--format", "json"]
    # It writes a dollar sign twice, so that its output can be read again.
    services = json.loads(subprocess.run(command, cwd=folder, capture_output=True).stdout.replace(b"$$", b"$"))[
        "services"
    ]
    worker = services["worker"]

    assert worker["environment"]["PGPASSWORD"] == services["postgres"]["environment"]["POSTGRES_PASSWORD"] == password
    assert ("pa$word@" in worker["environment"]["EMAIL_URL"], worker["stop_grace_period"]) == (True, "5m0s")


@pytest.fixture
def deployed(regional):
    regional.environment |= dict(re.findall(r"^(\w+)='(.*)'$", EXAMPLE, re.MULTILINE)) | {
        "STALBOEK_METRICS_TOKEN": TOKEN
    }
    give_a_public_address(regional)
    port, public = free_port(), urlsplit(regional.environment["STALBOEK_URL"]).port
    regional.server, *_ = [
        regional.start(*shlex.split(unit_command(role).replace("8000", str(port)))[1:]) for role in ROLES
    ]
    eventually(lambda: "Stalboek is at" in regional.log)
    put_caddy_in_front(regional, port)

    def through_the_proxy(path, source="127.0.0.1", **headers):
        connection = HTTPSConnection("localhost", public, context=regional.tls, source_address=(source, 0), timeout=20)
        with closing(connection):
            connection.request("GET", path, headers=headers)
            answer = connection.getresponse()
            return answer.status, answer.headers, answer.read().decode()

    regional.port, regional.public, regional.proxy = port, public, through_the_proxy
    return regional


def test_the_deployed_commands_serve_over_tls_do_jobs_and_share_their_limits(deployed):
    deployed.add_farmer()
    stable = deployed.new_stable(DAIRY)
    deployed.call("POST", f"{stable}/records/", grazing_season(3, 7))
    assert deployed.assessment(stable)["counted_hours"] == "21.00"
    status, headers, _ = deployed.proxy("/accounts/login/")
    assert (status, "max-age" in headers["Strict-Transport-Security"], "Secure" in headers["Set-Cookie"]) == (
        200,
        True,
        True,
    )

    _, _, script = SERVICES["web"]["healthcheck"]["test"][1:]
    assert subprocess.run([sys.executable, "-c", script.replace("8000", str(deployed.port))]).returncode == 0
    # Only beat starts a second sweep.
    time.sleep(3)
    assert json.loads(deployed.proxy("/readyz")[2]) == {"status": "ok", "jobs": True, "redis": True}
    assert "stalboek_redis_up 1.0" in deployed.proxy("/metrics", Authorization=f"Bearer {TOKEN}")[2]

    eventually(lambda: time.time() % 60 < 55)  # The limit is per minute of the clock.
    with ThreadPoolExecutor(8) as clients:
        forged = ({"X-Forwarded-For": f"192.0.2.{number}"} for number in range(40))
        statuses = list(clients.map(lambda headers: deployed.proxy("/check/a-secret/", **headers)[0], forged))
    assert (statuses.count(404), statuses.count(429), deployed.proxy("/check/a/", "127.0.0.2")[0]) == (30, 10, 404)

    with ExitStack() as uploads:
        for _ in range(12):
            connection = socket.create_connection(("localhost", deployed.public))
            slow = uploads.enter_context(deployed.tls.wrap_socket(connection, server_hostname="localhost"))
            headers = f"Host: localhost:{deployed.public}\r\nAuthorization: Bearer {deployed.token}\r\n"
            headers += "Content-Type: multipart/form-data; boundary=x\r\nContent-Length: 900000\r\n"
            slow.sendall(f"POST /api/v1/{stable}/imports/ HTTP/1.1\r\n{headers}\r\n--x\r\n".encode() + bytes(9000))
        time.sleep(1)
        assert [deployed.proxy("/healthz")[0] for _ in range(8)] == [200] * 8

    assert "Alt-Svc" not in deployed.proxy("/healthz")[1]
    with closing(HTTPConnection("127.0.0.1", deployed.port)) as idle:
        for pause in (3, 0):
            idle.request("GET", "/healthz")
            assert json.load(idle.getresponse()) == {"status": "ok"}
            time.sleep(pause)

    deployed.kill(deployed.server)
    assert deployed.proxy("/invitations/a-secret/", Referer="https://localhost/a-secret/")[0] == 502
    eventually(lambda: '"status":502' in deployed.log)
    lines = [json.loads(line) for line in deployed.log.splitlines() if line.startswith("{")]
    assert {"api-records", "check-statement"} <= {line.get("route") for line in lines}
    assert [secret for secret in (deployed.token, TOKEN, "a-secret", "Traceback") if secret in deployed.log] == []


@pytest.mark.skipif(not IS_LONG, reason="It downloads every dependency; `make faults` runs it")
def test_the_dockerfiles_files_and_commands_make_a_working_installation(tmp_path):
    lines = (DEPLOY / "Dockerfile").read_text().splitlines()
    source, programs = tmp_path / "source", tmp_path / "python" / "bin"
    source.mkdir()
    for *names, target in (line.split()[1:] for line in lines if line.startswith("COPY")):
        subprocess.run(["cp", "-r", *names, source / target], cwd=DEPLOY.parent, check=True)
    subprocess.run([sys.executable, "-m", "venv", programs.parent], check=True)
    variables = {name: value for name, value in os.environ.items() if name != "DJANGO_SETTINGS_MODULE"}
    variables |= {"PATH": f"{programs}:{os.environ['PATH']}", "STALBOEK_DATA": str(tmp_path / "data")}
    install = next(line.removeprefix("RUN ") for line in lines if line.startswith("RUN pip"))
    subprocess.run(install, shell=True, cwd=source, env=variables, check=True)
    shutil.rmtree(source)
    command = [
        part.replace("0.0.0.0", "127.0.0.1").replace("8000", "0") for part in json.loads(lines[-1].removeprefix("CMD "))
    ]
    with subprocess.Popen(command, cwd=tmp_path, env=variables, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert b"Sign in" in urlopen(f"{server.stdout.readline().split()[-1]}/accounts/login/").read()
        finally:
            server.terminate()
