"""With PostgreSQL in the environment, the backups are made embedded and restored onto that, and back again."""

import json
from concurrent.futures import ThreadPoolExecutor
from copy import copy
from hashlib import sha256
from itertools import count, takewhile
from pathlib import Path
from shutil import copyfile

import pytest

from tests.cases import cleaning, grazing_season
from tests.end_to_end.installation import Installation
from tests.farm import DAIRY
from tests.statements.forging import zipped
from tests.statements.issuing import unpacked

KEPT = Path(__file__).with_name("backup-format-1.zip")


@pytest.fixture
def embedded(tmp_path_factory):
    with Installation(tmp_path_factory.mktemp("embedded"), embedded=True) as installation:
        yield installation


def tables(path):
    return {name: content for name, content in unpacked(path.read_bytes()).items() if name != "backup.json"}


def inspect(installation, farm, stable):
    """These tables refer to others that come later in the alphabet."""
    inspector = copy(installation)
    installation.run("user", "add", "inspector@example.org", "--role", "inspector", "--area", "all")
    inspector.token = installation.run("token", "inspector@example.org").stdout.strip()
    visit = inspector.call("POST", "inspections/", {"farm": farm, "date": "2025-12-01"})[1]["id"]
    seen = {"stable": stable.removeprefix("stables/"), "kind": "confirmed", "start": "2025-12-01T10:00"}
    assert inspector.call("POST", f"inspections/{visit}/observations/", seen)[0] == 201
    assert inspector.call("POST", "cases/", {"visit": visit, "subject": "Gate", "text": "Open"})[0] == 201


def test_a_backup_made_while_serving_restores_whole_elsewhere(embedded, installation, tmp_path):
    embedded.serve()
    embedded.add_farmer()
    stable, backup = embedded.new_stable(DAIRY), tmp_path / "backup.zip"
    embedded.call("POST", f"{stable}/records/", grazing_season(20, 7))
    upload = embedded.upload(stable, b"Timestamp,Status\n2025-01-01 00:10,done\n")[1]
    farm = embedded.call("GET", f"{stable}/")[1]["farm"]
    statement = embedded.statement(embedded.call("POST", f"farms/{farm}/statements/", {"year": 2025})[1]["id"])
    inspect(embedded, farm, stable)
    with ThreadPoolExecutor() as beside:
        made = beside.submit(embedded.run, "backup", backup)
        minutes = takewhile(lambda _: not made.done(), count())
        statuses = [
            embedded.call("POST", f"{stable}/records/", cleaning(f"2026-01-01T{at // 60:02}:{at % 60:02}"))[0]
            for at in minutes
        ]
    assert (made.result().returncode, set(statuses), backup.stat().st_mode & 0o777) == (0, {201}, 0o600)

    restored = installation.run("restore", backup)
    assert "every chain holds" in restored.stdout, restored.stderr
    assert installation.run("backup", tmp_path / "again.zip").returncode == 0
    before, after = (
        {
            name: [json.loads(line) for line in content.splitlines()] if "tables" in name else content
            for name, content in tables(path).items()
        }
        for path in (backup, tmp_path / "again.zip")
    )
    assert before == after

    installation.serve()
    installation.token = embedded.token
    assert installation.call("GET", f"statements/{statement['id']}/")[1]["signer"] == statement["signer"]
    assert installation.call("GET", f"{stable}/imports/")[1]["results"][0]["id"] == upload["id"]
    assert installation.call("POST", f"{stable}/records/", grazing_season(21, 7)[-2:])[0] == 201
    assert installation.assessment(stable)["counted_hours"] == "147.00"


def test_the_kept_backup_restores_in_every_release_and_nothing_is_overwritten_unasked(installation, tmp_path):
    """It is of a made-up farm in the first release's tables, so restoring it runs every later migration."""

    def refusal(members):
        (tmp_path / "bad.zip").write_bytes(zipped(members))
        run = installation.run("restore", tmp_path / "bad.zip", "--overwrite")
        assert run.returncode == 2
        return run.stderr

    assert "no farm to check" in installation.run("check-chains").stderr
    earlier = Path(copyfile(KEPT, tmp_path / "earlier.zip"))
    assert (installation.run("backup", earlier).returncode, earlier.read_bytes()) == (2, KEPT.read_bytes())
    installation.run("user", "add", "here@example.org", "--role", "farmer")
    assert "--overwrite" in installation.run("restore", KEPT).stderr
    members, entries = unpacked(KEPT.read_bytes()), "tables/logbook.entry.jsonl"
    members[entries] = members[entries].replace(b'"out": 100', b'"out": 99', 1)
    assert f"{entries} is missing or was changed" in refusal(members)
    manifest = json.loads(members["backup.json"])
    manifest["files"][entries] = sha256(members[entries]).hexdigest()
    assert "is broken at entry 2" in refusal(members | {"backup.json": json.dumps(manifest)})
    assert installation.run("token", "here@example.org").returncode == 0

    assert "Farms: 1. Entries: 7." in installation.run("restore", KEPT, "--overwrite").stdout
    assert "With another figure than before: 0." in installation.run("reassess", "2025", "--processes", "2").stdout
    assert installation.run("token", "here@example.org").returncode == 2
    assert (
        "is not a backup, so it is left alone"
        in installation.run("backup", installation.folder / "data" / "secret-key").stderr
    )


def test_a_statement_of_the_first_release_stays_current_and_its_year_keeps_its_figure(installation):
    """That release made this backup, of a made-up calf house that was cleaned before the last calf left.

    Its keys were made for this file alone.
    """
    assert "every chain holds" in installation.run("restore", KEPT.with_stem("backup-format-1-statement")).stdout
    installation.serve()
    installation.token = installation.run("token", "farmer@example.org").stdout.strip()
    result = installation.assessment(f"stables/{installation.call('GET', 'stables/')[1]['results'][0]['id']}")

    assert (result["reduction_percent"], result["newer_rules"]) == ("5.0", {"version": 2, "reduction_percent": "0.0"})
    assert [one["status"] for one in installation.call("GET", "statements/")[1]["results"]] == ["current"]


def test_headers_that_the_first_release_imported_keep_working_and_its_files_can_be_corrected(installation):
    """That release made this backup, after importing four made-up files."""
    assert "every chain holds" in installation.run("restore", KEPT.with_stem("backup-format-1-imports")).stdout
    installation.serve()
    installation.token = installation.run("token", "farmer@example.org").stdout.strip()
    stable = f"stables/{installation.call('GET', 'stables/')[1]['results'][0]['id']}"
    days = b"Datum;Buiten;Binnen;Kudde;Dieren buiten;Geschoven\n15/05/2025;;;;;\n"

    assert installation.upload(stable, b"Tijd;Kanaal;Waarde\n15/06/2025 0:10;3;1\n")[0] == 201
    assert installation.upload(stable, b"Nr;Czas\n1;16/06/2025 0:10\n")[0] == 201
    assert "layout" in installation.upload(stable, b"Van;Tot;Aantal dieren\n1/04/2025;1/05/2025;12\n")[1]
    assert len(installation.upload(stable, days)[1]["removals"]) == 2


def test_what_inspectors_did_in_the_first_release_holds_and_disputes_its_year(installation):
    """That release made this backup, of a made-up visit with a corrected and a rejected enrolment, and a case."""
    assert "every chain holds" in installation.run("restore", KEPT.with_stem("backup-format-1-rulings")).stdout
    installation.serve()
    installation.token = installation.run("token", "farmer@example.org").stdout.strip()
    stables = installation.call("GET", "stables/")[1]["results"]
    draft = installation.call("GET", f"farms/{stables[0]['farm']}/years/2025/draft/")[1]

    assert [installation.call("PUT", f"stables/{one['id']}/years/2026/", DAIRY)[0] for one in stables] == [403, 409]
    assert (draft["verdict"], [len(part["rulings"]) for part in draft["stables"]]) == ("disputed", [1, 1])
    [case] = installation.call("GET", "cases/")[1]["results"]
    assert (case["number"][4:], len(installation.call("GET", f"cases/{case['id']}/")[1]["steps"]) > 0) == (
        "-0001",
        True,
    )
