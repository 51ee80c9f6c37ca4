"""Signing a step's letter or referral, once."""

from django.utils import timezone

from compliance.documents.pdf import typeset_data
from compliance.inspections.models import Paper
from compliance.inspections.models.cases import AS_A_LETTER
from compliance.inspections.referral import referral_file
from compliance.statements.keys import installation_signer, signed


def signed_paper(paper: Paper) -> bytes:
    stored = Paper.objects.filter(step=paper.step_id)
    if paper.signed_at is None:
        stored.filter(signed_at=None).update(content=_made(paper), signed_at=timezone.now())
    return bytes(stored.values_list("content", flat=True).get() or b"")


def _made(paper: Paper) -> bytes:
    step = paper.step
    if paper.document:
        return signed(typeset_data(paper.document, {}, step.recorded_at), installation_signer())
    letters = Paper.objects.filter(step__case=step.case, step__kind__in=AS_A_LETTER, step__number__lt=step.number)
    return referral_file(step, {letter.step: signed_paper(letter) for letter in letters})
