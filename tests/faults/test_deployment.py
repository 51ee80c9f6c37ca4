"""The commands in `deploy/`, as plain processes. Only the ports, the addresses and the folders are others."""

import configparser
import json
import os
import re
import shlex
import shutil
import ssl
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from http.client import HTTPSConnection
from pathlib import Path
from urllib.request import urlopen

import pytest
import yaml

from tests.cases import grazing_season
from tests.end_to_end.installation import eventually
from tests.farm import DAIRY
from tests.faults.servers import free_port
from tests.faults.writers import IS_LONG
from tests.tools import required_tool

DEPLOY = Path(__file__).parents[2] / "deploy"
SERVICES = yaml.safe_load((DEPLOY / "compose.yaml").read_text())["services"]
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


@pytest.fixture
def deployed(regional):
    port, public = free_port(), free_port()
    example = dict(re.findall(r"^(\w+)=(.*)$", (DEPLOY / "settings.env.example").read_text(), re.MULTILINE))
    regional.environment |= example | {"STALBOEK_URL": f"https://localhost:{public}", "STALBOEK_METRICS_TOKEN": TOKEN}
    for role in ROLES:
        regional.start(*shlex.split(unit_command(role).replace("8000", str(port)))[1:])
    eventually(lambda: "Stalboek is at" in regional.log)
    required_tool("caddy", "The deployment test")
    places = dict.fromkeys(["XDG_DATA_HOME", "XDG_CONFIG_HOME"], str(regional.folder))
    ports = {"STALBOEK_UPSTREAM": f"127.0.0.1:{port}", "STALBOEK_HTTP_PORT": str(free_port())}
    command = shlex.split(SERVICES["proxy"]["command"].replace("/etc/caddy", str(DEPLOY)))
    regional.processes.append(subprocess.Popen(command, env=regional.environment | places | ports))
    eventually(lambda: list(regional.folder.glob("caddy/certificates/local/localhost/*.json")))
    trusting = ssl.create_default_context(cafile=regional.folder / "caddy/pki/authorities/local/root.crt")

    def through_the_proxy(path, source="127.0.0.1", **headers):
        connection = HTTPSConnection("localhost", public, context=trusting, source_address=(source, 0))
        with closing(connection):
            connection.request("GET", path, headers=headers)
            answer = connection.getresponse()
            return answer.status, answer.headers, answer.read().decode()

    regional.url, regional.proxy = f"http://127.0.0.1:{port}", through_the_proxy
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
    assert subprocess.run([sys.executable, "-c", script.replace("http://127.0.0.1:8000", deployed.url)]).returncode == 0
    # Only beat starts a second sweep.
    time.sleep(3)
    assert json.loads(deployed.proxy("/readyz")[2]) == {"status": "ok", "jobs": True, "redis": True}
    assert "stalboek_redis_up 1.0" in deployed.proxy("/metrics", Authorization=f"Bearer {TOKEN}")[2]

    eventually(lambda: time.time() % 60 < 55)  # The limit is per minute of the clock.
    with ThreadPoolExecutor(8) as clients:
        forged = ({"X-Forwarded-For": f"192.0.2.{number}"} for number in range(40))
        statuses = list(clients.map(lambda headers: deployed.proxy("/check/a-secret/", **headers)[0], forged))
    assert (statuses.count(404), statuses.count(429), deployed.proxy("/check/a/", "127.0.0.2")[0]) == (30, 10, 404)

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
