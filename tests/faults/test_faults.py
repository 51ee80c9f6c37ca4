"""Real processes, really killed. `make faults` runs these with more rounds."""

import resource
import signal
import sqlite3
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from random import Random

import psycopg
import pytest

from tests.benchmarks.large import log_of
from tests.cases import cleaning, grazing_season
from tests.end_to_end.installation import eventually
from tests.farm import DAIRY
from tests.faults.writers import IS_LONG, Writers


def with_a_stable(installation, *options):
    installation.serve(*options)
    installation.add_farmer()
    return installation.new_stable(DAIRY)


def let_them_write(writers, more=5):
    so_far = len(writers.acknowledged)
    eventually(lambda: len(writers.acknowledged) >= so_far + more)


@pytest.mark.parametrize("way", ["embedded", "regional"])
def test_killing_the_server_in_the_midst_of_writes_loses_and_doubles_nothing(request, way):
    installation, random = request.getfixturevalue(way), Random(7)
    options = ["--workers", "2"] if way == "regional" else []
    with Writers(installation, with_a_stable(installation, *options)) as writers:
        for _ in range(50 if IS_LONG else 2):
            let_them_write(writers)
            time.sleep(random.uniform(0, 0.2))
            installation.kill(installation.server)
            installation.serve(*options, with_worker=False)

    assert set(writers.failures) == {"no answer"}
    writers.check_the_logbook()
    print(f"Acknowledged: {len(writers.acknowledged)}")


def test_the_work_of_a_worker_that_was_killed_in_a_job_is_done_by_the_next(regional):
    stable = with_a_stable(regional)
    regional.assessment(stable)
    with psycopg.connect(regional.environment["DATABASE_URL"]) as holder:
        # The job gets as far as storing its result, and waits there.
        holder.execute("LOCK assessments_assessment IN SHARE MODE")
        regional.call("POST", f"{stable}/records/", grazing_season(3, 7))
        eventually(lambda: holder.execute("SELECT 1 FROM pg_locks WHERE NOT granted").fetchone())
        regional.kill(regional.worker)
    assert regional.call("GET", f"{stable}/years/2025/assessment/")[1]["up_to_date"] is False
    regional.start("worker")

    assert regional.assessment(stable)["counted_hours"] == "21.00"


def test_logging_goes_on_while_redis_is_flushed_stopped_or_hangs(regional, redis):
    with Writers(regional, with_a_stable(regional, "--workers", "2")) as writers:
        for _ in range(5 if IS_LONG else 1):
            let_them_write(writers)
            redis.flush()
            let_them_write(writers)
            redis.process.send_signal(signal.SIGSTOP)
            let_them_write(writers, 20)
            redis.stop()
            let_them_write(writers, 20)
            assert regional.call("GET", "/readyz") == (200, {"status": "degraded", "jobs": False, "redis": False})
            redis.start()

    assert writers.failures == []
    writers.check_the_logbook()
    assert eventually(lambda: regional.call("GET", "/readyz")[1]["status"] == "ok")


def test_dropped_connections_and_a_crash_of_postgresql_give_clear_errors_and_lose_nothing(regional, postgres):
    with Writers(regional, with_a_stable(regional, "--workers", "2")) as writers:
        for _ in range(30 if IS_LONG else 3):
            let_them_write(writers)
            assert postgres.drop_connections()
        postgres.crash()
        status, answer = regional.call("GET", "farms/")
        assert (status, "cannot be reached" in answer["detail"], regional.call("GET", "/readyz")[0]) == (503, True, 503)
        postgres.start()
        let_them_write(writers)

    assert set(writers.failures) == {503}
    writers.check_the_logbook()


def test_on_a_full_disk_writes_are_refused_clearly_reads_go_on_and_all_recovers(embedded):
    """The kernel refuses to let the server's files grow, which needs no privileges and no small disk."""
    stable = with_a_stable(embedded)
    _, unlimited = resource.prlimit(embedded.server.pid, resource.RLIMIT_FSIZE)
    with Writers(embedded, stable) as writers:
        let_them_write(writers)
        resource.prlimit(embedded.server.pid, resource.RLIMIT_FSIZE, (0, unlimited))
        eventually(lambda: len(writers.failures) > 8)
        status, answer = embedded.call("POST", f"{stable}/records/", cleaning("06-02T08:00"))
        assert (status, "its disk is full" in answer["detail"]) == (503, True)
        assert embedded.call("GET", f"{stable}/records/")[1]["count"] == len(writers.acknowledged)
        time.sleep(2)  # Jobs fail too.
        resource.prlimit(embedded.server.pid, resource.RLIMIT_FSIZE, (unlimited, unlimited))
        let_them_write(writers)

    assert set(writers.failures) == {503}
    writers.check_the_logbook()


@pytest.mark.parametrize("way", ["embedded", "regional"])
def test_an_import_that_is_killed_midway_counts_for_nothing_and_holds_up_no_neighbour(request, way):
    installation = request.getfixturevalue(way)
    stable, log = with_a_stable(installation), log_of(2025, 15_000)
    neighbour = installation.new_stable(DAIRY)

    def rows():
        """Those in the table, and those that a reader gets."""
        address = installation.environment.get("DATABASE_URL")
        path = installation.folder / "data" / "stalboek.sqlite3"
        with closing(psycopg.connect(address) if address else sqlite3.connect(path)) as database:
            [(stored,)] = database.execute("SELECT count(*) FROM logbook_entry WHERE sequence > 9")
        return stored, installation.call("GET", f"{stable}/records/")[1]["count"]

    with ThreadPoolExecutor() as pool:
        pool.submit(installation.upload, stable, log)
        eventually(lambda: rows()[0])
        assert installation.call("POST", f"{neighbour}/records/", cleaning("06-02T08:00"))[0] == 201
        installation.kill(installation.server)
    installation.serve(with_worker=False)
    stored, read = rows()
    assert (stored < 14_000, read) == (True, 0)

    assert installation.upload(stable, log)[0] == 201
    assert (rows()[1], "Every chain holds" in installation.run("check-chains").stdout) == (15_000, True)
