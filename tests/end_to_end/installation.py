"""A real installation in processes of its own: embedded, or on PostgreSQL and Redis if the environment has them."""

import json
import os
import re
import shutil
import signal
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from urllib.error import HTTPError
from urllib.parse import urlsplit
from urllib.request import HTTPSHandler, ProxyHandler, Request, build_opener
from uuid import uuid4

import pytest
from urllib3 import encode_multipart_formdata

from tests import clock

COMMAND = str(Path(sys.executable).with_name("stalboek"))


def eventually(get, seconds=60):
    deadline = time.monotonic() + seconds
    while not (value := get()):
        assert time.monotonic() < deadline, "It did not happen in time"
        time.sleep(0.1)
    return value


@contextmanager
def own_database(url, template="template1"):
    if not url:
        yield {}
        return
    import psycopg

    name = f"stalboek_test_{uuid4().hex}"

    def execute(statement):
        with psycopg.connect(url, autocommit=True) as server:
            server.execute(statement)

    execute(f"CREATE DATABASE {name} TEMPLATE {template}")
    try:
        yield {"DATABASE_URL": urlsplit(url)._replace(path=name).geturl()}
    finally:
        execute(f"DROP DATABASE {name} WITH (FORCE)")


class Installation(ExitStack):
    def __init__(self, folder, *, embedded=False, like=None, **variables):
        """Starting as a copy of an installation that it is `like` spares the migrations."""
        super().__init__()
        self.folder, self.processes, self.token, self.tls = folder, [], "", None
        inherited = {name: value for name, value in os.environ.items() if not name.startswith(("STALBOEK_", "DJANGO_"))}
        inherited.pop("PYTHONDONTWRITEBYTECODE", None)  # Or each process compiles the project anew.
        own = {"STALBOEK_DATA": str(folder / "data"), "STALBOEK_LOG_LEVEL": "INFO"}
        self.environment = inherited | own | clock.for_a_process() | variables
        if embedded:
            self.environment = {
                name: value for name, value in self.environment.items() if name not in ("DATABASE_URL", "REDIS_URL")
            }
        template = [urlsplit(like.environment.get("DATABASE_URL", "")).path[1:]] if like else []
        self.environment |= self.enter_context(own_database(self.environment.get("DATABASE_URL"), *template))
        if like:
            shutil.copytree(like.folder / "data", folder / "data")
        self.callback(self.stop)

    def run(self, *arguments):
        options = {"capture_output": True, "text": True, "stdin": subprocess.DEVNULL, "timeout": 120}
        return subprocess.run([COMMAND, *arguments], env=self.environment, cwd=self.folder, **options)

    def serve(self, *arguments, with_worker=True):
        known = len(self.log)
        self.server = self.start("serve", "--port", "0", *arguments)
        if with_worker and "REDIS_URL" in self.environment and "--demo" not in arguments:
            self.worker = self.start("worker", "--concurrency", "2")
        started = eventually(lambda: re.search(r"Stalboek is at (\S+)|Traceback", self.log[known:]))
        self.url = started[1] or pytest.fail(self.log)

    def stop(self):
        for process in self.processes:
            process.terminate()
        while self.processes:
            self.processes.pop().wait(30)

    def add_farmer(self, email="farmer@example.org"):
        """Return the link for setting a password, and use the account's token from now on."""
        link = self.run("user", "add", email, "--role", "farmer").stdout.split()[-1]
        self.token = self.run("token", email).stdout.strip()
        return link

    @property
    def log(self):
        path = self.folder / "log"
        return path.read_text() if path.exists() else ""

    def upload(self, stable, content, **answers):
        return self.call(
            "POST", f"{stable}/imports/", *encode_multipart_formdata(answers | {"file": ("log.csv", content)})
        )

    def call(self, method, path, data=None, content_type="application/json"):
        headers = {"Authorization": f"Bearer {self.token}", "Content-Type": content_type}
        url = self.url + (path if path.startswith("/") else f"/api/v1/{path}")
        body = data if data is None or isinstance(data, bytes | Iterator) else json.dumps(data).encode()
        try:
            opener = build_opener(ProxyHandler({}), HTTPSHandler(context=self.tls))
            answer = opener.open(Request(url, body, headers, method=method), timeout=120)
        except HTTPError as refusal:
            answer = refusal
        with answer:
            return answer.status, json.load(answer)

    def new_stable(self, enrolment, year=2025):
        farm = self.call("POST", "farms/", {"name": "Farm"})[1]
        path = f"stables/{self.call('POST', 'stables/', {'farm': farm['id'], 'name': 'Barn'})[1]['id']}"
        assert self.call("PUT", f"{path}/years/{year}/", enrolment)[0] == 201
        return path

    def assessment(self, stable, year=2025):
        def when_fresh():
            answer = self.call("GET", f"{stable}/years/{year}/assessment/")[1]
            return answer["up_to_date"] and answer

        return eventually(when_fresh)

    def statement(self, statement_id):
        def when_ready():
            answer = self.call("GET", f"statements/{statement_id}/")[1]
            return answer["ready"] and answer

        return eventually(when_ready)

    def start(self, *arguments):
        with (self.folder / "log").open("a") as log:
            options = {"stdout": log, "stderr": log, "start_new_session": True}
            self.processes.append(
                subprocess.Popen([COMMAND, *arguments], env=self.environment, cwd=self.folder, **options)
            )
        return self.processes[-1]

    def kill(self, process):
        """kill -9, with its children."""
        os.killpg(process.pid, signal.SIGKILL)
        process.wait()
