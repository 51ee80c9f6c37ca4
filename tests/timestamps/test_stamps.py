"""OpenSSL goes by the machine's clock, so these tests set theirs by it, and hold on any date."""

import json
from datetime import UTC, datetime, timedelta
from io import BytesIO

import pytest
from asn1crypto import tsp
from django.utils import timezone
from pyhanko.keys import load_cert_from_pemder
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.validation import validate_pdf_signature
from pyhanko_certvalidator import ValidationContext

from compliance.cli import main
from compliance.inspections.services.reports import signed_report
from compliance.statements.selectors import file_content
from compliance.timestamps.models import Stamp
from compliance.timestamps.tasks import stamp_logbooks
from tests.cases import vacancy
from tests.farm import SUCKLERS
from tests.statements.forging import rechain, signed_anew
from tests.statements.issuing import bundle_of, issue, unpacked
from tests.timestamps.authority import Authority


@pytest.fixture
def tsa(tmp_path, settings, clock):
    authority = Authority(tmp_path / "tsa")
    settings.TSA_URL = authority.url
    clock.move_to(load_cert_from_pemder(authority.certificate).not_valid_before)
    yield authority
    authority.stop()


@pytest.fixture
def emptied(tsa, logbook, clock):
    """Open a vacancy today that lasts all next year, or set the clock back and log one in 2025. Issue that year."""

    def statement(*, backdated=False, stamped=True):
        now = timezone.now()
        start = datetime(2025, 1, 1, tzinfo=UTC) if backdated else now
        year = start.year + (not backdated)
        clock.move_to(start)
        logbook.enrol(year, SUCKLERS, floor="littered")
        logbook.log(vacancy(start.isoformat()))
        clock.move_to(now)
        if stamped:
            stamp_logbooks()
        clock.move_to(datetime(now.year + 2, 2, 1, tzinfo=UTC))
        return issue(logbook, year)

    return statement


@pytest.fixture
def verify(tmp_path, capsys):
    def run(bundle, *options):
        (tmp_path / "bundle.zip").write_bytes(bundle)
        return main(["verify", str(tmp_path / "bundle.zip"), *map(str, options)]), "".join(capsys.readouterr())

    return run


def timely_percent(statement):
    return statement.content["stables"][0]["result"]["timely_percent"]


def test_one_request_a_day_stamps_the_heads_that_moved(tsa, logbook, another, clock):
    still, _empty = another("Still"), another("Empty")
    logbook.enrol()
    still.enrol()
    stamp_logbooks()
    logbook.enrol(2026)
    clock.shift(timedelta(hours=23))
    stamp_logbooks()
    asked_that_day = len(tsa.queries)
    for _ in range(2):
        clock.shift(timedelta(days=1))
        stamp_logbooks()

    assert (asked_that_day, len(tsa.queries)) == (1, 2)
    assert list(Stamp.objects.order_by("made_at").values_list("size", flat=True)) == [2, 1]
    last = Stamp.objects.latest("made_at")
    (tsa.folder / "token").write_bytes(last.token)
    assert b"OK" in tsa.openssl(f"ts -verify -token_in -in token -digest {last.root} -CAfile certificate.pem")


def test_nothing_is_sent_unless_an_authority_is_set(tsa, settings, emptied, client):
    settings.TSA_URL = ""
    emptied()

    assert (tsa.queries, Stamp.objects.count(), "timestamps" in client.get("/readyz").json()) == ([], 0, False)


def test_the_authoritys_clock_bears_out_what_it_saw_in_time(tsa, emptied, verify):
    statement = emptied()
    code, printed = verify(bundle_of(statement), "--tsa", tsa.certificate)

    assert (code, timely_percent(statement) != "0.0") == (0, True)
    assert f"clock bears out {timely_percent(statement)}% in time" in printed
    assert "Pass --tsa" in verify(bundle_of(statement))[1]


@pytest.mark.parametrize("how", [{"backdated": True}, {"stamped": False}])
def test_it_does_not_bear_out_a_clock_that_was_set_back(tsa, emptied, verify, how):
    statement = emptied(**how)
    code, printed = verify(bundle_of(statement), "--tsa", tsa.certificate)

    assert (code, timely_percent(statement) != "0.0", "clock bears out 0.0% in time" in printed) == (0, True, True)


def test_a_bundle_whose_chain_was_rebuilt_after_its_stamp_fails_to_verify(tsa, emptied, verify):
    members = unpacked(bundle_of(emptied()))
    untouched = verify(signed_anew(members, format=2), "--tsa", tsa.certificate)[0]
    rechain(members, 0, lambda entries: entries[-1]["details"].update(note="Rewritten"))
    code, printed = verify(signed_anew(members, format=2), "--tsa", tsa.certificate)

    assert (untouched, code, "contradicts its stamp" in printed) == (0, 1, True)


def test_a_stamp_must_be_of_this_root_unchanged_and_by_the_authority_named(tsa, emptied, verify, tmp_path):
    members = unpacked(bundle_of(emptied()))
    [name] = [name for name in members if name.endswith(".tst")]
    stranger = Authority(tmp_path / "stranger")
    stranger.stop()
    of_another_root = tsa.reply(tsa.openssl(f"ts -query -cert -sha256 -digest {'0' * 64}"))
    century = f"{Stamp.objects.get().made_at:%Y%m}".encode()
    tokens = {
        "a stamp of something else": tsp.TimeStampResp.load(of_another_root)["time_stamp_token"].dump(),
        "was changed after": members[name].replace(b"\x18\x0f" + century[:2], b"\x18\x0f19"),
    }

    for cause, token in tokens.items():
        code, printed = verify(signed_anew(members | {name: token}, format=2), "--tsa", tsa.certificate)
        assert (code, cause in printed) == (1, True), printed
    assert (
        "not by an authority that you named" in verify(signed_anew(members, format=2), "--tsa", stranger.certificate)[1]
    )
    assert verify(signed_anew(members, format=2), "--tsa", tsa.folder / "tsa.cnf")[0] == 2


def test_a_proof_cannot_be_moved_to_a_rebuilt_chain(tsa, emptied, verify):
    members = unpacked(bundle_of(emptied()))
    rechain(members, 0, lambda entries: entries[-1]["details"].update(note="Rewritten"))
    [part] = json.loads(members["statement.json"])["stables"]
    name = f"stables/{part['id']}/stamps.json"
    members[name] = json.dumps([json.loads(members[name])[0] | {"head": part["head"]}]).encode()

    assert "does not lead to its stamp" in verify(signed_anew(members, format=2))[1]


def stamp_on(pdf, tsa):
    context = ValidationContext(trust_roots=[load_cert_from_pemder(tsa.certificate)], moment=timezone.now())
    [signature] = PdfFileReader(BytesIO(pdf)).embedded_signatures
    status = validate_pdf_signature(signature, context, context).timestamp_validity
    return status and (status.intact, status.valid, status.trusted)


def test_statements_and_visit_reports_get_a_pades_timestamp(tsa, grazed, visiting, clock):
    clock.shift(60)
    statement = issue(grazed)
    visiting.start().finish()
    pdfs = [file_content(statement, "en"), file_content(statement, "nl"), signed_report(visiting.visit, "en")]

    assert ([stamp_on(pdf, tsa) for pdf in pdfs], len(tsa.queries)) == ([(True, True, True)] * 3, 3)


@pytest.mark.parametrize("fault", ["down", "garbled", "stamps something else"])
def test_a_failing_authority_delays_nothing_else_and_shows_in_the_health_check(tsa, grazed, client, clock, fault):
    def for_another_digest(query):
        request = tsp.TimeStampReq.load(query)
        request["message_imprint"]["hashed_message"] = bytes(32)
        return tsa.reply(request.dump(force=True))

    tsa.tamper = {"down": lambda _query: 1 / 0, "garbled": lambda _query: b"<html>"}.get(fault, for_another_digest)
    stamp_logbooks()
    pdf = file_content(issue(grazed), "en")

    assert (Stamp.objects.count(), stamp_on(pdf, tsa), len(tsa.queries)) == (0, None, 1)
    assert client.get("/readyz").json()["timestamps"] is False

    tsa.tamper = None
    clock.shift(timedelta(minutes=16))
    stamp_logbooks()
    assert (Stamp.objects.count(), client.get("/readyz").json()["timestamps"]) == (1, True)
