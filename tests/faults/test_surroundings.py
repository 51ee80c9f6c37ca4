"""What an operator may put around Stalboek: PgBouncer, Redis with TLS, and a mail server that says nothing."""

import os
import subprocess
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest

from tests.accounts.mail_server import MailServer
from tests.cases import grazing_season
from tests.end_to_end.installation import Installation, eventually
from tests.farm import DAIRY
from tests.faults.servers import free_port, succeeds
from tests.tools import required_tool

BOUNCER = """
[databases]
* = host=127.0.0.1 port={upstream} user=postgres
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = {port}
unix_socket_dir =
auth_type = any
pool_mode = transaction
server_round_robin = 1
min_pool_size = 3
"""
SELF_SIGNED = "openssl req -x509 -newkey rsa:2048 -noenc -subj /CN=localhost -addext subjectAltName=DNS:localhost"
CONNECT = (
    "from compliance.celery import app; app.connection().ensure_connection(max_retries=0).default_channel.client.ping()"
)


@pytest.fixture
def started():
    with ExitStack() as stack:

        def start(*command, **options):
            stack.callback(stack.enter_context(subprocess.Popen(command, **options)).kill)

        yield start


@pytest.fixture
def regional(tmp_path, postgres, redis):
    """Its database is still to be migrated."""
    with Installation(tmp_path, DATABASE_URL=postgres.url, REDIS_URL=redis.url) as installation:
        yield installation


def test_behind_pgbouncer_it_starts_twice_at_once_checks_chains_and_backs_up(regional, postgres, started):
    port, program = free_port(), required_tool("/usr/sbin/pgbouncer", "The tests of pooling")
    with TemporaryDirectory() as folder:
        Path(folder).chmod(0o755)
        Path(folder, "pgbouncer.ini").write_text(BOUNCER.format(upstream=postgres.port, port=port))
        started(program, "-q", f"{folder}/pgbouncer.ini", user="nobody" if os.geteuid() == 0 else None)
        eventually(lambda: succeeds(postgres.programs / "pg_isready", "-h", "127.0.0.1", "-p", str(port)))
    address = regional.environment["DATABASE_URL"]
    regional.environment["DATABASE_URL"] = address.replace(f":{postgres.port}/", f":{port}/")
    with ThreadPoolExecutor() as pool:
        added = pool.map(lambda name: regional.run("user", "add", f"{name}@example.org", "--role", "farmer"), "ab")
        assert [one.returncode for one in added] == [0, 0]
    regional.serve()
    regional.token = regional.run("token", "a@example.org").stdout.strip()
    stable = regional.new_stable(DAIRY)
    regional.call("POST", f"{stable}/records/", grazing_season(3, 7))

    assert regional.assessment(stable)["counted_hours"] == "21.00"
    assert "Every chain holds" in regional.run("check-chains").stdout
    assert regional.run("backup", "backup.zip").returncode == 0


def test_the_broker_checks_the_certificate_of_a_redis_with_tls(tmp_path, started):
    port, files = str(free_port()), {name: tmp_path / f"{name}.pem" for name in ("cert", "key")}
    assert succeeds(*SELF_SIGNED.split(), "-out", files["cert"], "-keyout", files["key"])
    tls = [
        "--tls-port",
        port,
        "--tls-auth-clients",
        "no",
        "--tls-cert-file",
        files["cert"],
        "--tls-key-file",
        files["key"],
    ]
    started("redis-server", "--port", "0", "--bind", "127.0.0.1", "--save", "", *tls, stdout=subprocess.DEVNULL)
    eventually(lambda: succeeds("redis-cli", "--tls", "--insecure", "-p", port, "ping"))

    def connect(address):
        with Installation(tmp_path, DATABASE_URL="", REDIS_URL=address) as installation:
            return installation.run("manage", "shell", "-c", CONNECT)

    assert "CERTIFICATE_VERIFY_FAILED" in connect(f"rediss://localhost:{port}").stderr
    assert connect(f"rediss://localhost:{port}?ssl_ca_certs={files['cert']}").returncode == 0


def test_a_silent_mail_server_holds_up_no_request_and_no_assessment(embedded):
    with MailServer() as server:
        server.answers = {".": None}
        embedded.environment["EMAIL_URL"] = f"smtp://127.0.0.1:{server.port}"
        embedded.serve()
        embedded.add_farmer()
        stable = embedded.new_stable(DAIRY)
        embedded.call("POST", f"{stable}/records/", grazing_season(3, 7))
        script = "from compliance.accounts.mailing import post; post('farmer@example.org', 'A', 'B')"
        embedded.run("manage", "shell", "-c", script)
        eventually(lambda: server.received)

        assert embedded.assessment(stable)["counted_hours"] == "21.00"
        embedded.call("POST", f"{stable}/records/", grazing_season(4, 7)[-2:])
        assert embedded.assessment(stable)["counted_hours"] == "28.00"
