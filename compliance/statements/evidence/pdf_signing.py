"""Signing a PDF with a `Signer`."""

from io import BytesIO

from pyhanko.keys import load_certs_from_pemder_data
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign import fields, signers
from pyhanko.sign.timestamps import TimeStamper
from pyhanko_certvalidator.registry import SimpleCertificateStore

from compliance.statements.evidence.signing import Signer

ROOM_WITH_A_STAMP = 40_000


def sign_pdf(pdf: bytes, signer: Signer, stamper: TimeStamper | None = None) -> bytes:
    """Add a PAdES signature, with a timestamp if there is an authority."""
    metadata = signers.PdfSignatureMetadata("Stalboek", "sha256", subfilter=fields.SigSeedSubFilter.PADES)
    signed = BytesIO()
    # Typst ends without a line feed, and PDF/A demands one before the object that pyHanko appends.
    writer = IncrementalPdfFileWriter(BytesIO(pdf + b"\n"))
    # Left to estimate the room, pyHanko would ask the authority twice.
    room = ROOM_WITH_A_STAMP + 2 * len(signer.certificates_pem()) if stamper else None
    signers.sign_pdf(writer, metadata, _WithLoadedKey(signer), timestamper=stamper, bytes_reserved=room, output=signed)
    return signed.getvalue()


class _WithLoadedKey(signers.Signer):
    """pyHanko's own signer loads and checks the key for each signature, which costs more than the whole PDF."""

    def __init__(self, signer: Signer) -> None:
        own, *others = load_certs_from_pemder_data(signer.certificates_pem())
        super().__init__(signing_cert=own, cert_registry=SimpleCertificateStore.from_certs(others))
        self._signer = signer

    async def async_sign_raw(self, data: bytes, digest_algorithm: str, dry_run: bool = False) -> bytes:
        return self._signer.sign(data)
