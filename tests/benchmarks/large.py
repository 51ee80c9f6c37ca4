"""Large logbooks, embedded and on PostgreSQL: what they cost, and what they cost a neighbour."""

import argparse
import json
import os
from collections import deque
from contextlib import ExitStack
from datetime import UTC, datetime, timedelta
from hashlib import sha256
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Event, Thread
from time import perf_counter, sleep
from uuid import uuid4

from compliance.cli.startup import start
from tests.benchmarks.measuring import medians, report, timed
from tests.cases import cleaning
from tests.end_to_end.installation import Installation
from tests.faults.servers import OwnPostgres, OwnRedis

ROBOT = {"measure": "daily_grazing", "category": "R-1", "places": 100, "floor": "c", "interventions": ["scrape_12x"]}
ROWS, A_YEARS = 100_000, 20_000
QUIET = {"STALBOEK_LOG_LEVEL": "WARNING", "STALBOEK_API_RATE": "1000000"}


def log_of(year, rows):
    first, apart = datetime(year, 1, 1, 1, tzinfo=UTC), timedelta(days=364) // rows
    lines = (f"{(first + number * apart).isoformat(timespec='seconds')},done" for number in range(rows))
    return "\n".join(["Timestamp,Status", *lines]).encode()


def beside_a_neighbour(served, neighbour, work):
    """Return the work's time, and the slowest of the neighbour's writes. One that fails stops the run."""
    has_ended, answers = Event(), []

    def keep_writing():
        while not has_ended.is_set():
            began = perf_counter()
            status = served.call("POST", f"{neighbour}/records/", cleaning("06-01T08:00"))[0]
            answers.append((perf_counter() - began, status))
            sleep(0.2)

    writer = Thread(target=keep_writing)
    writer.start()
    seconds = timed(work)
    has_ended.set()
    writer.join()
    assert {status for _, status in answers} == {201}, answers
    return seconds, max(answers)[0]


def bare_insert(stable):
    """Hash as many rows as that import had, and put them in an empty table with the same indexes."""
    from django.db import connection, transaction

    from compliance.logbook.models import Entry
    from compliance.logbook.services.inserting import FIELDS, as_rows

    template = Entry.objects.filter(stable=stable.removeprefix("stables/"), kind="cleaning").first()
    canonical, [row], names = template.canonical(), as_rows([template]), [field.column for field in FIELDS]
    row, columns = dict(zip(names, row, strict=True)), ", ".join(f'"{name}"' for name in names)
    cursor = connection.cursor()
    if connection.vendor == "sqlite":
        ours = "SELECT sql FROM sqlite_master WHERE tbl_name = 'logbook_entry' AND type <> 'trigger' AND sql NOT NULL"
        for (sql,) in cursor.execute(ours).fetchall():
            cursor.execute(sql.replace('"logbook_entry"', "bare").replace('INDEX "', 'INDEX "bare_'))
    else:
        cursor.execute("CREATE TABLE bare (LIKE logbook_entry INCLUDING ALL)")

    def rows(previous=""):
        for number in range(ROWS):
            uid, at = uuid4().hex, str(template.start.replace(tzinfo=None) + timedelta(minutes=5 * number))
            own = {"sequence": number, "id": uid, "record": uid, "previous": previous}
            previous = sha256(json.dumps(canonical | own, sort_keys=True, separators=(",", ":")).encode()).hexdigest()
            yield tuple(
                (row | {"sequence": number, "uid": uid, "record_id": uid, "start": at, "hash": previous}).values()
            )

    began = perf_counter()
    with transaction.atomic():
        if connection.vendor == "sqlite":
            cursor.executemany(f"INSERT INTO bare ({columns}) VALUES ({', '.join(['%s'] * len(names))})", rows())
        else:
            with cursor.copy(f"COPY bare ({columns}) FROM STDIN") as copy:
                deque(map(copy.write_row, rows()), maxlen=0)
    seconds = perf_counter() - began
    cursor.execute("DROP TABLE bare")
    return seconds


def pages_of(stables):
    """Return the times for previewing one row and for the logbook's page, in each stable."""
    from django.core.files.uploadedfile import SimpleUploadedFile
    from django.test import Client

    from compliance.accounts.models import User
    from compliance.files import services
    from compliance.registry.models import Stable

    client, user = Client(headers={"Host": "localhost"}), User.objects.get()
    client.force_login(user)

    def preview(stable):
        file = SimpleUploadedFile("row.csv", b"Timestamp,Status\n2025-06-01T10:00:07Z,done")
        upload, sheets = services.receive(user=user, stable=Stable.objects.get(id=stable[8:]), file=file)
        assert len(services.preview(upload, services.read(upload, sheets)).match.new) == 1

    def page(stable):
        assert client.get(f"/{stable}/records/").status_code == 200

    return [list(medians([timed(work, one) for one in stables] for _ in range(15))) for work in (preview, page)]


def measure(way, served):
    def upload(stable, log):
        assert served.upload(stable, log, passes_per_day="400")[0] == 201

    def statement():
        farm = served.call("GET", f"{large}/")[1]["farm"]
        served.statement(served.call("POST", f"farms/{farm}/statements/", {"year": 2025})[1]["id"])

    neighbour, large, alone, short, long = (served.new_stable(ROBOT) for _ in range(5))
    served.call("POST", f"{neighbour}/records/", cleaning("06-01T08:00"))
    log = log_of(2025, ROWS)
    seconds = timed(upload, alone, log)
    served.assessment(alone)
    report(f"{way}: importing {ROWS} passes, beside hashing and inserting them", seconds, bare_insert(alone), unit="s")
    importing, slowest = beside_a_neighbour(served, neighbour, lambda: upload(large, log))
    report(f"{way}: a neighbour's slowest write during an import, beside the import", slowest, importing)
    upload(large, log_of(2024, ROWS))
    served.assessment(large)
    for name, work in {"statement": statement, "backup": lambda: served.run("backup", "backup.zip")}.items():
        slowest = beside_a_neighbour(served, neighbour, work)[1]
        report(f"{way}: a neighbour's slowest write during a {name}, beside the import", slowest, importing)
    for stable, years in ((short, [2025]), (long, range(2016, 2026))):
        for year in years:
            upload(stable, log_of(year, A_YEARS))
        served.assessment(stable)
    served.stop()
    for name, (few, many, dense) in zip(
        ("previewing one row", "the logbook's page"), pages_of([short, long, large]), strict=True
    ):
        report(f"{way}: {name} with 200,000 records in ten years, beside 20,000 in one", many, few)
        report(f"{way}: {name} with 200,000 records in two years, beside 20,000 in one", dense, few)


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("way", choices=["SQLite", "PostgreSQL"])
    way = parser.parse_args().way
    with ExitStack() as stack:
        servers = {"embedded": True}
        if way == "PostgreSQL":
            postgres, redis = (stack.enter_context(server()) for server in (OwnPostgres, OwnRedis))
            servers = {"DATABASE_URL": postgres.url, "REDIS_URL": redis.url}
        folder = Path(stack.enter_context(TemporaryDirectory()))
        served = stack.enter_context(Installation(folder, **QUIET, **servers))
        served.serve(*["--workers", "2"] * (way == "PostgreSQL"))
        served.add_farmer()
        os.environ.update({"DATABASE_URL": "", "REDIS_URL": ""} | served.environment)
        start(demo=False)
        measure(way, served)


if __name__ == "__main__":
    main()
