"""A PostgreSQL and a Redis of the tests' own, which they may stop and spoil."""

import os
import shutil
import socket
import subprocess
from contextlib import ExitStack
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.end_to_end.installation import eventually
from tests.tools import required_tool


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def succeeds(*command):
    return subprocess.run(command, capture_output=True).returncode == 0


class OwnRedis(ExitStack):
    def __init__(self):
        super().__init__()
        self.port, self.folder = str(free_port()), self.enter_context(TemporaryDirectory())
        self.url = f"redis://127.0.0.1:{self.port}"
        self.start()
        self.callback(self.stop)

    def start(self):
        command = [
            required_tool("redis-server", "The fault tests"),
            "--port",
            self.port,
            "--bind",
            "127.0.0.1",
            "--save",
            "",
        ]
        self.process = subprocess.Popen(command, cwd=self.folder, stdout=subprocess.DEVNULL)
        eventually(lambda: succeeds("redis-cli", "-p", self.port, "ping"))

    def stop(self):
        self.process.kill()
        self.process.wait()

    def flush(self):
        assert succeeds("redis-cli", "-p", self.port, "flushall")


class OwnPostgres(ExitStack):
    def __init__(self):
        super().__init__()
        # Debian keeps the server's programs off the PATH.
        debian = max(Path("/usr/lib/postgresql").glob("*/bin/initdb"), default="initdb")
        self.programs = Path(required_tool(str(debian), "The fault tests")).parent
        self.port, self.folder = free_port(), Path(self.enter_context(TemporaryDirectory()))
        self.url = f"postgres://postgres@127.0.0.1:{self.port}/postgres"
        # It refuses to run as root.
        self.user = "nobody" if os.geteuid() == 0 else None
        if self.user:
            shutil.chown(self.folder, self.user)
        self._run("initdb", "--username=postgres", "--auth=trust", "--encoding=UTF8", "--no-sync")
        self.start()
        self.callback(self.crash)

    def start(self):
        options = f"-p {self.port} -k {self.folder} -h 127.0.0.1"
        self._run("pg_ctl", "start", "--options", options, "--log", self.folder / "log")

    def crash(self):
        self._run("pg_ctl", "stop", "--mode", "immediate")

    def drop_connections(self):
        import psycopg

        with psycopg.connect(self.url, autocommit=True) as server:
            ours = "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname LIKE 'stalboek%'"
            return len(server.execute(ours).fetchall())

    def _run(self, program, *arguments):
        command = [self.programs / program, "--pgdata", self.folder / "data", *arguments]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL, cwd=self.folder, user=self.user)
