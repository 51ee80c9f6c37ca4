"""PostgreSQL plans by statistics, which are older than a new stable's first import."""

import pytest
from django.db import connection

from compliance.assessments.services import refresh_assessments
from compliance.inspections.services.leads import screen_stable
from compliance.statements.composing import compose
from tests.benchmarks.large import ROBOT, log_of

PASSES = 1000


def rows_read():
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT seq_tup_read + idx_tup_fetch FROM pg_stat_xact_user_tables WHERE relname = 'logbook_entry'"
        )
        return cursor.fetchone()[0]


@pytest.mark.skipif(connection.vendor != "postgresql", reason="SQLite keeps no statistics unasked")
@pytest.mark.parametrize(("stables", "passes"), [(2, 1000), (30, 0)], ids=["few and full", "many and empty"])
def test_a_stable_that_the_statistics_lack_is_not_read_once_for_each_entry(logbook, another, web, stables, passes):
    for number in range(stables):
        (known := another(f"Barn {number}")).enrol(**ROBOT)
        if passes:
            known.import_file(log_of(2025, passes))
    connection.cursor().execute("ANALYZE logbook_entry; SET LOCAL statement_timeout = '30s'")
    logbook.enrol(**ROBOT)
    logbook.import_file(log_of(2025, PASSES))
    stable = logbook.stable

    for name, work in {
        "importing again": lambda: logbook.import_file(log_of(2025, PASSES) + b"\n"),
        "assessing": lambda: refresh_assessments(stable_id=stable.id),
        "importing another year": lambda: logbook.import_file(log_of(2023, PASSES)),
        "finding that it changes nothing": lambda: refresh_assessments(stable_id=stable.id),
        "screening": lambda: screen_stable(stable.id),
        "the logbook": lambda: web.get(f"/stables/{stable.id}/records/"),
        "Today": lambda: web.get("/today/"),
        "a statement": lambda: compose(stable.farm, 2025),
    }.items():
        before = rows_read()
        work()
        assert 0 < rows_read() - before < 100 * PASSES, name
