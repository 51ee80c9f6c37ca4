"""The queue is real here: nothing below calls a task or a service in the test's own process."""

import json
import re
from concurrent.futures import ThreadPoolExecutor

import pytest

from compliance.logbook import chain
from tests import made_up
from tests.cases import cleaning, grazing_season, total
from tests.end_to_end.installation import Installation, eventually
from tests.end_to_end.proxy import give_a_public_address, put_caddy_in_front
from tests.farm import DAIRY
from tests.faults.servers import free_port

LOSE_A_JOB = """
from compliance.accounts.models import User
from compliance.logbook import services, signals
from compliance.registry.models import Stable
signals.entries_appended.receivers.clear()
stable = Stable.objects.get(id="{stable}")
data = dict(kind="soiling", start="{day}T10:00")
services.log_record(user=User.objects.get(), stable=stable, data=data, origin=services.API)
"""


@pytest.fixture(scope="module")
def served(tmp_path_factory):
    """With Redis it is as it is deployed: gunicorn behind Caddy."""
    with Installation(tmp_path_factory.mktemp("served")) as installation:
        installation.environment["STALBOEK_SWEEP_SECONDS"] = "3600"
        if "REDIS_URL" in installation.environment:
            give_a_public_address(installation)
            installation.serve("--workers", "2", "--port", str(port := free_port()))
            put_caddy_in_front(installation, port)
        else:
            installation.serve()
        installation.add_farmer()
        yield installation
        assert "Traceback" not in installation.log


def log_without_a_job(installation, stable, day):
    script = LOSE_A_JOB.format(stable=stable.removeprefix("stables/"), day=day)
    assert installation.run("manage", "shell", "-c", script).returncode == 0


def test_a_year_sent_through_the_api_is_assessed_by_the_worker(served):
    stable = served.new_stable(DAIRY | {"floor": "c", "interventions": ["scrape_12x"]})
    assert (
        served.call("POST", f"{stable}/records/", [*grazing_season(100, 7), total("01-01", "12-31", passes=12)])[0]
        == 201
    )

    assessment = served.assessment(stable)
    assert (assessment["reduction_percent"], assessment["avoided_kg"]) == ("15.7", "204.1")


def test_a_chunked_body_is_read_whole(served):
    def chunked(method, path, data):
        body = json.dumps(data).encode()
        return served.call(method, path, iter([body[:5], body[5:]]))

    stable = served.new_stable(DAIRY)

    assert chunked("POST", f"{stable}/records/", cleaning("06-02T08:00"))[0] == 201
    assert chunked("PATCH", f"{stable}/", {"name": "Renamed"})[1]["name"] == "Renamed"


def test_twenty_writers_make_one_chain_few_runs_and_a_result_that_never_goes_back(served):
    stable = served.new_stable(DAIRY)
    passes = [cleaning(f"06-02T{hour:02}:{minute:02}") for hour in range(20) for minute in range(0, 60, 10)]
    assessed_up_to = [served.assessment(stable)["last_entry"]]
    with ThreadPoolExecutor(20) as writers:
        statuses = writers.map(lambda one: served.call("POST", f"{stable}/records/", one)[0], passes)

        def is_done():
            assessed_up_to.append(served.call("GET", f"{stable}/years/2025/assessment/")[1]["last_entry"])
            return assessed_up_to[-1] == 121

        eventually(is_done)

    assert (set(statuses), assessed_up_to) == ({201}, sorted(assessed_up_to))
    stable_id = stable.removeprefix("stables/")
    links = served.call("GET", f"{stable}/entries/?page_size=1000")[1]["results"]
    assert chain.first_break(stable_id, [(link["entry"], link["hash"]) for link in links]) is None
    assert 1 <= len(re.findall(f"Assessed 2025 of stable {stable_id}", served.log)) <= 40


def test_the_same_file_twice_at_once_is_stored_once(served):
    stable = served.new_stable(DAIRY)
    with ThreadPoolExecutor(3) as uploaders:
        answers = list(uploaders.map(lambda _: served.upload(stable, made_up.robot_log(days=60)), range(3)))

    assert sorted(status for status, _ in answers) == [200, 200, 201]
    assert len({answer["id"] for _, answer in answers}) == 1
    assert served.call("GET", f"{stable}/records/")[1]["count"] == max(
        answer["records"]["new"] for _, answer in answers
    )


def test_issuing_twice_at_once_gives_one_statement_which_the_worker_signs(served):
    stable = served.new_stable(DAIRY)
    served.call("POST", f"{stable}/records/", grazing_season(100, 7))
    path = f"farms/{served.call('GET', f'{stable}/')[1]['farm']}/statements/"
    with ThreadPoolExecutor(4) as issuers:
        answers = list(issuers.map(lambda _: served.call("POST", path, {"year": 2025}), range(4)))

    assert sorted(status for status, _ in answers) == [200, 200, 200, 201]
    [statement_id] = {answer["id"] for _, answer in answers}
    signer = served.statement(statement_id)["signer"]
    assert (served.folder / "data" / "signing-key.pem").stat().st_mode & 0o777 == 0o600
    now, before = served.run("key", "--replace").stdout.splitlines()
    assert (now.startswith(signer), before.startswith(f"{signer}  signed from")) == (False, True)


def test_lost_jobs_are_caught_at_start_up_and_by_the_periodic_sweep(installation):
    installation.environment["STALBOEK_SWEEP_SECONDS"] = "3600"
    installation.serve()
    installation.add_farmer()
    stable = installation.new_stable(DAIRY)
    installation.call("POST", f"{stable}/records/", grazing_season(3, 7))
    assert installation.assessment(stable)["counted_hours"] == "21.00"

    log_without_a_job(installation, stable, "2025-04-01")
    assert installation.call("GET", f"{stable}/years/2025/assessment/")[1]["up_to_date"] is False
    installation.stop()
    installation.serve()
    assert installation.assessment(stable)["counted_hours"] == "14.00"

    installation.stop()
    installation.environment["STALBOEK_SWEEP_SECONDS"] = "1"
    installation.serve()
    for day, hours in (("2025-04-02", "7.00"), ("2025-04-03", "0.00")):
        log_without_a_job(installation, stable, day)
        assert installation.assessment(stable)["counted_hours"] == hours
    assert {path.name for path in installation.folder.iterdir()} == {"data", "log"}
