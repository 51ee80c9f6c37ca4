"""`stalboek serve`: the web server and, unless Redis has workers of its own, a Celery worker beside it."""

import argparse
import os
import signal
import socket
import sqlite3
import sys
from typing import NoReturn
from wsgiref.types import WSGIApplication

from django.conf import settings
from django.db import connections
from waitress import serve

from compliance.cli.errors import UsageError
from compliance.cli.startup import keep_from_the_collector, signing_key, start
from compliance.web.bodies import MAX_BODY_BYTES
from compliance.web.links import public_url, remember_url

THREADS = 4
OLD_SQLITE = (
    "This Python has SQLite {version}, which can very rarely corrupt a database (its WAL-reset bug).\n"
    "Use one with 3.51.3 or later when you can, and make backups."
)


def run(options: argparse.Namespace) -> None:
    if options.workers and (options.demo or not os.environ.get("REDIS_URL")):
        raise UsageError(
            "--workers needs REDIS_URL, so that the processes share jobs and limits. It is not for the demo."
        )
    listener = _listen(options.host, options.port)
    start(demo=options.demo)
    signing_key()
    from compliance import wsgi
    from compliance.cli import embedded

    remember_url(f"http://localhost:{listener.getsockname()[1]}")
    lines = _prepare_demo() if settings.DEMO else []
    application: WSGIApplication = wsgi.application
    if settings.REDIS_URL and not settings.DEMO:
        lines.append("Jobs go to Redis. Run `stalboek worker` to do them.")
    else:
        application = embedded.giving_way_to_assessments(application)
        embedded.start_worker()
    if connections["default"].vendor == "sqlite" and has_the_wal_reset_bug(sqlite3.sqlite_version_info):
        lines.append(OLD_SQLITE.format(version=sqlite3.sqlite_version))
    print("\n".join([f"Stalboek is at {public_url()}", f"Its data folder is {settings.DATA_FOLDER}", *lines]))
    keep_from_the_collector()
    if options.workers:
        _serve_with_gunicorn(listener, options.workers)
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    serve(
        application,
        sockets=[listener],
        threads=THREADS,
        connection_limit=1000,
        asyncore_use_poll=True,
        max_request_body_size=MAX_BODY_BYTES,
        # Our own middleware decides which of them to believe.
        clear_untrusted_proxy_headers=False,
        ident="",
        _quiet=True,
    )


def has_the_wal_reset_bug(version: tuple[int, int, int]) -> bool:
    is_mended_since = any(fixed[:2] == version[:2] and fixed <= version for fixed in ((3, 44, 6), (3, 50, 7)))
    return version < (3, 51, 3) and not is_mended_since


def _serve_with_gunicorn(listener: socket.socket, workers: int) -> NoReturn:
    try:
        from compliance.cli.gunicorn import Server
    except ImportError:
        raise UsageError("--workers needs the package's `server` extra.") from None
    connections.close_all()
    Server(listener, workers).run()
    sys.exit()


def _listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        raise UsageError(f"Cannot listen on {host}, port {port}: {error.strerror}. Try another --port.") from None


def _prepare_demo() -> list[str]:
    from compliance.demo import seed

    seed.seed()
    return [
        "",
        f"This is a demo with made-up farms. Sign in with the password {seed.PASSWORD} as:",
        *(f"  {email}" for email in (*seed.ACCOUNTS.values(), seed.OTHER_FARMER)),
        f"The farmer's API token is {seed.farmer_token()}",
    ]
