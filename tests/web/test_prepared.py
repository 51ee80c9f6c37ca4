from datetime import datetime, timedelta
from uuid import UUID

import pytest
from django.db import connection
from django.utils import timezone

from compliance.assessments.selectors import standing
from compliance.registry.models import Farm, Stable
from compliance.web.prepared import prepared
from tests.cases import cleaning, grazing
from tests.made_up import robot_log


def test_a_prepared_query_gives_the_plain_ones_rows_and_is_built_once_for_each_choice(stable, another, outsider):
    another("'; DROP TABLE %s --")
    built = []

    def find(order, *, farm: UUID, name: str, since: datetime):
        built.append(order)
        return Stable.objects.filter(farm=farm, created_at__gte=since).exclude(name=name).order_by(order)

    now, rows = timezone.now(), prepared(find)
    asked = [
        (order, {"farm": farm.id, "name": name, "since": since})
        for order in ("name", "-name")
        for farm in Farm.objects.all()
        for name in ("Test barn", "'; DROP TABLE %s --", "")
        for since in (now, now + timedelta(microseconds=1))
    ]
    answers = [rows(order, **values) for order, values in asked]
    assert built == ["name", "-name"]
    assert answers == [list(find(order, **values)) for order, values in asked]
    assert {len(answer) for answer in answers} == {0, 1, 2}


def test_a_prepared_query_keeps_neither_rows_nor_related_objects(stable, django_assert_num_queries):
    @prepared
    def rows(*, key: UUID):
        return Stable.objects.filter(id=key).select_related("farm")

    [before] = rows(key=str(stable.id))
    Farm.objects.update(name="Renamed")
    with django_assert_num_queries(1):
        [after] = rows(key=stable.id)
        assert (before.farm.name, after.farm.name) == ("Test farm", "Renamed")


def test_a_prepared_query_that_can_match_nothing_has_no_rows(farm):
    assert prepared(lambda: Farm.objects.none())() == []


@pytest.mark.skipif(connection.vendor != "sqlite", reason="It counts SQLite's instructions.")
def test_logging_and_assessing_a_pass_do_not_read_a_robots_whole_year(logbook, api):
    def instructions(at):
        logbook.assess()
        counted = []
        connection.connection.set_progress_handler(lambda: counted.append(1), 1)
        assert api.post(f"{logbook.api}/records/", cleaning(at)).status_code == 201
        assert not standing(logbook.stable, 2025).up_to_date
        logbook.assess()
        connection.connection.set_progress_handler(None, 1)
        return len(counted)

    logbook.enrol()
    logbook.log(grazing("06-02T08:00", "06-02T15:00"))
    short = instructions("06-02T08:30")
    logbook.import_file(robot_log(days=100))
    assert instructions("06-02T08:40") < 1.5 * short
