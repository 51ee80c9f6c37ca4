"""Making an issued statement's signed files."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from hashlib import sha256
from io import BytesIO
from uuid import UUID

from django.conf import settings
from django.db import IntegrityError, transaction
from django.utils import translation

from compliance.documents.pdf import typeset
from compliance.logbook.lines import hashed_lines
from compliance.permits.models import Permit
from compliance.statements.document import statement_document
from compliance.statements.evidence import layout
from compliance.statements.evidence.content import Content, StablePart
from compliance.statements.evidence.signing import Signer
from compliance.statements.evidence.writing import as_json, members_of, statement_json, write_bundle
from compliance.statements.keys import installation_signer, signed
from compliance.statements.models import Statement, StatementFile
from compliance.timestamps.services import proofs_of, tokens_for


def make_bundle(statement: Statement) -> None:
    """The PDF and the bundle around it are stored together or not at all, so a doubled job cannot mix two."""
    if statement.files.filter(name=StatementFile.BUNDLE).exists():
        return
    content: Content = statement.content
    signer, bundle = installation_signer(), BytesIO()
    pdf = _signed_pdf(content, statement.language, signer)
    [version] = {part["result"]["calculation_version"] for part in content["stables"] if part["result"]}
    members = {**members_of(content, pdf, _lines), **_decision(content), **_proofs_of_time(content)}
    # An earlier release may have issued it without getting to its files.
    write_bundle(bundle, members, signer, calculation_version=version, format=2 if "judgement" in content else 1)
    _store(statement, signer, {StatementFile.BUNDLE: bundle.getvalue(), statement.language: pdf})


def make_translations(statement: Statement) -> None:
    made = set(statement.files.values_list("name", flat=True))
    for language in dict(settings.LANGUAGES).keys() - made:
        signer = installation_signer()
        _store(statement, signer, {language: _signed_pdf(statement.content, language, signer)})


def _signed_pdf(content: Content, language: str, signer: Signer) -> bytes:
    keywords = layout.pdf_keyword(sha256(statement_json(content)).hexdigest())
    with translation.override(language):
        document = statement_document(content, signer=signer.fingerprint)
    return signed(typeset(replace(document, keywords=keywords)), signer)


def _decision(content: Content) -> dict[str, list[bytes]]:
    permit = content["judgement"]["permit"] if "judgement" in content else None
    if not (permit and permit["decision_sha256"]):
        return {}
    return {layout.PERMIT: [bytes(Permit.objects.get(id=permit["id"]).decision)]}


def _proofs_of_time(content: Content) -> dict[str, list[bytes]]:
    as_of = datetime.fromisoformat(content["as_of"])
    proofs = {part["id"]: found for part in content["stables"] if (found := proofs_of(part["id"], as_of))}
    tokens = tokens_for({proof["root"] for found in proofs.values() for proof in found})
    members = {layout.part_of(stable_id, "stamps"): [as_json(found)] for stable_id, found in proofs.items()}
    return members | {layout.token_of(root): [token] for root, token in tokens.items()}


def _lines(part: StablePart) -> Iterator[bytes]:
    return hashed_lines(UUID(part["id"]), length=part["length"], head=part["head"])


def _store(statement: Statement, signer: Signer, files: dict[str, bytes]) -> None:
    with suppress(IntegrityError), transaction.atomic():
        for name, content in files.items():
            statement.files.create(name=name, content=content, signer=signer.fingerprint)
