"""Caddy, with the Caddyfile and the command that are shipped. Only the ports and the folders are others."""

import shlex
import ssl
import subprocess
from pathlib import Path

import yaml

from tests.end_to_end.installation import eventually
from tests.faults.servers import free_port
from tests.tools import required_tool

DEPLOY = Path(__file__).parents[2] / "deploy"
SERVICES = yaml.safe_load((DEPLOY / "compose.yaml").read_text())["services"]


def give_a_public_address(installation):
    installation.environment["STALBOEK_URL"] = f"https://localhost:{free_port()}"


def put_caddy_in_front(installation, port):
    required_tool("caddy", "The tests behind the proxy")
    folder = installation.folder
    places = dict.fromkeys(["XDG_DATA_HOME", "XDG_CONFIG_HOME"], str(folder))
    ports = {"STALBOEK_UPSTREAM": f"127.0.0.1:{port}", "STALBOEK_HTTP_PORT": str(free_port())}
    command = shlex.split(SERVICES["proxy"]["command"].replace("/etc/caddy", str(DEPLOY)))
    with (folder / "log").open("a") as log:
        caddy = subprocess.Popen(command, env=installation.environment | places | ports, stderr=log)
    installation.processes.append(caddy)
    eventually(lambda: "certificate obtained successfully" in installation.log or caddy.poll())
    assert caddy.poll() is None, installation.log
    installation.tls = ssl.create_default_context(cafile=folder / "caddy/pki/authorities/local/root.crt")
    installation.url = installation.environment["STALBOEK_URL"]
    eventually(lambda: _answers(installation))


def _answers(installation):
    try:
        return installation.call("GET", "/healthz")[0] == 200
    except (OSError, ValueError):
        return False
