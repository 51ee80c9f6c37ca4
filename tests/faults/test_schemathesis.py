"""Generated requests against a real server: no 500, and no answer that the schema does not describe."""

import json
import subprocess
from pathlib import Path

from tests.cases import grazing, grazing_season
from tests.end_to_end.installation import COMMAND
from tests.factors.measuring import DATES
from tests.farm import DAIRY
from tests.faults.writers import IS_LONG

CHECKS = "not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance"


def set_the_scene(installation):
    """Ids that exist, or nearly every request would end in a 404. Returns them, and a token for each role."""
    installation.serve()
    installation.add_farmer()
    tokens, call = {"farmer": installation.token}, installation.call
    stable = installation.new_stable(DAIRY | {"committed_percent": 9})
    ids = {"stable_id": stable.removeprefix("stables/"), "farm_id": call("GET", f"{stable}/")[1]["farm"], "year": 2025}
    ids["record_id"] = call("POST", f"{stable}/records/", [grazing("06-02T08:00"), *grazing_season(2, 7)])[1][0]["id"]
    ids["import_id"] = installation.upload(stable, b"Timestamp,Status\n2025-01-01 00:10,done\n")[1]["id"]
    ids["statement_id"] = installation.statement(
        call("POST", f"farms/{ids['farm_id']}/statements/", {"year": 2025})[1]["id"]
    )["id"]
    ids["campaign_id"] = call("POST", "campaigns/", DATES | {"name": "Trial", "stable": ids["stable_id"]})[1]["id"]
    installation.run("user", "add", "inspector@example.org", "--role", "inspector")
    installation.token = tokens["inspector"] = installation.run("token", "inspector@example.org").stdout.strip()
    ids["visit_id"] = call("POST", "inspections/", {"farm": ids["farm_id"], "date": "2025-06-02"})[1]["id"]
    seen = {"stable": ids["stable_id"], "kind": "soiling", "start": "2025-06-02"}
    ids["observation_id"] = call("POST", f"inspections/{ids['visit_id']}/observations/", seen)[1]["id"]
    ids["case_id"] = call("POST", "cases/", {"visit": ids["visit_id"], "subject": "Floor", "text": "Soiled"})[1]["id"]
    ids["sample_id"] = call("POST", "samples/", {"size": 1})[1]["id"]
    return ids | {"ending": "csv", "number": 1}, tokens


def test_the_api_never_fails_and_keeps_to_its_schema(embedded):
    ids, tokens = set_the_scene(embedded)
    parameters = (f'"path.{name}" = {json.dumps(value)}' for name, value in ids.items())
    (embedded.folder / "schemathesis.toml").write_text("\n".join(["[parameters]", *parameters]))
    effort = ["--max-examples", "25"] if IS_LONG else ["--max-examples", "2", "--phases", "examples,fuzzing"]
    for token in tokens.values():
        command = [Path(COMMAND).with_name("schemathesis"), "run", f"{embedded.url}/api/schema/", "--checks", CHECKS]
        options = ["--header", f"Authorization: Bearer {token}", "--seed", "7", "--suppress-health-check", "all"]
        run = subprocess.run([*command, *options, *effort], cwd=embedded.folder, capture_output=True, text=True)
        print(run.stdout[-1500:])
        assert run.returncode == 0, run.stdout[-12_000:] + run.stderr
    assert "Traceback" not in embedded.log
