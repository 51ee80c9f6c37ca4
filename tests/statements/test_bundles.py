"""What the service packs, its checker accepts. The two derive the case and the tallies each in their own way."""

import json
from datetime import UTC, date, datetime, timedelta
from hashlib import sha256
from io import BytesIO

import pytest
from cryptography import x509
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.hashes import SHA256

from compliance.logbook import selectors as logbooks
from compliance.registry.services import update_stable
from compliance.statements import keys, selectors, tasks
from compliance.statements.evidence.errors import DoesNotHold
from compliance.statements.evidence.signing import Signer, UnusableKey
from compliance.statements.evidence.verification import growth, verify
from tests.cases import cleaning, grazing, record, total, vacancy
from tests.farm import SUCKLERS, VEAL
from tests.statements.forging import FORGER, NOW
from tests.statements.issuing import bundle_of, issue, unpacked


def verified(statement):
    found = verify(BytesIO(bundle_of(statement)))
    assert found.corrections == []
    return found.bundle


@pytest.fixture
def eventful(grazed, another, inspector, clock):
    clock.shift(timedelta(microseconds=120_000))
    grazed.enrol(floor="b", interventions=["scrape_12x", "water_3l"], reason='"Measured" \\ anew\n🐄\u2028')
    grazed.overrule(inspector, grazed.first, out=90)
    grazed.correct(grazed.first, grazing("04-01T06:00", "04-01T14:00"), supersedes=grazed.first.uid)
    grazed.withdraw(grazed.log(record("soiling", "04-03T09:00")))
    grazed.log(
        grazing("12-31T22:00", "2026-01-01T09:00"),
        cleaning("12-31T23:00"),
        cleaning("2026-01-01T00:00", "water", "0.5"),
    )
    grazed.log(total("01-01", "03-31", passes=12), total("01-01", "03-31", passes=6, litres="3.25"))
    grazed.log(grazing("09-02T08:00", device_time="2025-09-02T08:00:00.5"), record("animals_inside", "04-05"))
    grazed.import_file("Timestamp,Status\n2025-10-26 02:30,done\n2024-03-01 10:00,done\n")
    calves, sucklers = another("Calves"), another("Sucklers")
    for year in (2024, 2025):
        calves.enrol(year, VEAL, averaging_years=3, timezone="Europe/Lisbon")
        calves.log(vacancy(f"{year}-03-01", f"{year}-04-20"), record("floor_cleared", f"{year}-03-02"))
    calves.log(record("ventilation", "2024-01-01", "2025-04-10", state="off"))
    sucklers.enrol(fields=SUCKLERS | {"floor": "littered"}, rules="be-pas-2018", emission_factor="4.05")
    sucklers.log(vacancy("05-01T10:00"))
    update_stable(user=sucklers.user, stable=sucklers.stable, retired_on=date(2025, 9, 1))
    another("Not enrolled").log(cleaning("05-01T10:00"))
    return grazed


def test_a_farm_with_every_kind_of_entry_verifies(eventful):
    content = verified(issue(eventful)).content

    assert [part["result"] and part["result"]["reduction_percent"] for part in content["stables"]] == [
        "5.0",
        None,
        "15.0",
        "3.7",
    ]


def test_the_lines_are_every_entry_as_it_was_hashed(eventful):
    lines = unpacked(bundle_of(issue(eventful)))[f"stables/{eventful.stable.id}/entries.jsonl"].splitlines()
    entries = logbooks.entries(eventful.stable).order_by("sequence")

    assert [(json.loads(line), sha256(line).hexdigest()) for line in lines] == [
        (one.canonical(), one.hash) for one in entries
    ]


def test_a_later_bundle_extends_an_earlier_one_also_under_a_new_key(grazed, clock):
    earlier = verified(issue(grazed))
    keys.replace_self_made_key()
    grazed.enrol(2026)
    clock.move_to(datetime(2027, 1, 5, tzinfo=UTC))
    later = verified(issue(grazed, 2026))

    assert [(one.stable, one.added) for one in growth(earlier, later)] == [("Test barn", 1)]
    assert [use["signer"] for use in selectors.key_uses()] == [later.seal.fingerprint, earlier.seal.fingerprint]
    with pytest.raises(DoesNotHold, match="cut short from 42 entries to 41"):
        growth(later, earlier)


def test_an_operators_own_rsa_key_signs_once_it_is_there(grazed, settings, tmp_path):
    settings.SIGNING_KEY_FILE = tmp_path / "key.pem"
    statement = issue(grazed)
    assert selectors.Status(statement).document_failure.cause == "no_key"

    key, name = rsa.generate_private_key(65537, 2048), x509.Name.from_rfc4514_string("CN=Made-up authority")
    builder = x509.CertificateBuilder(
        FORGER.certificates[0].subject, name, key.public_key(), 7, NOW, NOW + timedelta(days=900)
    )
    own = Signer(key, [builder.sign(FORGER.key, SHA256()), *FORGER.certificates])
    settings.SIGNING_KEY_FILE.write_bytes(own.as_pem())
    tasks.make_files(str(statement.id))

    seal = verified(statement).seal
    assert (seal.fingerprint, seal.is_self_made, selectors.Status(statement).document_failure) == (
        own.fingerprint,
        False,
        None,
    )


@pytest.mark.parametrize(
    ("pem", "message"),
    [
        (b"A password", "must hold a private key"),
        (FORGER.certificates_pem(), "must hold a private key"),
        (Signer(FORGER.key, Signer.self_made(NOW).certificates).as_pem(), "is for another key"),
        (Signer(rsa.generate_private_key(65537, 1024), FORGER.certificates).as_pem(), "RSA from 2048"),
    ],
    ids=["no PEM", "no key", "mismatch", "weak"],
)
def test_an_unusable_key_is_refused_with_the_reason(pem, message):
    with pytest.raises(UnusableKey, match=message):
        Signer.from_pem(pem)
