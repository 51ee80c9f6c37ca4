import json
from hashlib import sha256
from uuid import UUID

import pytest
from django.db import IntegrityError, connection, transaction

from compliance.logbook import chain, selectors
from compliance.logbook.models import Entry
from compliance.logbook.services import API, log_record
from compliance.registry.services import create_stable
from tests.cases import cleaning, grazing, record
from tests.farm import text


@pytest.fixture
def written(logbook):
    logbook.enrol(committed_percent=5)
    window = logbook.log(
        grazing("06-02T08:00", note='één \U0001f404 "\\\n'), cleaning("06-02T08:30:00.000001", "water", 0.5)
    )
    logbook.withdraw(logbook.close(window, "2025-06-02T15:00"))
    return [(entry.canonical(), entry.hash) for entry in selectors.entries(logbook.stable).order_by("sequence")]


def test_format_1_never_changes(owner, farm):
    owner_id, stable_id, record_id = owner.id, UUID(int=1), UUID(int=2)
    stable, _ = create_stable(user=owner, farm=farm, id=stable_id, name="Barn")
    data = grazing("06-02T08:00", "06-02T15:00", note="één", id=record_id, device_time="2025-06-02T15:00:01Z")
    log_record(user=owner, stable=stable, data=data, origin=API)
    start = '"start":{"date_only":false,"offset":7200,"utc":"2025-06-02T06:00:00.000000Z"}'
    end = '"end":{"date_only":false,"offset":7200,"utc":"2025-06-02T13:00:00.000000Z"}'
    content = f'{{"details":{{"herd":100,"out":100,"sick_bay":0}},{end},"kind":"grazing",{start}}}'
    hashed = (
        f'{{"action":"add","author":{{"id":"{owner_id}","role":"owner"}},'
        f'"content_key":"{sha256(content.encode()).hexdigest()}",'
        '"details":{"herd":100,"note":"één","out":100,"sick_bay":0},"device_time":"2025-06-02T15:00:01.000000Z",'
        f'{end},"format":1,"id":"{record_id}","kind":"grazing",'
        '"origin":{"channel":"api","counts_declared":false,"file_sha256":null,"row":null,"sheet":null},'
        f'"previous":"{sha256(str(stable_id).encode()).hexdigest()}","reason":"","record":"{record_id}",'
        f'"recorded_at":"2026-06-15T08:00:00.000000Z","sequence":1,"stable":"{stable_id}",{start},'
        '"supersedes":null,"year":null}'
    )

    assert Entry.objects.get().hash == sha256(hashed.encode()).hexdigest()


def test_a_stranger_can_check_the_chain_from_the_api(written, logbook, api):
    previous = sha256(str(logbook.stable.id).encode()).hexdigest()
    links = api.get(f"{logbook.api}/entries/").json()["results"]
    for link in links:
        hashed = json.dumps(link["entry"], sort_keys=True, separators=(",", ":"), ensure_ascii=False)
        assert (link["entry"]["previous"], link["hash"]) == (previous, sha256(hashed.encode()).hexdigest())
        previous = link["hash"]

    assert (len(links), previous) == selectors.head(logbook.stable)


def test_a_changed_dropped_reordered_or_foreign_entry_breaks_the_chain(written, stable):
    changed = [*written[:2], (written[2][0] | {"reason": "x"}, written[2][1]), *written[3:]]
    rehashed = [*written[:2], (changed[2][0], chain.digest(changed[2][0])), *written[3:]]

    assert chain.first_break(stable.id, written) is None
    assert chain.first_break(stable.id, changed) == 3
    assert chain.first_break(stable.id, rehashed) == 4
    assert chain.first_break(stable.id, written[:1] + written[2:]) == 2
    assert chain.first_break(stable.id, [written[1], written[0], *written[2:]]) == 1
    assert chain.first_break(UUID(int=1), written) == 1


def test_every_column_is_hashed(written):
    entry = Entry.objects.get(sequence=4)
    unhashed, stored = set(), entry.hash
    for field in Entry._meta.concrete_fields:
        kept = getattr(entry, field.attname)
        setattr(entry, field.attname, entry.start.replace(year=2001) if "DateTime" in type(field).__name__ else "other")
        if chain.digest(entry.canonical()) == stored:
            unhashed.add(field.name)
        setattr(entry, field.attname, kept)

    assert unhashed == {"id", "hash"}


def test_the_page_reports_an_entry_that_was_slipped_in(written, logbook, web):
    assert "The chain holds" in text(web.get(f"{logbook.url}/chain/"))

    forged = Entry.objects.get(sequence=2)
    forged.id, forged.uid, forged.sequence = None, UUID(int=9), 6
    forged.save()
    assert "The chain is broken at entry 6" in text(web.get(f"{logbook.url}/chain/"))


def test_the_database_refuses_to_change_or_remove_an_entry(logbook):
    logbook.log(record("soiling", "06-02"))
    connection.check_constraints()
    wholesale = {
        "sqlite": "INSERT OR REPLACE INTO logbook_entry SELECT * FROM logbook_entry",
        "postgresql": "TRUNCATE logbook_entry CASCADE",
    }
    for statement in (
        "UPDATE logbook_entry SET reason = 'x'",
        "DELETE FROM logbook_entry",
        wholesale[connection.vendor],
    ):
        with pytest.raises(IntegrityError, match="append-only"), transaction.atomic(), connection.cursor() as cursor:
            cursor.execute(statement)


def test_the_content_key_ignores_the_note_and_how_the_time_was_written(logbook):
    first = logbook.log(cleaning("06-02T08:30", "water", "0.50"))
    same = logbook.log({**cleaning("06-02T06:30Z", "water", 0.5), "note": "Again"})
    other = logbook.log(cleaning("06-02T08:30", "water", "0.6"))

    assert first.content_key == same.content_key != other.content_key
