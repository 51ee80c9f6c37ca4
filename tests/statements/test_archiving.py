"""Every kind of document is PDF/A-2b, by veraPDF, and none is signed with a certificate that has expired."""

import subprocess
from datetime import timedelta

import pytest

from compliance.accounts.models import OutgoingMail
from compliance.inspections.models import Paper
from compliance.inspections.services.cases import take_step
from compliance.inspections.services.papers import signed_paper
from compliance.registry.models import Farm
from compliance.statements import tasks
from compliance.statements.keys import installation_key
from compliance.statements.selectors import Status, file_content
from tests.factors.measuring import Measuring
from tests.inspections.visiting import photo
from tests.statements.issuing import issue, unpacked
from tests.timestamps.authority import Authority
from tests.tools import required_tool


def test_every_kind_of_document_passes_verapdf(grazed, visiting, api, official, inspector, owner, settings, tmp_path):
    verapdf, farm = required_tool("verapdf", "The tests of PDF/A"), grazed.stable.farm
    Farm.objects.update(name="Hoeve 牧場 مزرعة 🐄")
    visiting.observe("other", "2026-06-15T09:00", note="A gap", photos=[photo()])
    listed = Farm.objects.create(name="Listed", province="limburg", farm_number="1", is_registered=True)
    measuring = Measuring(owner, grazed.stable)
    measuring.upload(1)
    documents = {
        "draft": api.get(f"/api/v1/farms/{farm.id}/years/2025/draft/pdf/").getvalue(),
        "statement": file_content(issue(grazed), "nl"),
        "draft-report": official.get(f"{visiting.api}/report/").getvalue(),
        "claim-letter": official.post(f"/api/v1/register/{listed.id}/letter/").getvalue(),
        "campaign": api.get(f"/api/v1/campaigns/{measuring.campaign.id}/report/").getvalue(),
    }
    case, authority = visiting.open_case(), Authority(tmp_path / "tsa")
    visiting.finish()
    take_step(
        user=inspector, case=case, kind="warning", text="So", actions=[{"text": "A", "deadline": visiting.visit.date}]
    )
    referral = take_step(user=inspector, case=case, kind="referred", text="So")[0]
    settings.TSA_URL = authority.url
    members = unpacked(signed_paper(Paper.objects.get(step=referral)))
    authority.stop()
    documents |= {name.split("/")[0]: content for name, content in members.items() if name.endswith(".pdf")}
    documents["spoiled"] = documents["statement"].replace(b"%%EOF\n", b"%%EOF ", 1)
    for name, content in documents.items():
        (tmp_path / f"{name}.pdf").write_bytes(content)
    run = subprocess.run([verapdf, "--flavour", "2b", "--format", "text", *tmp_path.glob("*.pdf")], capture_output=True)

    outcomes = {line.split()[1].rsplit("/", 1)[1][:-4]: line.split()[0] for line in run.stdout.decode().splitlines()}
    assert (len(documents), outcomes) == (9, dict.fromkeys(documents, "PASS") | {"spoiled": "FAIL"})


@pytest.mark.parametrize(
    ("days_left", "is_warned", "is_signed"), [(32, False, True), (30, True, True), (0, True, False)]
)
def test_a_certificate_is_warned_of_a_month_before_it_ends_and_refused_after(
    grazed, admin, clock, settings, days_left, is_warned, is_signed
):
    settings.MAIL_ENABLED = True
    clock.move_to(installation_key().expires_at - timedelta(days=days_left))
    statement = issue(grazed)
    for _ in range(2):
        tasks.remind_to_issue()

    assert (OutgoingMail.objects.filter(address=admin.email).count(), bool(Status(statement).signer)) == (
        is_warned,
        is_signed,
    )
