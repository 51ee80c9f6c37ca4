"""Whether a bundle is as its signer left it."""

import json
from dataclasses import dataclass
from io import BytesIO
from typing import Any

from cryptography import x509
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.validation import SignatureCoverageLevel, validate_pdf_signature
from pyhanko_certvalidator import ValidationContext

from compliance.statements.evidence import layout
from compliance.statements.evidence.archive import Archive
from compliance.statements.evidence.errors import DoesNotHold, Unreadable
from compliance.statements.evidence.signing import fingerprint_of, is_signed


@dataclass(frozen=True)
class Seal:
    fingerprint: str
    is_self_made: bool
    format: int
    calculation_version: int
    files: dict[str, str]


def check_seal(archive: Archive, kind: str = layout.FORMAT_NAME) -> Seal:
    """Check the signature, and every member against the manifest."""
    signed = archive.read(layout.MANIFEST)
    manifest = _as_manifest(signed, kind)
    if manifest is None and layout.SIGNATURE not in archive.members:
        raise Unreadable(f"Its {layout.MANIFEST} is not that of a Stalboek evidence bundle.")
    try:
        certificate = x509.load_pem_x509_certificates(archive.read(layout.SIGNER))[0]
        is_self_made = certificate.issuer == certificate.subject
    except (KeyError, TypeError, ValueError, x509.InvalidVersion):
        raise DoesNotHold(f"The member {layout.SIGNER} was changed: it is no certificate.") from None
    if not is_signed(signed, archive.read(layout.SIGNATURE), certificate):
        raise DoesNotHold(
            f"The signature does not match: {layout.MANIFEST}, {layout.SIGNATURE} or {layout.SIGNER} was changed."
        )
    if manifest is None:
        raise Unreadable(f"Its {layout.MANIFEST} is not that of a Stalboek evidence bundle.")
    if manifest["version"] not in layout.FORMATS:
        raise Unreadable(f"It is in format {manifest['version']}, which needs a later release of Stalboek.")
    files = manifest["files"]
    if added := sorted(archive.members.keys() - {*files, layout.MANIFEST, layout.SIGNATURE}):
        raise DoesNotHold(f"The member {added[0][:200]} was added: the manifest does not list it.")
    for name, digest in files.items():
        if archive.sha256(name) != digest:
            raise DoesNotHold(f"The member {name} was changed: its hash is not the manifest's.")
    calculation_version = manifest["calculation_version"] if kind == layout.FORMAT_NAME else 0
    return Seal(fingerprint_of(certificate), is_self_made, manifest["version"], calculation_version, files)


def is_a_referral(archive: Archive) -> bool:
    return layout.MANIFEST in archive.members and bool(_as_manifest(archive.read(layout.MANIFEST), layout.REFERRAL))


def require_signer(seal: Seal, signers: frozenset[str]) -> None:
    if signers and seal.fingerprint not in signers:
        raise DoesNotHold(f"It was signed by {seal.fingerprint}, which is not the signer that you named.")


def check_pdf(pdf: bytes, seal: Seal) -> None:
    """The PDF is signed whole by the same key, and names the data that it was made from."""
    try:
        reader = PdfFileReader(BytesIO(pdf))
        [signature] = reader.embedded_signatures
        # Whether to trust the signer is the reader's choice, made by fingerprint. Nothing is fetched.
        trusting = ValidationContext(trust_roots=[signature.signer_cert])
        status = validate_pdf_signature(signature, trusting, skip_diff=True)
        keywords = reader.trailer["/Info"]["/Keywords"]
    except Exception:  # A PDF can be malformed in ways that pyHanko has no error of its own for.
        raise DoesNotHold(f"The member {layout.PDF} is not a PDF with one signature.") from None
    if not (status.intact and status.valid and status.coverage == SignatureCoverageLevel.ENTIRE_FILE):
        raise DoesNotHold(f"The member {layout.PDF} was changed after it was signed.")
    if signature.signer_cert.sha256.hex() != seal.fingerprint:
        raise DoesNotHold(f"The member {layout.PDF} was signed with another key than the manifest.")
    if layout.pdf_keyword(seal.files[layout.STATEMENT]) != keywords:
        raise DoesNotHold(f"The member {layout.PDF} was made from another {layout.STATEMENT}.")


def _as_manifest(content: bytes, kind: str) -> dict[str, Any] | None:
    try:
        manifest = json.loads(content)
    except (RecursionError, ValueError):
        return None
    return manifest if isinstance(manifest, dict) and manifest.get("format") == kind else None
